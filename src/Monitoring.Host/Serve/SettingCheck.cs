using System.IO.Enumeration;
using System.Text.RegularExpressions;
using Monitoring.Platform;
using Monitoring.Platform.Core.Configuration;
using Monitoring.Web;

namespace Monitoring.Host.Serve;

/// <summary>The settings that no feature of the platform checks for itself.</summary>
internal static partial class SettingCheck
{
    public const int MinKeyLength = 16;

    /// <summary>Every variable that the program reads under <c>Monitoring__</c>. A <c>*</c> stands for any name.</summary>
    private static readonly string[] Known =
    [
        "Monitoring__OperatorKey",
        .. new[] { typeof(PlatformSetup).Assembly, typeof(WebSetup).Assembly }
            .SelectMany(Settings.DeclaredIn)
            .Select(key => $"Monitoring__{key.Replace(":", "__", StringComparison.Ordinal)}"),
    ];

    /// <summary>Reads an environment variable. An empty one counts as not set.</summary>
    public static string? Setting(string name) => Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;

    public static string? Fault() => Names().Select(name => FaultOf(name, Setting(name)!)).OfType<string>().FirstOrDefault();

    /// <summary>An unknown setting gets a warning and is no error, because it may be meant for a later release.</summary>
    public static IEnumerable<string> Warnings() => Names().Where(IsUnknown).Select(name => $"{name} is no setting, and has no effect.");

    public static bool IsUnknown(string name) =>
        name.StartsWith("Monitoring__", StringComparison.OrdinalIgnoreCase)
        && !Array.Exists(Known, known => FileSystemName.MatchesSimpleExpression(known, name));

    private static IEnumerable<string> Names() =>
        Environment.GetEnvironmentVariables().Keys.Cast<string>().Where(name => Setting(name) is not null).Order(StringComparer.Ordinal);

    private static string? FaultOf(string name, string value) => name switch
    {
        "Monitoring__OperatorKey" when value.Length < MinKeyLength => $"{name} must have at least {MinKeyLength} characters.",
        "ConnectionStrings__Monitoring" when !ConnectionStrings.NamesAHost(value) =>
            $"{name} must look like 'Host=…;Database=…;Username=…;Password=…'.",
        "OTEL_EXPORTER_OTLP_ENDPOINT" when !Uri.TryCreate(value, UriKind.Absolute, out var url) || url.Scheme is not ("http" or "https") =>
            $"{name} must be an address such as http://collector:4317.",
        _ when LogLevels().IsMatch(name) && !Enum.TryParse<LogLevel>(value, ignoreCase: true, out _) =>
            $"{name} must be one of {string.Join(", ", Enum.GetNames<LogLevel>())}.",
        _ => null,
    };

    [GeneratedRegex("^Logging__(?:.+__)?LogLevel__", RegexOptions.IgnoreCase)]
    private static partial Regex LogLevels();
}

using System.Globalization;
using Microsoft.Extensions.Configuration;

namespace Monitoring.Platform.Core.Configuration;

/// <summary>Stops the start, naming the setting as the environment spells it.</summary>
public sealed class SettingException(string key, string expected)
    : Exception($"Monitoring__{key.Replace(":", "__", StringComparison.Ordinal)} must be {expected}.");

/// <summary>Reads the settings under <c>Monitoring:</c>. An empty one counts as not set.</summary>
internal sealed class Settings(IConfiguration configuration)
{
    public string? Text(string key) => configuration[$"Monitoring:{key}"] is { Length: > 0 } text ? text : null;

    public bool Flag(string key, bool usual) =>
        Text(key) is not { } text ? usual : bool.TryParse(text, out var flag) ? flag : throw new SettingException(key, "true or false");

    public int Number(string key, int usual, int least, int most) =>
        Text(key) is not { } text ? usual
        : int.TryParse(text, CultureInfo.InvariantCulture, out var number) && number >= least && number <= most ? number
        : throw new SettingException(key, $"a whole number from {least} to {most}");
}

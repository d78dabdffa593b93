using System.Globalization;
using System.Text.Json;

namespace Monitoring.Web.Text;

/// <summary>Pages are written in English, and each text is the key of its Ukrainian. A test finds any that has none.</summary>
public static class Language
{
    internal static IReadOnlyDictionary<string, string> Pages { get; } = Read("pages");

    /// <summary>The names of items, ratios and methods, by id. Their English comes from the engine.</summary>
    internal static IReadOnlyDictionary<string, string> Terms { get; } = Read("terms");

    public static bool IsUkrainian => CultureInfo.CurrentUICulture.TwoLetterISOLanguageName == "uk";

    /// <param name="english">A literal. What follows a | only tells apart texts whose Ukrainian differs.</param>
    public static string T(string english, params object?[] values)
    {
        var text = IsUkrainian && Pages.TryGetValue(english, out var ukrainian) ? ukrainian : english.Split('|')[0];
        return values.Length == 0 ? text : string.Format(CultureInfo.CurrentCulture, text, values);
    }

    internal static Dictionary<string, string> Read(string name)
    {
        using var file = typeof(Language).Assembly.GetManifestResourceStream($"Monitoring.Web.Text.Ukrainian.{name}.json")!;
        return JsonSerializer.Deserialize<Dictionary<string, string>>(file)!;
    }
}

using System.Text.RegularExpressions;

namespace Monitoring.Import.Values;

internal static partial class Spacing
{
    /// <summary>For matching words, which may be parted by no-break spaces, line breaks or padding. Never for amounts.</summary>
    public static string SingleSpaced(this string text) => Spaces().Replace(text, " ").Trim();

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();
}

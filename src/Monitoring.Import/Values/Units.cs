using System.Text.RegularExpressions;

namespace Monitoring.Import.Values;

/// <summary>Units written as words.</summary>
internal static partial class Units
{
    public const decimal Largest = 1e12m;

    /// <summary>A cell or an option that is a unit and nothing else: <c>thousands</c>, <c>тис. грн</c>.</summary>
    public static decimal? Named(string text) => text.Trim().ToLowerInvariant() switch
    {
        "грн" or "грн." or "units" => 1,
        "k" => 1_000,
        "m" => 1_000_000,
        var words => Mention().Match(words) is { Success: true } match && !words.Any(char.IsDigit) ? Of(match) : null,
    };

    /// <summary>The unit that a title speaks of.</summary>
    public static decimal? MentionedIn(string text) =>
        Mention().Match(text.ToLowerInvariant()) is { Success: true } match ? Of(match) : null;

    /// <summary>Whether two figures for one thing are 100 times apart, as when one is in the wrong unit.</summary>
    public static bool LookSlipped(decimal? one, decimal? other) =>
        (Math.Abs(one ?? 0), Math.Abs(other ?? 0)) is ( > 0, > 0) and var (left, right)
        && Math.Min(left, right) * 100 <= Math.Max(left, right);

    private static decimal Of(Match match) => match.Groups["k"].Success ? 1_000 : match.Groups["m"].Success ? 1_000_000 : 1_000_000_000;

    [GeneratedRegex(@"\b(?:(?<k>тис|тисяч\w*|thousands?|ths)|(?<m>млн|мільйон\w*|millions?|mln|mn)|млрд|мільярд\w*|billions?|bn)\b")]
    private static partial Regex Mention();
}

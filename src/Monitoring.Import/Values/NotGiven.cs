namespace Monitoring.Import.Values;

/// <summary>What exports and finance sites print in a cell that has no value.</summary>
internal static class NotGiven
{
    private static readonly string[] Words = ["n/a", "n.a.", "nan", "null", "<na>", "н/д", "н.д."];

    /// <summary>One dash is 0, as accountants mean it. Several are a finance site's way to leave a cell empty.</summary>
    public static bool IsAmount(ReadOnlySpan<char> text)
    {
        text = text.Trim();
        if (text.Length is < 2 or > 4 || char.IsAsciiDigit(text[^1]))
            return false;
        return IsDashes(text) || IsAnyOf(text, Words) || IsAnyOf(text, ["na", "none"]);
    }

    /// <summary>NA may be a region and NAN a ticker, so fewer words count here than in an amount.</summary>
    public static bool IsLabel(string text) =>
        text.Length <= 4 && text != "NAN" && (IsDashes(text) || IsAnyOf(text, Words) || text == "#N/A");

    private static bool IsDashes(ReadOnlySpan<char> text) => !text.ContainsAnyExcept(Numbers.Dashes);

    private static bool IsAnyOf(ReadOnlySpan<char> text, ReadOnlySpan<string> words)
    {
        foreach (var word in words)
        {
            if (text.Equals(word, StringComparison.OrdinalIgnoreCase))
                return true;
        }

        return false;
    }
}

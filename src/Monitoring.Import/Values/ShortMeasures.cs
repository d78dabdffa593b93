using System.Text.RegularExpressions;

namespace Monitoring.Import.Values;

/// <summary>Spells out the short units and currencies of reports: <c>€m</c>, <c>kEUR</c>, <c>HK$'000</c>.</summary>
internal static partial class ShortMeasures
{
    private const string Money = $@"(?:[$€£₴]|\b(?:{Measure.IsoCodes}|грн))";

    /// <summary>With a letter before it, any other code could be a word, as "Tron" is.</summary>
    private const string MoneyAfterLetter = @"(?:[$€£₴]|(?:eur|usd|gbp|chf|sek|nok|dkk|pln|czk|huf|uah|jpy|cny)\b)";

    private const string Thousand = "1[ ,.'’]?000";

    public static string Spelled(string text)
    {
        var spelled = CurrencyName().Replace(text, name => CodeOf(name.Value) + " ");
        spelled = UnitBefore().Replace(spelled, unit => WordFor(unit) + " ");
        spelled = UnitAfter().Replace(spelled, unit => " " + WordFor(unit));
        return spelled.Replace("( ", "(", StringComparison.Ordinal).Replace(" )", ")", StringComparison.Ordinal);
    }

    /// <summary>Also spells out <c>NOK 1 000</c>, which is a unit only where a title names one, and an amount anywhere else.</summary>
    public static string SpelledInTitle(string title) => ThousandAsNumber().Replace(Spelled(title), "thousand ${money}");

    private static string CodeOf(string name) => name.ToUpperInvariant() switch
    {
        "RMB" => "CNY",
        "₹" => "INR",
        "A$" or "AU$" => "AUD",
        "C$" or "CA$" => "CAD",
        "S$" or "SG$" => "SGD",
        "HK$" => "HKD",
        "NZ$" => "NZD",
        _ => "BRL",
    };

    private static string WordFor(Match unit)
    {
        if (unit.Groups["m"].Success)
            return "million";
        return unit.Groups["b"].Success ? "billion" : "thousand";
    }

    [GeneratedRegex(@"\b(?:rmb\b|(?:au?|ca?|sg?|hk|nz|r)\$)|₹", RegexOptions.IgnoreCase)]
    private static partial Regex CurrencyName();

    [GeneratedRegex(
        $@"(?<![\w'’&/])(?:(?:k ?|t|(?<m>m) ?)(?={MoneyAfterLetter})|т\. ?(?=грн)|(?<![0-9][ ,.])['’]?000s? (?={Money}))",
        RegexOptions.IgnoreCase)]
    private static partial Regex UnitBefore();

    // "Mil" is a thousand in Brazil, and a million on American finance sites.
    [GeneratedRegex(
        $@"(?:(?<={Money}) *['’]?(?:(?<m>mm?)|(?<b>b)|k|000s?)|(?<=\(|\bin )000['’]?s?"
        + @"|(?<=\bbrl) +mil|(?<=(?:\$|\busd)(?: in)?) *(?<m>mil)"
        + $@"|(?<={Money}|\(|^) *[x×] ?{Thousand}(?![ ,.'’]?[0-9]))\b",
        RegexOptions.IgnoreCase)]
    private static partial Regex UnitAfter();

    [GeneratedRegex(
        $@"(?<=^|\(|, |\bin |\bunits?: )(?:(?<money>{Money}) +{Thousand}|{Thousand} (?<money>{Money}))(?=$|\)| ;)",
        RegexOptions.IgnoreCase)]
    private static partial Regex ThousandAsNumber();
}

using System.Text.RegularExpressions;
using Monitoring.Analysis.Messages;

namespace Monitoring.Import.Values;

/// <summary>What amounts are counted in, as words state it: <c>тис. грн</c>, <c>in millions of US dollars</c>.</summary>
/// <param name="Currency">An ISO code, <see cref="Foreign"/>, or null if none is named.</param>
internal sealed partial record Measure(decimal? Unit, string? Currency)
{
    /// <summary>Money that several countries have, such as dollars or crowns.</summary>
    public const string Foreign = "?";

    public const string IsoCodes =
        "uah|usd|eur|gbp|pln|chf|czk|huf|ron|mdl|bgn|sek|nok|dkk|cad|aud|jpy|cny|brl|inr|kzt|gel|ils|aed|rub|hkd|nzd|sgd|zar|mxn|krw";

    public static readonly UserMessage ForeignAdvice = UserMessage.Of(
        "currency-unclear",
        "The currency is named by a word that several currencies share. Write its code, such as USD, or pass --currency.");

    private const string Scale = @"(?:\b(?:(?<k>т[иы]с|т[иы]сяч\w*|thousands?|ths|thsd|thous|tsd|tys)"
        + @"|(?<m>млн|м[іi]льйон\w*|millions?|mln|mn|mio)|(?<lakh>lakhs?|lacs)|(?<crore>crores?)"
        + @"|(?<b>млрд|м[іi]льярд\w*|billions?|bn|bln|mrd|mld))\b|(?<k>['’]000s?\b))";

    private const string Money =
        @"(?:(?<!\w)(?:(?<UAH>грн|грив[ен]\w*|hr[yi]vn\w*)|(?<USD>дол\w*\.? ?сша|(?:u\.?s\.?|united states) dollars?)"
        + @"|(?<EUR>[єе]вро|euros?)|(?<PLN>злот\w+|zlot\w+)|(?<GBP>фунт\w* стерл\w+|pounds sterling)"
        + $"|(?<iso>{IsoCodes})"
        + @"|(?:\w+ськ\w+ |\w+(?:ian|ish|ss|ese) )?(?:дол|долл?ар\w*|dollars?|фунт\w*|pounds?|франк(?:и|ів|ах)|francs?|крон(?:и|ах)?"
        + @"|kron\w+|crowns|руб|рубл\w+|ro?ubles?|юан\w+|yuan|[єі]?єн(?:и|ах)?|yen|лір(?:и|ах)?|lira"
        + @"|песо|pesos?|reais|rupees|тенге|леїв?))\b"
        + @"|(?<UAH>₴)|(?<USD>us ?\$)|(?<EUR>€)|(?<GBP>£)|\$)";

    private const string Words = $@"(?:{Scale}(?:[.,]? ?(?:of )?\(?{Money})?|{Money}(?:[.,]? ?\(?(?:in |[ув] )?{Scale})?)";

    private static readonly string[] Named = ["UAH", "USD", "EUR", "PLN", "GBP"];

    private static readonly (string Group, decimal? Unit)[] Scales =
        [("k", 1_000), ("lakh", 100_000), ("m", 1_000_000), ("crore", 10_000_000), ("b", 1_000_000_000)];

    /// <summary>A cell that is a measure and nothing else. Money alone is counted in ones.</summary>
    public static Measure? Of(string cell) =>
        cell.Length < 100 && Whole().Match(Tidy(ShortMeasures.Spelled(cell))) is { Success: true } match
            ? new(UnitOf(match) ?? 1, CurrencyOf(match))
            : null;

    /// <summary>The measure that a caption or a heading ends in: <c>Revenue, тис. грн</c>, <c>2024 (€m)</c>.</summary>
    /// <param name="rest">The text before it.</param>
    public static Measure? Ending(string text, out string rest)
    {
        const int LongestMeasure = 40;
        rest = text;
        for (var end = Math.Max(1, text.Length - LongestMeasure); end < text.Length - 1; end++)
        {
            if (text[end] is ',' or '(' or '[' or ' ' or '\n' && Of(text[end..].TrimStart(',', ' ')) is { } measure)
            {
                rest = text[..end];
                return measure;
            }
        }

        return null;
    }

    /// <summary>What a title says of the amounts below it. An amount in it (<c>понад 2 млн євро</c>) or a name says nothing.</summary>
    public static Measure InTitle(IEnumerable<string> cells)
    {
        var title = Tidy(string.Join(" ; ", cells.Where(cell => cell.Length is > 0 and < 2_000)));
        var text = Exception().Replace(Tidy(ShortMeasures.SpelledInTitle(title)), "");
        text = UnitOfShares().Replace(text, "");
        text = PerShare().Replace(text, "");
        var (unit, whole, currency) = ((decimal?)null, (decimal?)null, (string?)null);
        foreach (Match match in Phrase().Matches(text))
        {
            var scale = UnitOf(match);
            if (match.Groups["amount"].Success || (scale is null && !match.Groups["lead"].Success && !match.Groups["caption"].Success))
                continue;
            (unit, currency) = (unit ?? scale, currency ?? CurrencyOf(match));
            whole ??= match.Groups["lead"].Success ? 1 : null;
        }

        return new(unit ?? whole, currency);
    }

    /// <summary><see cref="Foreign"/> takes the currency given elsewhere, and is null without it.</summary>
    public static string? Settle(string currency, string? given) => currency != Foreign ? currency : given is "UAH" ? null : given;

    private static string Tidy(string text) => text.ToLowerInvariant().SingleSpaced();

    private static decimal? UnitOf(Match match) => Array.Find(Scales, scale => match.Groups[scale.Group].Success).Unit;

    private static string? CurrencyOf(Match match) => match.Groups["iso"].Success
        ? match.Groups["iso"].Value.ToUpperInvariant()
        : Array.Find(Named, code => match.Groups[code].Success) ?? (AnyMoney().IsMatch(match.Groups["words"].Value) ? Foreign : null);

    [GeneratedRegex($@"^[(\[]?(?:in |[ув] )?(?<words>{Words})\.?(?: (?:з коп|без десятк|з одним десятк)[\w .]*)?[)\]]*$")]
    private static partial Regex Whole();

    [GeneratedRegex(
        @"(?:(?<amount>[0-9](?<!(?:19|20)[0-9]{2}) ?)|(?<caption>\b(?:валюта|currency)(?: зв[іi]т\w+| подання)?[ :;–-]+)"
        + @"|(?<lead>(?:\bвим[іi]ру|\bunits?)[ :;–-]+|\b(?:у|в|in) |(?:^|[,(;] ?)(?=[^,;()]{1,12}(?:\)| ;|$)(?<!\w \w{4,}\)?))))?"
        + $"(?<words>{Words})")]
    private static partial Regex Phrase();

    [GeneratedRegex(Money)]
    private static partial Regex AnyMoney();

    // American reports count their shares in a unit of their own.
    [GeneratedRegex(@"(?<!and |& )\bshares?(?: data| amounts| counts?)? (?:are )?in (?:thousands|millions)\b")]
    private static partial Regex UnitOfShares();

    // The blank of Form 1 says that the figures per share are in hryvnias, whatever the rest are in.
    [GeneratedRegex(@"\b(?:окр[іi]м|кр[іi]м|за винятком|except)\b.*")]
    private static partial Regex Exception();

    [GeneratedRegex(@"^.*(?:\bакц[іi][йю]\b|per share).*")]
    private static partial Regex PerShare();
}

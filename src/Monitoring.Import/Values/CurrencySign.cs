using System.Text.RegularExpressions;

namespace Monitoring.Import.Values;

/// <summary>The sign or code of a currency in an amount's own cell: <c>$1,200</c>, <c>(€50)</c>, <c>300 грн</c>.</summary>
/// <param name="Codes">The currencies that are written so.</param>
internal sealed partial record CurrencySign(string Written, string[] Codes)
{
    private const string Sign = @"(?<sign>[A-Z]{0,2}\$|[€£₴¥₹]|[A-Z]{3}|грн\.?|zł)";

    public static CurrencySign Dollar { get; } =
        new("$", ["USD", "CAD", "AUD", "NZD", "SGD", "HKD", "TWD", "MXN", "ARS", "CLP", "COP"]);

    /// <summary>Null if the text has no such sign.</summary>
    /// <param name="number">The text without the sign.</param>
    public static CurrencySign? In(string text, out string number)
    {
        number = text;
        if (text.Length > 100 || Signed().Match(text.Trim()) is not { Success: true } match)
            return null;
        var written = match.Groups["sign"].Value;
        if (CodesOf(written) is not [_, ..] codes)
            return null;
        number = match.Groups["before"].Value + match.Groups["after"].Value;
        return new(written, codes);
    }

    public static string Without(string text)
    {
        In(text, out var number);
        return number;
    }

    private static string[] CodesOf(string sign) => sign switch
    {
        "$" => Dollar.Codes,
        "¥" => ["JPY", "CNY"],
        "₹" => ["INR"],
        "zł" => ["PLN"],
        "R$" => ["BRL"],
        "A$" or "AU$" => ["AUD"],
        "C$" or "CA$" => ["CAD"],
        "HK$" => ["HKD"],
        "NZ$" => ["NZD"],
        _ => Measure.Of(sign) is { Unit: 1, Currency: { } code and not Measure.Foreign } ? [code] : [],
    };

    [GeneratedRegex($@"^(?:(?<before>[-−–(+]?)\s*{Sign}\s*(?<after>[-−–—(0-9].*)|(?<before>.*[0-9)])\s*{Sign}(?<after>\)?))$")]
    private static partial Regex Signed();
}

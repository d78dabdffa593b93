using System.Diagnostics.CodeAnalysis;
using System.Globalization;

namespace Monitoring.Analysis.Messages;

/// <summary>An amount cut to the three digits that a reader takes in at a glance.</summary>
/// <param name="Digits">Rounded, and never below 0.</param>
/// <param name="Thousands">The power of 1,000 that the digits are in: 0 for units, up to 4 for trillions.</param>
public readonly record struct ShortAmount(bool IsNegative, double Digits, int Thousands)
{
    private const int MostThousands = 4;

    public static ShortAmount Of(double amount)
    {
        var size = Math.Abs(amount);
        var thousands = 0;

        // The test is on the rounded size, so that 999,700 becomes 1 m and not 1,000 k.
        while (Math.Round(size) >= 1000 && thousands < MostThousands)
        {
            size /= 1000;
            thousands++;
        }

        var decimals = size switch { < 10 => 2, < 100 => 1, _ => 0 };
        var digits = Math.Round(size, decimals, MidpointRounding.AwayFromZero);
        return new ShortAmount(amount < 0 && digits > 0, digits, thousands);
    }
}

/// <summary>Amounts in English.</summary>
public static class AmountWording
{
    private static readonly string[] Scales = ["", "\u00A0k", "\u00A0m", "\u00A0bn", "\u00A0tn"];

    /// <summary>Such as ₴1.24 bn, or BRL 310 m.</summary>
    [SuppressMessage("Naming", "CA1720", Justification = "It names a short form, and not the type.")]
    public static string Short(double amount, string currency)
    {
        var (isNegative, digits, thousands) = ShortAmount.Of(amount);
        var sign = isNegative ? "−" : "";
        return string.Create(CultureInfo.InvariantCulture, $"{sign}{PrefixOf(currency)}{digits:#,0.##}{Scales[thousands]}");
    }

    /// <summary>What stands before an amount: the currency's sign, or else its code and a space.</summary>
    public static string PrefixOf(string currency) => currency switch
    {
        "UAH" => "₴",
        "USD" => "$",
        "EUR" => "€",
        "GBP" => "£",
        _ => $"{currency}\u00A0",
    };
}

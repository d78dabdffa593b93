using System.Globalization;
using Monitoring.Analysis;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Scoring;

namespace Monitoring.Web.Text;

/// <summary>Numbers and periods as the reader writes them. Unknown is a dash, never 0.</summary>
public static class Show
{
    public const string Unknown = "—";

    private static readonly string[] UkrainianScales = ["", "\u00A0тис.", "\u00A0млн", "\u00A0млрд", "\u00A0трлн"];

    public static string Number(double? value, int decimals = 2) => value is { } known && double.IsFinite(known)
        ? (Math.Round(known, decimals) + 0.0).ToString($"N{decimals}", CultureInfo.CurrentCulture).Replace('-', '−')
        : Unknown;

    public static string Count(long value) => Number(value, 0);

    /// <summary>A score has three decimals: with two, one just under a grade's bound would often look equal to it.</summary>
    public static string Score(double? value) => Number(value, 3);

    /// <summary>With as many decimals as its size deserves.</summary>
    public static string Value(double? value, ValueState state = ValueState.Known) => state switch
    {
        ValueState.UnboundedHigh => T("off the scale, high"),
        ValueState.UnboundedLow => T("off the scale, low"),
        _ when Math.Abs(value ?? 0) is > 0 and < 1e-9 => "≈0",
        _ when Math.Abs(value ?? 0) is > 0 and < 0.001 and var size => Number(value, 1 - (int)Math.Floor(Math.Log10(size))),
        _ => Number(value, Math.Abs(value ?? 0) switch { >= 1000 => 0, >= 100 => 1, >= 10 => 2, _ => 3 }),
    };

    /// <summary>A value in the form usual for its unit: margins and returns as percentages, and growth as a change.</summary>
    public static string Indicator(Unit unit, double? value, ValueState state = ValueState.Known) => unit switch
    {
        _ when state != ValueState.Known => Value(value, state),
        Unit.Growth => SignedPercent(value - 1),
        Unit.Return => Percent(value, 1),
        _ => Value(value),
    };

    public static string Indicator(Part part) =>
        part.Unit == Unit.Surplus ? WithSign(part.Value, 0) : Indicator(part.Unit, part.Value, part.State);

    public static string WithSign(double? value, int decimals = 3) =>
        (Math.Round(value ?? 0, decimals) > 0 ? "+" : "") + Number(value, decimals);

    /// <summary>An exchange rate has four decimals, or more if it needs them to show five digits.</summary>
    public static string Rate(double rate) => Number(rate, Math.Max(4, 4 - (int)Math.Floor(Math.Log10(rate))));

    public static string Percent(double? share, int decimals = 0) => share is null ? Unknown : $"{Number(share * 100, decimals)}%";

    public static string SignedPercent(double? share) => share is null ? Unknown : $"{WithSign(share * 100, 1)}%";

    public static string Amount(decimal? amount) => amount is { } known
        ? known.ToString(Math.Abs(known) < 1000 ? "#,0.##" : "N0", CultureInfo.CurrentCulture).Replace('-', '−')
        : Unknown;

    /// <summary>Such as ₴1.24 bn, or 1,24 млрд грн.</summary>
    public static string Money(double? amount, string currency)
    {
        if (amount is not { } known)
            return Unknown;
        if (!IsUkrainian)
            return AmountWording.Short(known, currency);

        var (isNegative, digits, thousands) = ShortAmount.Of(known);
        var number = digits.ToString("#,0.##", CultureInfo.CurrentCulture);
        return $"{(isNegative ? "−" : "")}{number}{UkrainianScales[thousands]}\u00A0{(currency == "UAH" ? "грн" : currency)}";
    }

    public static string ExactMoney(double amount, string currency) => $"{Number(amount, Math.Abs(amount) < 1000 ? 2 : 0)}\u00A0{currency}";

    /// <summary>A chance is indicative, so it has two digits at most.</summary>
    public static string Chance(double? chance) => chance switch
    {
        < 0.001 => $"<{Percent(0.001, 1)}",
        < 0.0995 => Percent(chance, 1),
        _ => Percent(chance),
    };

    /// <summary>Writes a number short enough for a chart's axis.</summary>
    public static string Brief(double value) => Math.Abs(value) switch
    {
        >= 1e9 => T("{0:0.#} bn", value / 1e9),
        >= 1e6 => T("{0:0.#} m", value / 1e6),
        >= 1e4 => T("{0:0.#} k", value / 1e3),
        _ => (Math.Round(value, 3) + 0.0).ToString("0.###", CultureInfo.CurrentCulture),
    };

    public static string Period(Quarter period) => T("Q{0} {1}", period.Number, period.Year).Replace(' ', '\u00A0');

    /// <summary>The options for choosing a period, the latest first. The chosen one is always among them.</summary>
    public static IEnumerable<(string Value, string Name)> Periods(IEnumerable<Quarter> periods, Quarter? chosen = null)
    {
        var offered = chosen is { } period ? periods.Append(period) : periods;
        return offered.Distinct().OrderDescending().Select(each => (each.ToString(), Period(each)));
    }

    public static string Day(DateOnly? day) => day?.ToString("d MMM yyyy", CultureInfo.CurrentCulture) ?? Unknown;

    /// <summary>As <see cref="Read"/> takes it back, to the last digit.</summary>
    public static string Typed(decimal? value) => value?.ToString("#,0.############################", new NumberFormatInfo
    {
        NumberGroupSeparator = "\u00A0",
        NumberDecimalSeparator = CultureInfo.CurrentCulture.NumberFormat.NumberDecimalSeparator,
    }) ?? "";

    public static string Typed(double? value) => value?.ToString("0.###############", CultureInfo.CurrentCulture) ?? "";

    /// <summary>
    /// Null if it is not a number. Only spaces may group digits: "1,500" is 1.5 to one reader and 1500 to another, and is never guessed.
    /// </summary>
    public static decimal? Read(string? text)
    {
        var format = CultureInfo.CurrentCulture.NumberFormat;
        var bare = string.Concat((text ?? "").Where(letter => !char.IsWhiteSpace(letter))).Replace('−', '-');
        if (format.NumberGroupSeparator != ".")
            bare = bare.Replace(".", format.NumberDecimalSeparator, StringComparison.Ordinal);
        return decimal.TryParse(bare, NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint, format, out var value) ? value : null;
    }

    /// <summary>A list typed with commas between its entries.</summary>
    public static string[] List(string? text) =>
        (text ?? "").Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
}

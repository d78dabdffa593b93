using System.Globalization;
using System.Text.Json;
using Monitoring.Analysis.Statements;
using Monitoring.Import;
using Monitoring.Platform.Core.Api;

namespace Monitoring.Web.Text;

/// <summary>How a form's amounts are written.</summary>
/// <param name="Currency">Null if the form does not say.</param>
/// <param name="Mark">Null unless the person has said which it is.</param>
public sealed record AmountStyle(decimal Unit = 1, string? Currency = null, DecimalMark? Mark = null);

/// <summary>Reads typed amounts as a file's cells are read: brackets mean a minus, and a dash alone means 0.</summary>
internal static class TypedAmounts
{
    /// <summary>Amounts by item, as the platform takes them. An empty field is null: not given, and never 0.</summary>
    public static Answer<Dictionary<string, JsonElement>> Read(IReadOnlyDictionary<string, string?> typed, AmountStyle? style = null)
    {
        style ??= new AmountStyle();
        var faults = new List<Finding>();
        foreach (var (id, text) in typed)
        {
            if (FaultOf(text, style) is { } fault)
                faults.Add(Refusal(Names.Of(id), fault));
        }

        if (faults.Count > 0)
            return Failure.Invalid(faults);
        return typed.ToDictionary(field => field.Key, field => JsonSerializer.SerializeToElement(NumberOf(field.Value, style)));
    }

    /// <summary>Null if the text is empty, or cannot be read.</summary>
    public static decimal? NumberOf(string? text, AmountStyle style) => WrittenAmount.Read(text ?? "", style.Mark).Number;

    /// <summary>Why the text cannot be taken, or null.</summary>
    public static string? FaultOf(string? text, AmountStyle style)
    {
        if (string.IsNullOrWhiteSpace(text))
            return null;

        var amount = WrittenAmount.Read(text, style.Mark);
        if (amount.IsAmbiguous)
            return Ambiguity(text);
        if (amount.Number is null)
            return NumberAdvice(text);

        var isInOtherUnit = amount.Unit is { } unit && unit != style.Unit;
        var isInOtherCurrency = amount.Currency is { } currency && currency != style.Currency;
        return isInOtherUnit || isInOtherCurrency
            ? T("“{0}” names a unit or currency that may not be the form's. Write the number alone.", text)
            : null;
    }

    /// <summary>Writes an amount so that it is read back the same, whatever the decimal mark is taken to be.</summary>
    public static string Write(decimal number)
    {
        var text = Show.Typed(number);
        return WrittenAmount.Read(text).IsAmbiguous ? number.ToString("0.0000", CultureInfo.CurrentCulture) : text;
    }

    public static Finding NotANumber(string name, string? text) => Refusal(name, NumberAdvice(text));

    private static string NumberAdvice(string? text) => T("“{0}” is not a number. Write it like {1}.", text, Show.Typed(-1234.5m));

    private static string Ambiguity(string text)
    {
        decimal[] readings = [.. Enum.GetValues<DecimalMark>().Select(mark => WrittenAmount.Read(text, mark).Number ?? 0)];
        var whole = Show.Typed(readings.MaxBy(Math.Abs));
        var fraction = readings.MinBy(Math.Abs).ToString("0.0000", CultureInfo.CurrentCulture);
        return T("“{0}” can be read in two ways. Write {1} or {2}.", text, whole, fraction);
    }

    public static Finding Refusal(string name, string fault) => new(Severity.Refused, Messages.Own, $"{name}: {fault}");
}

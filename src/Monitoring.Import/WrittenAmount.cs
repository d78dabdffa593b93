using System.Buffers;
using Monitoring.Import.Values;

namespace Monitoring.Import;

/// <summary>An amount that a person typed, read as a file's cell is, so that forms and files take the same spellings.</summary>
/// <param name="Number">Null if the text is not a number, or if it is ambiguous.</param>
/// <param name="IsAmbiguous">Like <c>1.200</c>, which is a little over one or over a thousand, depending on the decimal mark.</param>
public sealed record WrittenAmount(decimal? Number, bool IsAmbiguous = false)
{
    private static readonly SearchValues<char> NumberEndings = SearchValues.Create("0123456789)");

    /// <summary>The unit that any words after the number name: 1000 for <c>тис. грн</c>, and 1 for <c>грн</c>.</summary>
    public decimal? Unit { get; init; }

    /// <summary>The currency that words after the number name.</summary>
    public string? Currency { get; init; }

    /// <param name="mark">Settles a number that does not show its own decimal mark.</param>
    public static WrittenAmount Read(string text, DecimalMark? mark = null)
    {
        var end = text.AsSpan().LastIndexOfAny(NumberEndings) + 1;
        var measure = end > 0 ? Measure.Of(text[end..].Trim()) : null;
        var kind = Numbers.Parse(measure is null ? text : text[..end], mark, out var number);
        return new(kind == NumberKind.Number ? number : null, kind == NumberKind.Ambiguous)
        {
            Unit = measure?.Unit,
            Currency = measure?.Currency,
        };
    }

    /// <summary>The code of a currency as a file may write it: <c>грн</c> is UAH. Other text is only put in capitals.</summary>
    public static string CurrencyCode(string text) => Codes.Currency(text.Trim());
}

using Monitoring.Import.Values;

namespace Monitoring.Import.Tables;

/// <summary>The decimal mark by which to read <c>1,234</c> and <c>1.234</c> in one table; null where nothing settles it.</summary>
internal sealed record DecimalMarks(DecimalMark? ForComma, DecimalMark? ForPoint)
{
    /// <summary>So many numbers that show their mark speak for the rest of a large table.</summary>
    private const int Enough = 1_000;

    /// <param name="texts">The amounts that the file holds as text.</param>
    /// <param name="expectsPoints">Whether the format itself speaks for decimal points, as commas between cells do.</param>
    public static DecimalMarks Survey(IEnumerable<string> texts, DecimalMark? stated, bool expectsPoints)
    {
        var (points, commas, spaced) = (0, 0, false);
        foreach (var text in texts.Select(CurrencySign.Without))
        {
            var shown = Numbers.MarkShownBy(text);
            (points, commas) = (points + (shown == DecimalMark.Point ? 1 : 0), commas + (shown == DecimalMark.Comma ? 1 : 0));
            spaced = spaced || Numbers.IsSpaced(text);
            if (points + commas == Enough)
                break;
        }

        return (points, commas) switch
        {
            ( > 0, > 0) => new(stated, stated),
            ( > 0, _) => new(DecimalMark.Point, DecimalMark.Point),
            (_, > 0) => new(DecimalMark.Comma, DecimalMark.Comma),
            _ => new(stated ?? (spaced ? DecimalMark.Comma : null), stated ?? (spaced || expectsPoints ? DecimalMark.Point : null)),
        };
    }
}

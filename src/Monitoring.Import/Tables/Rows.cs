using Monitoring.Analysis.Messages;
using Monitoring.Import.Values;

namespace Monitoring.Import.Tables;

/// <summary>The cells of one row, or the elements of one form.</summary>
internal abstract class Cells
{
    public abstract int Count { get; }

    /// <summary>Empty past the last cell. Good until the next row.</summary>
    public abstract ReadOnlySpan<char> this[int column] { get; }

    /// <summary>Whether the file stores it as a number, so that its point is a decimal point whatever other cells show.</summary>
    public virtual bool IsNumber(int column) => false;

    public bool IsBlank(int column) => this[column].IsWhiteSpace();

    public bool HasAny(int[] columns)
    {
        foreach (var column in columns)
        {
            var text = this[column];
            if (!text.IsWhiteSpace() && !NotGiven.IsAmount(text))
                return true;
        }

        return false;
    }

    public bool IsBlankFrom(int first)
    {
        for (var column = first; column < Count; column++)
        {
            if (!IsBlank(column))
                return false;
        }

        return true;
    }

    public string[] ToArray() =>
        [.. Enumerable.Range(0, Math.Min(Count, Limits.CellsInLine)).Select(column => this[column].Trim().ToString())];
}

/// <summary>Cells gathered from all over a form.</summary>
internal sealed class GatheredCells(IReadOnlyList<string?> texts, Func<int, bool>? isNumber = null) : Cells
{
    public override int Count => texts.Count;

    public override ReadOnlySpan<char> this[int column] => column < Count ? texts[column] : null;

    public override bool IsNumber(int column) => isNumber?.Invoke(column) ?? false;
}

/// <summary>A table, one row at a time. Each table format supplies one of these, and <see cref="SheetRouter"/> does the rest.</summary>
internal abstract class Rows : Cells, IDisposable
{
    /// <summary>As a spreadsheet numbers it, from 1.</summary>
    public int Number { get; protected set; }

    /// <summary>Why this row could not be split into cells.</summary>
    public UserMessage? Fault { get; protected set; }

    /// <summary>Whether a cell's column is known only by counting, so that one cell too few or too many shifts the rest.</summary>
    public virtual bool CanShift => false;

    public abstract bool Next();

    /// <summary>Moves to the next row that holds something, or has a fault.</summary>
    public bool NextFilled(CancellationToken cancellation)
    {
        while (Next())
        {
            cancellation.ThrowIfCancellationRequested();
            if (Fault is not null || !IsBlankFrom(0))
                return true;
        }

        return false;
    }

    public abstract void Dispose();
}

/// <param name="Name">The file, and the sheet if there are several.</param>
/// <param name="Open">Starts again from the first row.</param>
/// <param name="ExpectsPoints">
/// Whether 1.234 has decimals unless other numbers show otherwise. Beside semicolons it may have thousands.
/// </param>
internal sealed record Table(string Name, Func<Rows> Open, bool ExpectsPoints = false)
{
    /// <summary>The date system of a workbook, which is needed for a date that has lost its format.</summary>
    public bool CountsDaysFrom1904 { get; init; }

    /// <summary>The name of the sheet, if its workbook has several.</summary>
    public string? Sheet { get; init; }
}

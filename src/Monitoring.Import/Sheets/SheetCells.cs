using System.Globalization;
using Monitoring.Import.Tables;

namespace Monitoring.Import.Sheets;

/// <summary>Takes a sheet's cells row by row, and spools each as the text that a table's reader expects.</summary>
internal sealed class SheetCells(RowSpool spool, CellStyles styles, TextAllowance allowance, CancellationToken cancellation)
{
    private int cellsInRow;

    /// <summary>The current row's number, from 1. It is 0 before the first.</summary>
    public int Row { get; private set; }

    public bool HasRows => Row > 0;

    /// <summary>The current row's number continues that row. A lower one is taken for the next row, so that no cell is lost.</summary>
    public void StartRow(long number)
    {
        cancellation.ThrowIfCancellationRequested();
        if (number == Row && HasRows)
            return;
        number = Math.Max(number, Row + 1);
        if (number > WorkbookLimits.Rows)
            throw WorkbookLimits.TooManyRows();
        spool.EndRow(Row);
        Row = (int)number;
        cellsInRow = 0;
    }

    /// <param name="column">From 0.</param>
    public void SetText(int column, string text) => Set(column, text, isNumber: false);

    public void SetBoolean(int column, bool value) => SetText(column, value ? bool.TrueString : bool.FalseString);

    public void SetDate(int column, DateTime date) => SetText(column, date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture));

    /// <param name="style">The index of the cell's style.</param>
    public void SetNumber(int column, double number, int style)
    {
        var format = styles.FormatOf(style);
        if (format.IsDate && styles.DateOf(number) is { } date)
            SetDate(column, date);
        else if (format.IsDuration && Math.Abs(number) < TimeSpan.MaxValue.Days)
            SetText(column, TimeSpan.FromDays(number).ToString());
        else
            Set(column, format.TextOf(number), isNumber: true);
    }

    public void Finish() => spool.EndRow(Row);

    private void Set(int column, string text, bool isNumber)
    {
        if (text.Length > WorkbookLimits.CellLength)
            throw WorkbookLimits.CellTooLong();
        if (++cellsInRow > WorkbookLimits.Columns)
            throw Limits.TooManyColumns();
        allowance.Take(text);
        spool.Set(column, text, isNumber);
    }
}

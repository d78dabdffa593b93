namespace Monitoring.Import.Sheets;

/// <summary>
/// Limits the text of a workbook's cells. A cell names a shared string in a few bytes, so a small file could otherwise fill the disk.
/// </summary>
internal sealed class TextAllowance
{
    /// <summary>Far above the average of any table of amounts, so that only long text uses up the allowance.</summary>
    private const int FreeInEachCell = 100;

    private long left = WorkbookLimits.HeldBytes;

    public void Take(string cell)
    {
        left = Math.Min(left + FreeInEachCell - cell.Length, WorkbookLimits.HeldBytes);
        if (left < 0)
            throw WorkbookLimits.TooMuchText();
    }
}

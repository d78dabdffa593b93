using Monitoring.Import.Values;

namespace Monitoring.Import.Sheets;

/// <summary>A workbook's number formats and its date system. Only these tell a date from an amount.</summary>
internal sealed class CellStyles
{
    private const double LastDayNumber = 2_958_465;

    /// <summary>Spreadsheets count a 29 February 1900 that never was.</summary>
    private const double FalseLeapDay = 60;

    private readonly Dictionary<int, CellFormat> formatsById = [];
    private readonly List<int> formatIds = [];

    public bool CountsDaysFrom1904 { get; set; }

    public void AddFormat(int id, string code) => formatsById[id] = CellFormat.Parse(code);

    /// <summary>Cells name styles by the order in which they are added.</summary>
    public void AddStyle(int formatId) => formatIds.Add(formatId);

    public CellFormat FormatOf(int style)
    {
        if (style < 0 || style >= formatIds.Count)
            return CellFormat.General;
        return formatsById.GetValueOrDefault(formatIds[style]) ?? CellFormat.BuiltIn(formatIds[style]);
    }

    /// <summary>Null if the number is outside the calendar.</summary>
    public DateTime? DateOf(double number)
    {
        if (CountsDaysFrom1904)
            number += Dates.DaysFrom1900To1904;
        else if (number is >= 0 and < FalseLeapDay)
            number++;
        return number is >= 0 and <= LastDayNumber ? DateTime.FromOADate(number) : null;
    }
}

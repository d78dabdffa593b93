using System.Globalization;
using ExcelNumberFormat;

namespace Monitoring.Import.Sheets;

/// <summary>What a cell's number format says of its number.</summary>
/// <param name="Zeros">The format, if it is all zeros. Such a format shows a code with the leading zeros that the number has lost.</param>
internal sealed record CellFormat(bool IsDate = false, bool IsDuration = false, string? Zeros = null)
{
    /// <summary>Excel allows no longer format.</summary>
    private const int MaxLength = 255;

    private static readonly CellFormat Date = new(IsDate: true);
    private static readonly CellFormat Duration = new(IsDuration: true);

    public static CellFormat General { get; } = new();

    /// <summary>The formats that ECMA-376 numbers, and that a workbook need not spell out.</summary>
    public static CellFormat BuiltIn(int id) => id switch
    {
        (>= 14 and <= 22) or 45 or 47 => Date,
        46 => Duration,
        _ => General,
    };

    public static CellFormat Parse(string code)
    {
        if (code.Length > MaxLength)
            return General;
        if (code.Length > 1 && !code.AsSpan().ContainsAnyExcept('0'))
            return new(Zeros: code);

        var format = new NumberFormat(code);
        if (format.IsDateTimeFormat)
            return Date;
        return format.IsTimeSpanFormat ? Duration : General;
    }

    /// <summary>Spreadsheets keep 15 digits, and the rest is binary noise.</summary>
    public string TextOf(double number) =>
        number.ToString(Zeros is not null && double.IsInteger(number) ? Zeros : "G15", CultureInfo.InvariantCulture);
}

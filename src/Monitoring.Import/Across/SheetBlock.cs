using Monitoring.Import.Captions;
using Monitoring.Import.Tables;

namespace Monitoring.Import.Across;

/// <summary>A row with amounts.</summary>
/// <param name="Line">Its code, in a statutory form.</param>
internal sealed record AmountRow(GridRow Cells, CaptionRow Caption, int? Line)
{
    public bool IsRead => Line is not null || Caption.Meaning is not null;
}

/// <summary>The rows under one header. A sheet may have one statement below another, each with its own.</summary>
internal sealed class SheetBlock
{
    public List<GridRow> Titles { get; init; } = [];

    /// <summary>The rows of its header, from the top.</summary>
    public List<GridRow> Header { get; init; } = [];

    /// <summary>The rows that give each column's enterprise, currency, unit and the like.</summary>
    public Dictionary<Field, GridRow> Labels { get; init; } = [];

    /// <summary>Those of <see cref="Labels"/> whose codes have eight digits.</summary>
    public bool HasEdrpou { get; set; }

    public List<AmountRow> Rows { get; } = [];

    /// <summary>The next statement, which has titles of its own but no header.</summary>
    public SheetBlock ContinuedUnder(List<GridRow> titles) =>
        new() { Titles = titles, Header = Header, Labels = Labels, HasEdrpou = HasEdrpou };
}

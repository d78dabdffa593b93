using Monitoring.Analysis;

namespace Monitoring.Import.Previews;

public enum SheetLayout
{
    /// <summary>A row for each statement. Its headers are listed as captions.</summary>
    Table,

    /// <summary>A row for each amount.</summary>
    LongTable,

    /// <summary>A caption on each row, and periods or enterprises across.</summary>
    ItemsDown,

    /// <summary>A line of a statutory form on each row.</summary>
    Form,
}

public enum CaptionUse
{
    /// <summary>It gives its item, alone or with other captions.</summary>
    Read,

    /// <summary>It only helps to place other amounts, as total liabilities do.</summary>
    Checked,

    /// <summary>Another row gives the whole of its item.</summary>
    Outranked,

    /// <summary>The mapping says so, or it is in a section where it means something else.</summary>
    Ignored,
    Unknown,
}

public enum ColumnUse
{
    Read,
    Comparative,

    /// <summary>A plan, a variance, a total or the like.</summary>
    Skipped,
    Unknown,
}

/// <summary>How one sheet or text file was understood.</summary>
/// <param name="File">As problems name it.</param>
public sealed record SheetPreview(
    string File, SheetLayout Layout, IReadOnlyList<ColumnPreview> Columns, IReadOnlyList<CaptionPreview> Captions)
{
    /// <summary>The sheet's own name, if its workbook has several. A mapping's headings apply to it.</summary>
    public string? Sheet { get; init; }

    /// <summary>Whether it has more columns or captions than are listed.</summary>
    public bool Shortened { get; init; }
}

/// <param name="Column">From 1.</param>
/// <param name="Heading">Its rows of headings, joined.</param>
public sealed record ColumnPreview(int Column, string Heading, ColumnUse Use)
{
    /// <summary>The text to put in a mapping: the part of the heading that is not a period. Null if there is no heading.</summary>
    public string? MapBy { get; init; }

    public string? Enterprise { get; init; }

    public Quarter? Period { get; init; }

    /// <summary>The span of its flows.</summary>
    public int? Months { get; init; }

    public decimal? Unit { get; init; }

    public string? Currency { get; init; }
}

public sealed record CaptionPreview(string Caption, CaptionUse Use)
{
    public int? Row { get; init; }

    /// <summary>The heading or section that tells it from the same caption elsewhere on the sheet.</summary>
    public string? Under { get; init; }

    /// <summary>An item's id, or a label such as period.</summary>
    public string? Item { get; init; }

    public bool Subtract { get; init; }

    /// <summary>Its code, if it is a line of a statutory form. No mapping changes such a line.</summary>
    public int? Line { get; init; }

    /// <summary>One of its amounts, as written.</summary>
    public string? Sample { get; init; }
}

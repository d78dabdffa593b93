using Monitoring.Analysis;
using Monitoring.Import.Mappings;

namespace Monitoring.Import;

public enum FlowSpan
{
    /// <summary>From the start of the year to the period's end.</summary>
    Ytd,

    /// <summary>The quarter alone.</summary>
    Quarter,

    /// <summary>The twelve months to the period's end, wherever the financial year ends.</summary>
    Year,
}

public enum DecimalMark
{
    Point,
    Comma,
}

/// <summary>Supplies what a file lacks. What a file says for itself always wins.</summary>
public sealed record ReadOptions
{
    public FlowSpan? Flows { get; init; }

    public decimal? Unit { get; init; }

    public string? Currency { get; init; }

    public string? Enterprise { get; init; }

    public string? Sector { get; init; }

    public Quarter? Period { get; init; }

    /// <summary>The span of the flows of <see cref="Period"/>, if it was written with one: 12 for <c>2024</c>.</summary>
    public int? PeriodMonths { get; init; }

    /// <summary>Settles <c>1,234</c> where no other number in the table does.</summary>
    public DecimalMark? DecimalMark { get; init; }

    /// <summary>What the sender's own captions and headings mean.</summary>
    public Mapping? Mapping { get; init; }

    /// <summary>Whether to record how each sheet was understood, in <see cref="ImportContents.Sheets"/>.</summary>
    public bool Preview { get; init; }

    /// <summary>The span that <see cref="Flows"/> gives to a period; 0 without it.</summary>
    internal int MonthsTo(Quarter period) => Flows switch
    {
        FlowSpan.Ytd => period.Number * 3,
        FlowSpan.Quarter => 3,
        FlowSpan.Year => 12,
        _ => 0,
    };
}

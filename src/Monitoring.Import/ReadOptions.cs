using Monitoring.Analysis;

namespace Monitoring.Import;

public enum FlowSpan
{
    /// <summary>From the start of the year to the period's end.</summary>
    Ytd,

    /// <summary>The quarter alone.</summary>
    Quarter,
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
}

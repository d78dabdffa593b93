using Monitoring.Analysis;

namespace Monitoring.Import;

public enum FlowSpan
{
    /// <summary>From the start of the year to the period's end.</summary>
    Ytd,

    /// <summary>The quarter alone.</summary>
    Quarter,
}

/// <summary>Supplies what a file lacks. What a file says for itself always wins.</summary>
public sealed record ReadOptions
{
    public FlowSpan? Flows { get; init; }

    public decimal? Unit { get; init; }

    public string? Currency { get; init; }

    public string? Enterprise { get; init; }

    public Quarter? Period { get; init; }
}

using Monitoring.Analysis.Scoring;

namespace Monitoring.Analysis.Covenants;

public enum CovenantState
{
    Met,

    /// <summary>Met, with less headroom than the covenant's setting.</summary>
    Near,
    Breached,

    /// <summary>Breached in a quarter that a waiver covers.</summary>
    Waived,

    /// <summary>The measure cannot be computed, and the test's reason says why.</summary>
    Untestable,
}

public enum MoneyMove
{
    Fall,
    Rise,
}

/// <summary>Headroom in money: how far one amount may move, with the others as they are, before the covenant is breached.</summary>
/// <param name="Of">The id of that figure, or a formula of ids.</param>
/// <param name="May">The way in which it moves towards the breach.</param>
/// <param name="Amount">If it is below 0, the figure must move back by that much to cure the breach.</param>
public sealed record MoneyHeadroom(string Of, MoneyMove May, double Amount, string Currency);

/// <summary>How a covenant stands in one quarter.</summary>
/// <param name="Value">The measure, in the bound's currency if it is money. Null if it is unknown or unbounded.</param>
/// <param name="ValueState">Which of those it is.</param>
public sealed record CovenantTest(Quarter Period, CovenantState State, double? Value, ValueState ValueState)
{
    /// <summary>
    /// The share by which what supports the measure may fall before the breach: 1 − value / max, or 1 − min / value. It is below 0
    /// in a breach. It is null for a bound of 0 or less, and where no share says how far the value is from the bound.
    /// </summary>
    public double? Headroom { get; init; }

    /// <summary>How far the value is inside the bound, in the measure's unit. It is below 0 in a breach.</summary>
    public double? Distance { get; init; }

    public MoneyHeadroom? MoneyHeadroom { get; init; }

    /// <summary>Why there is no value.</summary>
    public Reason? Reason { get; init; }

    /// <summary>Whether the value rests on less than twelve months of flows, scaled up.</summary>
    public bool Annualised { get; init; }

    public static CovenantTest Untestable(Quarter period, Reason reason) =>
        new(period, CovenantState.Untestable, Value: null, ValueState.Unknown) { Reason = reason };

    /// <summary>The test of a quarter that has no statement.</summary>
    public static CovenantTest WithoutStatement(Quarter period) => Untestable(period, Reason.NoStatement(period));

    /// <summary>The test as it stands in a quarter that a waiver covers. A waiver changes only a breach.</summary>
    public CovenantTest UnderWaiver() => State == CovenantState.Breached ? this with { State = CovenantState.Waived } : this;
}

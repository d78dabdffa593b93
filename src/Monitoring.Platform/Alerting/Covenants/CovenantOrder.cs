using Monitoring.Analysis.Covenants;

namespace Monitoring.Platform.Alerting.Covenants;

/// <summary>Orders covenants from the deepest breach to the widest headroom.</summary>
internal static class CovenantOrder
{
    /// <summary>An untestable covenant may be breached for all that is known, so it comes before those that are met.</summary>
    private static readonly CovenantState?[] WorstFirst =
        [CovenantState.Breached, CovenantState.Waived, CovenantState.Near, CovenantState.Untestable, CovenantState.Met, null];

    /// <summary>A breach is not hidden by a later quarter that cannot be tested. Covenants that have ended come last.</summary>
    public static IEnumerable<CovenantView> NearestToBreachFirst(IEnumerable<CovenantView> covenants) => covenants
        .OrderBy(view => view.Ended)
        .ThenBy(view => Math.Min(RankOf(view.Latest), RankOf(view.LastKnown)))
        .ThenBy(view => HeadroomOf(view.LastKnown ?? view.Latest));

    public static int RankOf(CovenantResult? test) => Array.IndexOf(WorstFirst, test?.State);

    /// <summary>A test with no share is at the far end of its state: the worst of the breaches, or the safest of the rest.</summary>
    public static double HeadroomOf(CovenantResult? test)
    {
        var isPastBound = test?.State is CovenantState.Breached or CovenantState.Waived;
        return test?.Headroom ?? (isPastBound ? double.NegativeInfinity : double.PositiveInfinity);
    }
}

using Monitoring.Analysis.Covenants;
using Monitoring.Analysis.Scenarios;
using Monitoring.Analysis.Scoring;

namespace Monitoring.Analysis.Rules;

/// <summary>A covenant's test at the end of a scenario's year.</summary>
public sealed record CovenantAhead(CovenantToTest Covenant, CovenantTest Test);

/// <summary>The year after one statement under a scenario, as a rule that looks ahead reads it.</summary>
/// <param name="Period">The quarter of the statement.</param>
/// <param name="FundingGap">In the tenant's currency. Unknown if there is a gap and no rate, or if there is no result.</param>
/// <param name="Covenants">Those that cover the year's end. Null if the statement cannot be stressed.</param>
public sealed record YearAhead(Quarter Period, double FundingGap, IReadOnlyList<CovenantAhead>? Covenants)
{
    /// <summary>The quarter in which the year ends.</summary>
    public Quarter Horizon => Period + 4;

    public IEnumerable<CovenantAhead> Breaches => InState(CovenantState.Breached);

    public static YearAhead Of(StressSubject subject, Shocks shocks, Engine engine)
    {
        if (subject.Lacking.Count > 0)
            return new YearAhead(subject.Period, Numbers.Unknown, Covenants: null);

        var outcome = StressOutcome.Of(subject, shocks, engine);
        var gap = outcome.Year.FundingGap == 0 ? 0 : outcome.Year.FundingGap * subject.Risk.ClosingRate;
        var covenants = subject.CovenantsAtHorizon.Zip(outcome.Covenants, (covenant, test) => new CovenantAhead(covenant, test));
        return new YearAhead(subject.Period, gap, [.. covenants]);
    }

    /// <summary>
    /// The value is the number of breaches. A covenant that was breached and can no longer be tested has not recovered. Any other
    /// that cannot be tested is passed over, or one on an item that no scenario gives would keep an alert open for ever.
    /// </summary>
    /// <param name="wereBreached">The ids of the covenants that an open alert names.</param>
    public Reading ReadBreaches(IReadOnlyCollection<string> wereBreached)
    {
        if (Covenants is null)
            return new Reading(Period, Signal.Unknown);

        var breaches = Breaches.Count();
        if (breaches > 0)
            return new Reading(Period, Signal.Holds, breaches, Bound: 0);

        var untestable = InState(CovenantState.Untestable).ToList();
        var noneIsTested = untestable.Count > 0 && untestable.Count == Covenants.Count;
        var isInDoubt = noneIsTested || untestable.Exists(ahead => wereBreached.Contains(ahead.Covenant.Id));
        return isInDoubt ? new Reading(Period, Signal.Unknown) : new Reading(Period, Signal.Clear, Value: 0, Bound: 0);
    }

    private IEnumerable<CovenantAhead> InState(CovenantState state) => (Covenants ?? []).Where(ahead => ahead.Test.State == state);
}

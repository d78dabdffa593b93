using Monitoring.Analysis.Covenants;
using Monitoring.Analysis.Scoring;

namespace Monitoring.Analysis.Scenarios;

/// <summary>One enterprise's year under some shocks, with the tests of its covenants.</summary>
public sealed record StressOutcome(StressedYear Year, IReadOnlyList<CovenantTest> Covenants)
{
    public int Breaches => Covenants.Count(test => test.State == CovenantState.Breached);

    public static StressOutcome Of(StressSubject subject, Shocks shocks, Engine engine)
    {
        var year = Stress.Apply(subject.Figures, shocks, engine.Rating);
        return new StressOutcome(year, subject.TestCovenants(year, engine));
    }
}

/// <summary>A scenario's result for one enterprise, beside the baseline.</summary>
public sealed record StressRun(StressSubject Subject, Shocks Shocks, StressOutcome Baseline, StressOutcome Stressed)
{
    /// <param name="subject">One that lacks no needed item.</param>
    public static StressRun Of(StressSubject subject, Shocks shocks, Engine engine) => new(
        subject, shocks, StressOutcome.Of(subject, shocks.Baseline(), engine), StressOutcome.Of(subject, shocks, engine));
}

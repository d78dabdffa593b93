using Monitoring.Analysis.Scoring;

namespace Monitoring.Analysis.Backtests;

/// <summary>One enterprise at the moment when it is judged.</summary>
/// <param name="History">Its assessments up to that one, oldest first.</param>
public sealed record Observation(ScoreRow[] History, DateOnly? FailedOn)
{
    public ScoreRow Row => History[^1];

    public bool Failed => FailedOn is not null;

    public string? Currency { get; init; }

    public string? Sector { get; init; }
}

/// <param name="FailuresTooLate">Left out: the last statement before the failure is beyond the horizon.</param>
/// <param name="FailuresUnseen">Left out: there is no statement before the failure.</param>
public sealed record ObservationCounts(int Failures, int Survivors, int FailuresTooLate, int FailuresUnseen);

/// <summary>One observation for each enterprise: its last assessment, or its last before it failed.</summary>
/// <param name="All">In the order of the codes.</param>
/// <param name="Cohorts">Oldest first.</param>
public sealed record Observations(
    Engine Engine, IReadOnlyList<Observation> All, IReadOnlyList<CohortScores> Cohorts, ObservationCounts Counts, int HorizonMonths)
{
    public const int UsualHorizon = 24, LongestHorizon = 120;

    /// <param name="enterprises">All of them, since each is some other's peer.</param>
    /// <param name="failures">By code, the day on which it failed.</param>
    public static Observations Of(
        Engine engine, IReadOnlyList<Enterprise> enterprises, IReadOnlyDictionary<string, DateOnly> failures, int horizonMonths)
    {
        var observer = new Observer(engine, failures, horizonMonths);
        var ordered = enterprises.OrderBy(enterprise => enterprise.Code, StringComparer.Ordinal).ToArray();
        var prepared = ordered.AsParallel().AsOrdered().Select(enterprise => observer.Prepare(enterprise, _ => true));
        return observer.Observe([.. prepared.OfType<EnterpriseAsFiled>()], _ => true, Environment.ProcessorCount, CancellationToken.None);
    }
}

using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;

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
        var ordered = enterprises.OrderBy(enterprise => enterprise.Code, StringComparer.Ordinal).ToArray();
        var members = ordered.AsParallel().AsOrdered().Select(enterprise => AsKnownThen(engine, enterprise)).ToList();
        var cohorts = members.SelectMany(own => own).GroupBy(member => member.Key).AsParallel().Select(engine.Score)
            .ToDictionary(scores => scores.Key);

        var (all, tooLate) = (new List<Observation>(), 0);
        foreach (var (enterprise, own) in ordered.Zip(members).Where(each => each.Second.Length > 0))
        {
            DateOnly? failedOn = failures.TryGetValue(own[0].Enterprise, out var day) ? day : null;
            ScoreRow[] history =
            [
                .. own.Where(member => !(member.Key.Period.LastDay >= failedOn))
                    .Select(member => cohorts[member.Key].Row(cohorts[member.Key].IndexOf(member.Enterprise), member)),
            ];
            if (history.Length > 0 && failedOn >= history[^1].Period.LastDay.AddDays(1).AddMonths(horizonMonths))
                tooLate++;
            else if (history.Length > 0)
                all.Add(new(history, failedOn) { Currency = enterprise.Ledger.Currency, Sector = enterprise.Sector });
        }

        var failed = all.Count(observation => observation.Failed);
        var counts = new ObservationCounts(failed, all.Count - failed, tooLate, failures.Count - failed - tooLate);
        return new(engine, all, [.. cohorts.Values.OrderBy(scores => scores.Key.Period)], counts, horizonMonths);
    }

    /// <summary>A later filing reaches back by its comparatives and by its sector; here neither may.</summary>
    private static Member[] AsKnownThen(Engine engine, Enterprise enterprise)
    {
        var statements = enterprise.Ledger.Statements;
        var sectors = statements.Select(statement => statement.Sector).OfType<string>().Distinct().ToList();
        if (sectors.Count <= 1 && statements.All(statement => statement.Comparatives.Count == 0))
            return engine.Prepare(enterprise);

        var ledger = Ledger.Empty;
        return
        [
            .. statements.Select(statement =>
            {
                var then = enterprise with { Ledger = ledger = ledger.With(statement) };
                return engine.Prepare(then with { Sector = then.Sector ?? sectors.FirstOrDefault() }, statement.Period);
            }),
        ];
    }
}

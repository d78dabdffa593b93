using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;

namespace Monitoring.Analysis.Backtests;

/// <summary>An enterprise's statements, each prepared with only what was known when it was filed.</summary>
/// <param name="Members">Oldest first. They are in several cohorts if it has changed its sector.</param>
public sealed record EnterpriseAsFiled(Member[] Members, string? Currency, string? Sector);

/// <summary>
/// Makes a population's observations a few cohorts at a time, so that it need not be in memory at once. Between the parts it keeps only
/// the norms, by which it judges the earlier statements of those who have changed their sector.
/// </summary>
/// <param name="failures">By code, the day on which it failed.</param>
public sealed class Observer(Engine engine, IReadOnlyDictionary<string, DateOnly> failures, int horizonMonths)
{
    private readonly Dictionary<CohortKey, CohortNorms> norms = [];
    private int failed;
    private int survived;
    private int tooLate;

    /// <summary>Of the whole population, once every cohort has been observed.</summary>
    public ObservationCounts Counts => new(failed, survived, tooLate, failures.Count - failed - tooLate);

    /// <summary>Safe to call from several threads.</summary>
    /// <returns>Null if it has no statement in a wanted cohort.</returns>
    public EnterpriseAsFiled? Prepare(Enterprise enterprise, Func<CohortId, bool> isWanted)
    {
        var sectors = enterprise.Ledger.Statements.Select(statement => statement.Sector).Append(enterprise.Sector).Distinct();
        if (!sectors.Any(sector => isWanted(engine.ParseCohort(sector))))
            return null;

        var members = AsKnownThen(enterprise);
        var isInWanted = Array.Exists(members, member => isWanted(member.Key.Id));
        return isInWanted ? new EnterpriseAsFiled(members, enterprise.Ledger.Currency, enterprise.Sector) : null;
    }

    /// <summary>Scores some cohorts, and observes each enterprise that has no statement in a cohort that is still to come.</summary>
    /// <param name="enterprises">All that <see cref="Prepare"/> gives for these cohorts. The observations keep their order.</param>
    /// <param name="isWanted">The cohorts. None may have been observed before.</param>
    /// <returns>With the counts so far.</returns>
    public Observations Observe(
        IReadOnlyList<EnterpriseAsFiled> enterprises, Func<CohortId, bool> isWanted, int threads, CancellationToken cancellation)
    {
        var cohorts = enterprises
            .SelectMany(enterprise => enterprise.Members)
            .Where(member => isWanted(member.Key.Id))
            .GroupBy(member => member.Key)
            .AsParallel().WithDegreeOfParallelism(threads).WithCancellation(cancellation)
            .Select(engine.Score)
            .ToDictionary(scores => scores.Key);
        foreach (var (key, scores) in cohorts)
            norms.Add(key, scores.Norms);

        var complete = enterprises.Where(enterprise => Array.TrueForAll(enterprise.Members, member => norms.ContainsKey(member.Key)));
        var observations = complete.Select(enterprise => ObservationOf(enterprise, cohorts)).OfType<Observation>().ToList();
        return new Observations(engine, observations, [.. cohorts.Values.OrderBy(scores => scores.Key.Period)], Counts, horizonMonths);
    }

    /// <summary>Counts it too.</summary>
    /// <returns>Null if it failed, and has no statement within the horizon before that.</returns>
    private Observation? ObservationOf(EnterpriseAsFiled enterprise, Dictionary<CohortKey, CohortScores> cohorts)
    {
        DateOnly? failedOn = failures.TryGetValue(enterprise.Members[0].Enterprise, out var day) ? day : null;
        ScoreRow[] history = [.. enterprise.Members.Where(member => !(member.Key.Period.LastDay >= failedOn)).Select(RowOf)];
        if (history.Length == 0)
            return null;
        if (failedOn >= history[^1].Period.LastDay.AddDays(1).AddMonths(horizonMonths))
        {
            tooLate++;
            return null;
        }

        if (failedOn is null)
            survived++;
        else
            failed++;
        return new Observation(history, failedOn) { Currency = enterprise.Currency, Sector = enterprise.Sector };

        ScoreRow RowOf(Member member) => cohorts.TryGetValue(member.Key, out var cohort)
            ? cohort.Row(cohort.IndexOf(member.Enterprise), member)
            : engine.ScoreOne(member, norms[member.Key]) with { Member = member };
    }

    /// <summary>A later filing reaches back by its comparatives and by its sector; here neither may.</summary>
    private Member[] AsKnownThen(Enterprise enterprise)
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

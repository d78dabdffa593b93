using Monitoring.Analysis;
using Monitoring.Analysis.Reviews;
using Monitoring.Analysis.Rules;
using Monitoring.Analysis.Scenarios;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Cases;
using Monitoring.Platform.Alerting.Covenants;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Scoring.Groups;
using Monitoring.Platform.Scoring.Indexes;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Alerting.Rules;

/// <summary>Collects the alerts that a rule would have raised for each subject that it covers.</summary>
internal sealed class RuleReplay(Rule rule, Snapshot snapshot, SavingEffect effect)
{
    private const int MaxItems = 1_000;

    private readonly Gauge gauge = new(rule.Condition, snapshot.Engine, rule.Margin);
    private readonly List<TrialAlert> alerts = [];
    private int inScope;
    private int alerted;
    private int raisedNow;

    public async Task AddScoresAsync(GroupReader groups, FilingCalendar? calendar, DateOnly today, CancellationToken cancellation)
    {
        var watchedGroups = new HashSet<string>();
        await foreach (var cohort in ScoredCohort.AllAsync(snapshot, gauge.NeedsRatios, cancellation))
        {
            watchedGroups.UnionWith(cohort.Groups);
            foreach (var enterprise in cohort.SubjectsOf(rule))
            {
                var history = rule.Condition.Kind == ConditionKind.Overdue
                    ? ReplayDeadlines(calendar!, enterprise!, today)
                    : Replay(cohort.Read(gauge, enterprise));
                Add(history, episode => new(enterprise?.Code, enterprise?.Name, cohort.Id.Text, episode.Raised, episode.Resolved));
                effect.Add(gauge, cohort, enterprise);
            }
        }

        await foreach (var group in ScoredGroup.AllAsync(snapshot, groups, watchedGroups, [rule], cancellation))
        {
            Add(Replay(group.Read(gauge)), episode => AlertOfGroup(group.Name, episode));
            effect.Add(gauge, group);
        }
    }

    public async Task AddCovenantsAsync(CovenantReader reader, CancellationToken cancellation)
    {
        var covenants = await reader.WhereAsync(snapshot, _ => true, cancellation);
        foreach (var covenant in WatchedCovenant.CoveredBy(rule, covenants, snapshot.Engine))
        {
            Add(new(covenant.Readings.Replay(rule.Quarters), covenant.Holds), episode => AlertOfCovenant(covenant.Tested, episode));
            effect.Add(covenant);
        }
    }

    public async Task AddYearsAheadAsync(Scenario scenario, IndexedSnapshot indexed, GroupReader groups, CancellationToken cancellation)
    {
        var covenants = await CovenantsToTest.LoadAsync(snapshot, cancellation);
        var lookAhead = new LookAhead(rule, scenario, indexed, covenants);
        await foreach (var subject in lookAhead.SubjectsAsync(groups, needsHistory: null, cancellation))
        {
            Add(Replay(subject.Read()), episode => AlertOf(subject.Scored?.Enterprise, subject.Subject, episode));
            effect.Add(subject);
        }
    }

    public async Task AddCellsAsync(IndexedSnapshot indexed, CancellationToken cancellation)
    {
        foreach (var cell in await WatchedCell.CoveredByAsync(rule, indexed, cancellation))
        {
            Add(Replay(cell.Readings), episode => AlertOfCell(cell.Cell, episode));
            effect.Add(cell);
        }
    }

    public RuleTrial Summarise()
    {
        var byPeriod = alerts
            .CountBy(alert => alert.Raised)
            .OrderBy(count => count.Key)
            .Select(count => new TrialPeriod(count.Key, count.Value));
        var latest = alerts.OrderByDescending(alert => alert.Raised).Take(MaxItems);
        return new(alerts.Count, inScope, alerted, raisedNow, [.. byPeriod], [.. latest]);
    }

    private static TrialAlert AlertOfGroup(string group, Episode episode) =>
        new(Enterprise: null, Name: group, Cohort: "", episode.Raised, episode.Resolved) { Group = group };

    private static TrialAlert AlertOfCell(ReviewCell cell, Episode episode) =>
        new(Enterprise: null, CellWording.Name(cell), Alert.CohortOf(cell), episode.Raised, episode.Resolved) { Cell = cell };

    /// <param name="enterprise">Null if the subject is a group.</param>
    private static TrialAlert AlertOf(EnterpriseView? enterprise, CaseSubject subject, Episode episode) => enterprise is null
        ? AlertOfGroup(subject.Id, episode)
        : new TrialAlert(enterprise.Code, enterprise.Name, enterprise.Cohort, episode.Raised, episode.Resolved);

    private static TrialAlert AlertOfCovenant(TestedCovenant tested, Episode episode)
    {
        if (episode.Resolved is null && tested.HasEnded)
            episode = episode with { Resolved = tested.Statements.Filed.First(period => period > tested.Terms.To) };

        var alert = AlertOf(tested.Statements.Enterprise, tested.Covenant.Borrower, episode);
        var test = tested.TestIn(episode.Raised)!;
        return alert with { Covenant = CovenantEvidence.Of(tested.Covenant, test), Test = test };
    }

    private void Add(SubjectHistory history, Func<Episode, TrialAlert> alertOf)
    {
        var before = alerts.Count;
        alerts.AddRange(history.Episodes.Select(alertOf));
        inScope++;
        if (alerts.Count > before)
            alerted++;
        if (history.HoldsNow)
            raisedNow++;
    }

    private SubjectHistory Replay(Readings readings) => new(readings.Replay(rule.Quarters), readings.HasHeldFor(rule.Quarters));

    /// <summary>Imported history does not say when it was first filed, so only statements that never came count as overdue.</summary>
    private SubjectHistory ReplayDeadlines(FilingCalendar calendar, EnterpriseView enterprise, DateOnly today)
    {
        var periods = enterprise.Periods;
        var episodes = new List<Episode>();
        for (var filed = 1; filed <= periods.Count; filed++)
        {
            var deadlines = calendar.After(enterprise.Code, [.. periods.Take(filed)]).Take(rule.Quarters).ToList();
            Quarter? nextFiled = filed < periods.Count ? periods[filed] : null;
            var metADeadline = nextFiled <= deadlines[^1].Period;
            if (deadlines[^1].Due < today && !metADeadline)
                episodes.Add(new(deadlines[0].Period, nextFiled));
        }

        return new(episodes, HoldsNow: episodes is [.., { Resolved: null }]);
    }

    private sealed record SubjectHistory(IEnumerable<Episode> Episodes, bool HoldsNow);
}

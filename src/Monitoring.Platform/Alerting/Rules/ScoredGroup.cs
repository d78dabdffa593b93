using System.Runtime.CompilerServices;
using Monitoring.Analysis;
using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Groups;
using Monitoring.Analysis.Rules;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Scans;
using Monitoring.Platform.Scoring.Groups;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Alerting.Rules;

/// <summary>One group's scores in all its quarters, in the form that rules are evaluated on.</summary>
internal sealed class ScoredGroup
{
    private readonly Consolidation group;
    private readonly Engine engine;
    private readonly ScoreRow[] rows;

    private ScoredGroup(Consolidation group, Engine engine)
    {
        this.group = group;
        this.engine = engine;
        rows = Array.ConvertAll(engine.Prepare(group.Enterprise), RowOf);
    }

    public string Name => group.Name;

    /// <summary>Null if it has no statement.</summary>
    public ScoreRow? LatestRow => rows.Length == 0 ? null : rows[^1];

    /// <summary>The quarters for which any member has filed, whether or not the group can be consolidated.</summary>
    public IEnumerable<Quarter> Begun => group.Quarters.Select(quarter => quarter.Period);

    /// <summary>The groups that any of the rules covers.</summary>
    /// <param name="watched">The names of the groups that have a watched member.</param>
    public static async IAsyncEnumerable<ScoredGroup> AllAsync(
        Snapshot snapshot, GroupReader groups, IReadOnlySet<string> watched, IReadOnlyList<Rule> rules,
        [EnumeratorCancellation] CancellationToken cancellation)
    {
        bool IsWanted(string name) =>
            watched.Contains(name) && rules.Any(rule => rule.WatchesGroupScores && rule.CoversGroup(name, snapshot.Engine));

        if (!watched.Any(IsWanted))
            yield break;
        foreach (var group in await groups.AllAsync(snapshot, cancellation))
        {
            if (IsWanted(group.Name))
                yield return new ScoredGroup(group, snapshot.Engine);
        }
    }

    /// <summary>A quarter that cannot be consolidated has no reading.</summary>
    /// <param name="open">The group's open alert by the gauge's rule, if it has one.</param>
    public Readings Read(Gauge gauge, Alert? open = null) => gauge.Read(rows, open?.Evidence.MethodsAtCrisis);

    /// <summary>Whether the alert's quarter can no longer be consolidated, and no later one can. An earlier one must not end it.</summary>
    public bool CannotJudge(Alert open) => CannotJudge(group, open);

    /// <inheritdoc cref="CannotJudge(Alert)"/>
    public static bool CannotJudge(Consolidation group, Alert open) =>
        group[open.HeldIn] is not null && !(group.Enterprise.Ledger.Latest?.Period >= open.HeldIn);

    public Evidence EvidenceFor(Rule rule, Gauge gauge, Readings readings)
    {
        var explained = new ExplainedEnterprise(EnterpriseAt(readings.Latest.Period), rows, engine);
        return new EvidenceBuilder(rule, gauge, engine, readings).ForEnterprise(explained) with { Peers = null, Flags = null };
    }

    /// <summary>The group is scored as a cohort of one. Only the methods that need no peers are ever read from it.</summary>
    private ScoreRow RowOf(Member member)
    {
        var period = member.Key.Period;
        if (group[period]!.Exposure is not null)
            member = engine.Prepare(EnterpriseAt(period), period);
        return engine.Score([member]).Row(0, member);
    }

    private Enterprise EnterpriseAt(Quarter period) => group.Enterprise with { Exposure = group[period]!.Exposure };
}

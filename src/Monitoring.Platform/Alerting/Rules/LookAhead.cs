using System.Runtime.CompilerServices;
using Monitoring.Analysis.Figures;
using Monitoring.Analysis.Groups;
using Monitoring.Analysis.Rules;
using Monitoring.Analysis.Scenarios;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Alerting.Cases;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Scoring.Groups;
using Monitoring.Platform.Scoring.Indexes;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Alerting.Rules;

/// <summary>Runs one rule's scenario on the enterprises and groups that the rule covers. It reads kept figures, and no events.</summary>
internal sealed class LookAhead(
    Rule rule, Scenario scenario, Snapshot snapshot, ScoreIndex index, ILookup<CaseSubject, CovenantToTest> covenants)
{
    private const int EnterprisesAtOnce = 2_000;

    private readonly Gauge gauge = new(rule.Condition, snapshot.Engine, rule.Margin);
    private readonly Func<string, string?, Shocks> shocksFor = scenario.ForMany();

    /// <summary>The codes of the only enterprises to stress. Null for all that the rule covers.</summary>
    public IReadOnlySet<string>? Only { get; init; }

    private Engine Engine => snapshot.Engine;

    private bool TestsCovenants => rule.Condition.Kind == ConditionKind.BreachAhead;

    /// <summary>A rule on breaches covers only those that have a covenant.</summary>
    /// <param name="needsHistory">
    /// Is asked of an enterprise whose latest statement alone has been stressed. Null to stress every statement of all.
    /// </param>
    public async IAsyncEnumerable<StressedSubject> SubjectsAsync(
        GroupReader groups, Predicate<StressedSubject>? needsHistory, [EnumeratorCancellation] CancellationToken cancellation)
    {
        foreach (var chunk in index.ByCode.Where(IsCovered).Chunk(EnterprisesAtOnce))
        {
            var subjects = await StressAsync(chunk, latestOnly: needsHistory is not null, cancellation);
            var byNeed = subjects.ToLookup(subject => needsHistory?.Invoke(subject) == true);
            var withHistory = await StressAsync([.. byNeed[true].Select(subject => subject.Scored!)], latestOnly: false, cancellation);
            foreach (var subject in byNeed[false].Concat(withHistory))
                yield return subject;
        }

        var names = CoveredGroups();
        if (names.Count == 0)
            yield break;
        foreach (var group in await groups.AllAsync(snapshot, cancellation))
        {
            if (names.Contains(group.Name))
                yield return StressGroup(group);
        }
    }

    private bool IsCovered(ScoredEnterprise scored) =>
        Only?.Contains(scored.Enterprise.Code) != false
        && scored.Rows.Count > 0
        && rule.Covers(scored.Enterprise)
        && CanHoldFor(new(SubjectKind.Enterprise, scored.Enterprise.Code));

    /// <summary>A group is watched while one of its members is.</summary>
    private HashSet<string> CoveredGroups() =>
    [
        .. index.Enterprises
            .Where(scored => scored.Enterprise is { Peer: false, Closed: false })
            .Select(scored => scored.Enterprise.Group)
            .OfType<string>()
            .Where(name => rule.CoversGroup(name, Engine) && CanHoldFor(new(SubjectKind.Group, name))),
    ];

    private bool CanHoldFor(CaseSubject subject) => !TestsCovenants || covenants.Contains(subject);

    private CovenantToTest[] CovenantsOf(CaseSubject subject) => TestsCovenants ? [.. covenants[subject]] : [];

    private async Task<List<StressedSubject>> StressAsync(ScoredEnterprise[] enterprises, bool latestOnly, CancellationToken cancellation)
    {
        if (enterprises.Length == 0)
            return [];

        List<ScoreRow> RowsOf(ScoredEnterprise scored) => latestOnly ? [scored.Rows[^1]] : scored.Rows;
        var figures = new Queue<KeptFigures>(await snapshot.FiguresAsync([.. enterprises.SelectMany(RowsOf)], cancellation));
        var subjects = new List<StressedSubject>();
        foreach (var scored in enterprises)
        {
            var years = RowsOf(scored).ConvertAll(row => YearAfter(scored.Enterprise, row, figures.Dequeue()));
            subjects.Add(new StressedSubject(rule, gauge, years) { Scored = scored });
        }

        return subjects;
    }

    private YearAhead YearAfter(EnterpriseView enterprise, ScoreRow row, KeptFigures figures)
    {
        var currency = enterprise.Currency ?? Engine.HomeCurrency;
        var subject = new StressSubject(enterprise.Code, enterprise.Name, enterprise.Sector, currency, row.Period, figures, row.RiskFigures)
        {
            Covenants = CovenantsOf(new(SubjectKind.Enterprise, enterprise.Code)),
        };
        return YearAhead.Of(subject, shocksFor(enterprise.Code, enterprise.Sector), Engine);
    }

    private StressedSubject StressGroup(Consolidation group)
    {
        var own = CovenantsOf(new(SubjectKind.Group, group.Name));
        var years = group.Enterprise.Ledger.Statements
            .Select(statement => StressSubject.Of(Engine, group.Enterprise, name: null, statement.Period))
            .Select(subject => YearAhead.Of(subject with { Covenants = own }, scenario.ForAll(), Engine));
        return new StressedSubject(rule, gauge, [.. years]) { Group = group };
    }
}

using System.Runtime.CompilerServices;
using Monitoring.Analysis;
using Monitoring.Analysis.Figures;
using Monitoring.Analysis.Groups;
using Monitoring.Analysis.Ratings;
using Monitoring.Analysis.Rules;
using Monitoring.Analysis.Scenarios;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Alerting.Cases;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Scoring.Groups;
using Monitoring.Platform.Scoring.Indexes;

namespace Monitoring.Platform.Alerting.Rules;

/// <summary>Runs one rule's scenario on the enterprises and groups that the rule covers. It reads kept figures, and no events.</summary>
internal sealed class LookAhead(
    Rule rule, Scenario scenario, IndexedSnapshot indexed, ILookup<CaseSubject, CovenantToTest> covenants)
{
    private const int EnterprisesAtOnce = 1_000;

    private readonly Gauge gauge = new(rule.Condition, indexed.Engine, rule.Margin);
    private readonly Func<string, string?, Shocks> shocksFor = scenario.ForMany();

    /// <summary>The codes of the only enterprises to stress. Null for all that the rule covers.</summary>
    public IReadOnlySet<string>? Only { get; init; }

    private Engine Engine => indexed.Engine;

    private bool TestsCovenants => rule.Condition.Kind == ConditionKind.BreachAhead;

    /// <summary>A rule on breaches covers only those that have a covenant.</summary>
    /// <param name="needsHistory">
    /// Is asked of an enterprise whose latest statement alone has been stressed. Null to stress every statement of all.
    /// </param>
    public async IAsyncEnumerable<StressedSubject> SubjectsAsync(
        GroupReader groups, Predicate<StressedSubject>? needsHistory, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var latest = await indexed.LatestAsync(upTo: null, cancellation);
        var rows = indexed.Index.Enterprises.Select(latest.Of).OfType<LatestRow>();
        foreach (var chunk in rows.Where(IsCovered).Chunk(EnterprisesAtOnce))
        {
            var subjects = needsHistory is null ? await StressAllAsync(chunk, cancellation) : await StressLatestAsync(chunk, cancellation);
            var byNeed = subjects.ToLookup(subject => needsHistory?.Invoke(subject) == true);
            var withHistory = await StressAllAsync([.. byNeed[true].Select(subject => subject.Scored!)], cancellation);
            foreach (var subject in byNeed[false].Concat(withHistory))
                yield return subject;
        }

        var names = CoveredGroups();
        if (names.Count == 0)
            yield break;
        foreach (var group in await groups.AllAsync(indexed.Snapshot, cancellation))
        {
            if (names.Contains(group.Name))
                yield return StressGroup(group);
        }
    }

    private bool IsCovered(LatestRow scored) =>
        Only?.Contains(scored.Code) != false
        && rule.Covers(scored.Enterprise)
        && CanHoldFor(new(SubjectKind.Enterprise, scored.Code));

    /// <summary>A group is watched while one of its members is.</summary>
    private HashSet<string> CoveredGroups() =>
    [
        .. indexed.Index.Enterprises
            .Where(enterprise => enterprise.View is { Peer: false, Closed: false })
            .Select(enterprise => enterprise.View.Group)
            .OfType<string>()
            .Where(name => rule.CoversGroup(name, Engine) && CanHoldFor(new(SubjectKind.Group, name))),
    ];

    private bool CanHoldFor(CaseSubject subject) => !TestsCovenants || covenants.Contains(subject);

    private CovenantToTest[] CovenantsOf(CaseSubject subject) => TestsCovenants ? [.. covenants[subject]] : [];

    private async Task<List<StressedSubject>> StressLatestAsync(LatestRow[] rows, CancellationToken cancellation)
    {
        var figures = await indexed.Snapshot.FiguresAsync(Array.ConvertAll(rows, row => row.Row), cancellation);
        var years = rows.Zip(figures, (row, kept) => YearAfter(row.Enterprise, row.Period, kept, row.Row.RiskFigures));
        return [.. rows.Zip(years, (row, year) => new StressedSubject(rule, gauge, [year]) { Scored = row })];
    }

    /// <summary>Stresses every statement of each.</summary>
    private async Task<List<StressedSubject>> StressAllAsync(LatestRow[] rows, CancellationToken cancellation)
    {
        if (rows.Length == 0)
            return [];

        var members = await indexed.Snapshot.MembersOfAsync(Array.ConvertAll(rows, row => row.Code), cancellation);
        var byCode = members.OrderBy(member => member.Key.Period).ToLookup(member => member.Enterprise);
        var subjects = new List<StressedSubject>();
        foreach (var row in rows)
        {
            var years = byCode[row.Code]
                .Select(member => YearAfter(row.Enterprise, member.Key.Period, KeptFigures.Of(member), Engine.RiskFiguresOf(member)));
            subjects.Add(new StressedSubject(rule, gauge, [.. years]) { Scored = row });
        }

        return subjects;
    }

    private YearAhead YearAfter(EnterpriseView enterprise, Quarter period, KeptFigures figures, RiskFigures risk)
    {
        var currency = enterprise.Currency ?? Engine.HomeCurrency;
        var subject = new StressSubject(enterprise.Code, enterprise.Name, enterprise.Sector, currency, period, figures, risk)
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

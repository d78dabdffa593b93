using Marten;
using Monitoring.Analysis;
using Monitoring.Analysis.Covenants;
using Monitoring.Analysis.Groups;
using Monitoring.Analysis.Ratings;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Alerting.Cases;
using Monitoring.Platform.Alerting.Covenants;
using Monitoring.Platform.Alerting.Rules;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Groups;
using Monitoring.Platform.Filings.Rounds;
using Monitoring.Platform.Scoring.Groups;
using Monitoring.Platform.Scoring.Snapshots;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Reports.Packs;

/// <summary>Gathers a pack from one snapshot, so that its parts cannot disagree.</summary>
internal sealed class PackReader(GroupReader groups, CovenantReader covenants)
{
    private const int ChartedQuarters = 8;

    private static readonly CovenantState[] WorstFirst =
        [CovenantState.Breached, CovenantState.Untestable, CovenantState.Waived, CovenantState.Near, CovenantState.Met];

    /// <param name="asOf">The instant that the snapshot was opened for, or null if it is of the present.</param>
    public async Task<Answer<BoardPack>> ReadAsync(
        Snapshot snapshot, string group, Quarter period, AsOf? asOf, DateTimeOffset now, CancellationToken cancellation)
    {
        if (await groups.LoadAsync(snapshot, group, cancellation) is not { } loaded)
            return GroupFailures.NoSuchGroup;

        var sheet = loaded.Accounts.WorksheetAt(period);
        if (sheet.Positions.Count == 0)
            return Failure.NotFound("pack-no-members", $"The group has no members in {period}, so there is no pack.");

        var instant = asOf?.Time < now ? asOf.Value.Time : now;
        var consolidation = groups.Consolidate(snapshot, loaded);
        var members = await PackMembers.LoadAsync(snapshot, sheet, asOf, now, cancellation);
        var whole = new PackSubject(Code: null, group);
        var timeline = snapshot.Engine.TimelineOf(consolidation.Enterprise);
        var subjects = members.All.ToDictionary(
            member => new CaseSubject(SubjectKind.Enterprise, member.Subject.Code!), member => member.Subject);
        subjects[new(SubjectKind.Group, group)] = whole;

        var tenant = await snapshot.Session.TenantAsync(cancellation);
        var locks = PeriodLockView.Of(period, await FilingRound.EventsAsync(snapshot.Session, asOf, cancellation));
        return new BoardPack
        {
            TenantName = tenant.Name,
            Group = group,
            Period = period,
            Currency = snapshot.Engine.HomeCurrency,
            AsOf = instant,
            PolicyVersion = snapshot.PolicyVersion,
            Lock = locks.Locked ? locks.History[0] : null,
            Assessment = consolidation.Assess(period),
            YearBefore = consolidation.Assess(period.YearBefore),
            Gaps = sheet.Gaps,
            Caveats = GroupCaveats.Of(loaded.Accounts, sheet),
            Lacking = GroupQuarter.Of(sheet).Lacking,
            Quarters = QuartersOf(consolidation, period),
            Members = members.All,
            MemberTotals = members.Totals,
            MovesInQuarter = MovesSince(period - 1),
            MovesInYear = MovesSince(period.YearBefore),
            Covenants = await CovenantsAsync(snapshot, subjects, period, cancellation),
            Cases = await CasesAsync(snapshot.Session, subjects, asOf, instant, cancellation),
            Rates = RatesOf(sheet, snapshot.Engine),
            Eliminations = EliminationsOf(sheet),
        };

        List<PackMove> MovesSince(Quarter from)
        {
            var own = RatingMove.Between(timeline[from], timeline[period], snapshot.Engine.Rating);
            var ofMembers = members.GradeChangesSince(from);
            return own is null ? ofMembers : [new(whole, own), .. ofMembers];
        }
    }

    /// <summary>They start at the group's first statement among them, and a later quarter without one stays as a gap.</summary>
    private static List<PackQuarter> QuartersOf(Consolidation group, Quarter last)
    {
        PackQuarter QuarterOf(Quarter period) => group.RiskAt(period) is { } risk
            ? new(period, Mark.Of(risk.Verdict), risk[KeyAmount.NetProfit].FiniteOrNull())
            : new(period, Rating: null, NetProfit: null);

        var periods = Enumerable.Range(1, ChartedQuarters).Select(place => last - (ChartedQuarters - place));
        return [.. periods.Select(QuarterOf).SkipWhile(quarter => quarter.Rating is null)];
    }

    private static List<PackRate> RatesOf(GroupWorksheet sheet, Engine engine)
    {
        var currencies = sheet.Positions.Select(position => position.Member.Currency).Except([engine.HomeCurrency]);
        PackRate RateOf(string currency) =>
            new(currency, engine.Rates.For(currency, sheet.Period), engine.Rates.For(currency, sheet.Period.YearBefore));

        return [.. currencies.Order(StringComparer.Ordinal).Select(RateOf)];
    }

    private static List<(EliminationKind, decimal)> EliminationsOf(GroupWorksheet sheet)
    {
        var byKind = sheet.Eliminations.GroupBy(entry => entry.Kind, entry => entry.Amount);
        return [.. byKind.OrderBy(amounts => amounts.Key).Select(amounts => (amounts.Key, amounts.Sum()))];
    }

    private static async Task<List<PackCase>> CasesAsync(
        IQuerySession session, Dictionary<CaseSubject, PackSubject> subjects, AsOf? asOf, DateTimeOffset instant,
        CancellationToken cancellation)
    {
        // A subject keeps its case for good, so the rows of today name every case that it had in the past.
        var cases = await CaseRows.FindAsync(session, new(Subjects: subjects.Keys), cancellation);
        if (asOf is { } past)
        {
            var streams = await CaseStreams.EventsAsync(session, cases.Select(state => state.Id), cancellation);
            cases = [.. streams.Select(stream => CaseStreams.Fold(stream.Key, past.Known(stream))).OfType<Case>()];
        }

        PackCase LineOf(Case state) => new(
            subjects[state.Subject], [.. state.Alerts.OrderByDescending(alert => alert.Severity)], state.OpenedAt, state.Owner?.Name,
            state.Due, state.IsOverdue(instant));

        return
        [
            .. cases.Where(state => state.IsOpen)
                .OrderByDescending(state => state.Alerts.Max(alert => (AlertSeverity?)alert.Severity))
                .ThenByDescending(state => state.Alerts.Count)
                .ThenBy(state => state.Subject.Key, StringComparer.Ordinal)
                .Select(LineOf),
        ];
    }

    private async Task<List<PackCovenant>> CovenantsAsync(
        Snapshot snapshot, Dictionary<CaseSubject, PackSubject> subjects, Quarter period, CancellationToken cancellation)
    {
        bool IsWanted(Covenant covenant) => subjects.ContainsKey(covenant.Borrower) && covenant.Terms.IsTestedIn(period);

        var tested = await covenants.WhereAsync(snapshot, IsWanted, cancellation);
        var lines = tested.Select(each => new PackCovenant(subjects[each.Covenant.Borrower], each.Covenant, each.TestIn(period)!));
        return [.. lines.OrderBy(line => Array.IndexOf(WorstFirst, line.Result.State)).ThenBy(line => line.Result.Headroom)];
    }
}

using Marten;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Scoring.Groups;
using Monitoring.Platform.Scoring.Risks;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Alerting.Cases;

/// <summary>Cases with their money, and what is needed to add that money up.</summary>
internal sealed record FoundCases(List<CaseView> Cases, SubjectRisks Risks);

/// <summary>Reads cases, and joins them with their subjects' names, ratings and money from one snapshot.</summary>
public sealed class CaseReader(IDocumentStore store, ScoreReader scores, RiskReader riskReader, GroupReader groups, TimeProvider clock)
{
    /// <summary>The cases that match, in the filter's order.</summary>
    internal async Task<FoundCases> FindAsync(Caller caller, CaseFilter filter, AsOf? asOf, CancellationToken cancellation)
    {
        await using var snapshot = await scores.OpenAsync(caller.Tenant, asOf, cancellation);
        var cases = asOf is { } instant
            ? await CaseStreams.FoldAllAsync(snapshot.Session, instant, cancellation)
            : await CaseRows.FindAsync(snapshot.Session, filter.ForRows(), cancellation);

        var found = await ViewAsync(snapshot, cases, asOf, cancellation);
        return found with { Cases = filter.Arrange(found.Cases, caller) };
    }

    /// <summary>Null if there is no such case, or there was none at that instant.</summary>
    internal async Task<CaseDetail?> DetailAsync(string tenant, Guid id, AsOf? asOf, CancellationToken cancellation)
    {
        await using var snapshot = await scores.OpenAsync(tenant, asOf, cancellation);
        var streams = await CaseStreams.EventsAsync(snapshot.Session, [id], cancellation);
        var events = (asOf ?? AsOf.Latest).Known(streams[id]).ToList();
        if (CaseStreams.Fold(id, events) is not { } state)
            return null;

        var found = await ViewAsync(snapshot, [state], asOf, cancellation);
        return new(found.Cases[0], events);
    }

    internal async Task<FoundCases> ViewAsync(Snapshot snapshot, IReadOnlyList<Case> cases, AsOf? asOf, CancellationToken cancellation)
    {
        var risks = new SubjectRisks(await riskReader.LatestAsync(snapshot, cancellation), snapshot.Engine);
        var unrated = await UnratedEnterprisesAsync(snapshot, cases, risks, cancellation);

        // Who belongs to the tenant is not kept as events, so it says nothing about the past.
        var owners = asOf is null ? await CaseOwners.AllAsync(store, snapshot.Session.TenantId, cancellation) : null;
        var ownerIds = owners?.Select(owner => owner.Id).ToHashSet();
        var now = clock.GetUtcNow();
        var time = asOf?.Time < now ? asOf.Value.Time : now;

        var views = new List<CaseView>();
        foreach (var state in cases)
        {
            var view = WithSubject(ViewOf(state, ownerIds, time), state.Subject, risks, unrated);
            views.Add(view.Kind == SubjectKind.Group ? await WithGroupsRatingAsync(view, snapshot, cancellation) : view);
        }

        return new(views, risks);
    }

    /// <summary>Its money stays the sum over its members, so that a total of cases can count each of them once.</summary>
    private async Task<CaseView> WithGroupsRatingAsync(CaseView view, Snapshot snapshot, CancellationToken cancellation)
    {
        var group = await groups.FindAsync(snapshot, view.Subject.Id, cancellation);
        if (group?.Enterprise.Ledger.Latest?.Period is not { } period)
            return view;
        return view with { Period = period, Rating = Mark.Of(group.RiskAt(period)!.Value.Verdict) };
    }

    /// <summary>The enterprises whose statements have all been withdrawn. They have no risk, but may still have a name.</summary>
    private static async Task<Dictionary<string, EnterpriseView>> UnratedEnterprisesAsync(
        Snapshot snapshot, IEnumerable<Case> cases, SubjectRisks risks, CancellationToken cancellation)
    {
        var codes = cases
            .Select(state => state.Subject)
            .Where(subject => subject.Kind == SubjectKind.Enterprise && risks.OfEnterprise(subject) is null)
            .Select(subject => subject.Id)
            .ToArray();
        var enterprises = codes.Length == 0 ? [] : await snapshot.EnterprisesAsync(new(codes), cancellation);
        return enterprises.ToDictionary(enterprise => enterprise.Code);
    }

    private static CaseView ViewOf(Case state, HashSet<string>? ownerIds, DateTimeOffset time) => new()
    {
        Id = state.Id,
        Kind = state.Subject.Kind,
        Status = state.IsOpen ? CaseStatus.Open : CaseStatus.Closed,
        Outcome = state.Closure?.Outcome,
        Owner = state.Owner,
        OwnerGone = state.Owner is { } owner && ownerIds?.Contains(owner.Id) == false,
        Due = state.Due,
        Overdue = state.IsOverdue(time),
        MutedUntil = state.IsMuted(time) ? state.MutedUntil : null,
        Alerts = [.. state.Alerts.OrderByDescending(alert => alert.Severity).ThenBy(alert => alert.Rule, StringComparer.Ordinal)],
        LastComment = state.LastComment,
        OpenedAt = state.OpenedAt,
        ClosedAt = state.Closure?.At,
        Version = state.Version,
    };

    private static CaseView WithSubject(CaseView view, CaseSubject subject, SubjectRisks risks, Dictionary<string, EnterpriseView> unrated)
    {
        if (subject.Kind != SubjectKind.Enterprise)
        {
            var total = risks.TotalOf(subject);
            var cell = subject.Kind == SubjectKind.Cell ? CellIds.Read(subject.Id) : null;
            return view with
            {
                Cell = cell,
                Name = cell is null ? null : CellWording.Name(cell),
                Cohort = subject.Kind == SubjectKind.Cohort ? subject.Id : cell?.Sector ?? cell?.Section,
                Group = subject.Kind == SubjectKind.Group ? subject.Id : null,
                MoneyAtRisk = total.MoneyAtRisk,
                Exposure = total.Exposure,
                MembersLeftOut = total.LeftOut,
                LeftOutEnterprises = total.LeftOutEnterprises,
            };
        }

        var risk = risks.OfEnterprise(subject);
        var enterprise = risk?.Enterprise ?? unrated.GetValueOrDefault(subject.Id);
        return view with
        {
            Enterprise = subject.Id,
            Name = enterprise?.Name,
            Sector = enterprise?.Sector,
            Cohort = enterprise?.Cohort,
            Group = enterprise?.Group,
            MoneyAtRisk = risk?.MoneyAtRisk,
            Exposure = risk?.Exposure,
            Period = risk?.Period,
            Rating = risk?.Rating,
            ChanceOfFailure = risk?.ChanceOfFailure,
            Flags = risk?.Row.Flags.Kinds ?? [],
        };
    }
}

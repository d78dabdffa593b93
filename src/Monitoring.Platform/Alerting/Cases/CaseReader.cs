using Marten;
using Monitoring.Analysis;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Caching;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Scoring.Groups;
using Monitoring.Platform.Scoring.Indexes;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Alerting.Cases;

/// <summary>Reads cases, and joins them with their subjects' names, ratings and money from one snapshot.</summary>
public sealed class CaseReader(IDocumentStore store, ScoreIndexCache indexes, GroupReader groups, NodeCache cache, TimeProvider clock)
{
    private readonly CaseHeads heads = new(cache);

    /// <summary>Runs a query on the tenant's cases.</summary>
    /// <param name="onlyOpen">True if the query has no use for closed cases.</param>
    internal Task<T> ListAsync<T>(
        Caller caller, AsOf? asOf, bool onlyOpen, Func<CaseListing, Task<T>> query, CancellationToken cancellation)
    {
        return indexes.ReadAsync(caller.Tenant, asOf, ReadAsync, cancellation);

        async Task<T> ReadAsync(IndexedSnapshot indexed)
        {
            var snapshot = indexed.Snapshot;
            var past = asOf is { } instant ? await CaseStreams.FoldAllAsync(snapshot.Session, instant, cancellation) : null;
            var pastById = past?.ToDictionary(state => state.Id);
            var all = past?.Select(state => new CaseHead(state, changedAt: 0)).ToArray()
                ?? await heads.AllAsync(snapshot.Session, caller, cancellation);

            var risks = await RisksAsync(indexed, cancellation);
            var moment = await MomentAsync(caller.Tenant, asOf, cancellation);
            var listed = new JoinedCases(all, risks, onlyOpen).Listed;
            return await query(new CaseListing(listed, risks, moment, caller, ViewByIdAsync));

            async Task<List<CaseView>> ViewByIdAsync(Guid[] ids)
            {
                var cases = pastById is null
                    ? await CaseRows.FindAsync(snapshot.Session, new(Ids: ids), cancellation)
                    : [.. ids.Select(id => pastById[id])];
                return await ViewAsync(snapshot, cases, risks, moment, cancellation);
            }
        }
    }

    /// <summary>Null if there is no such case, or there was none at that instant.</summary>
    internal Task<CaseDetail?> DetailAsync(string tenant, Guid id, AsOf? asOf, CancellationToken cancellation)
    {
        return indexes.ReadAsync(tenant, asOf, ReadAsync, cancellation);

        async Task<CaseDetail?> ReadAsync(IndexedSnapshot indexed)
        {
            var streams = await CaseStreams.EventsAsync(indexed.Snapshot.Session, [id], cancellation);
            var events = (asOf ?? AsOf.Latest).Known(streams[id]).ToList();
            if (CaseStreams.Fold(id, events) is not { } state)
                return null;

            var risks = await RisksAsync(indexed, cancellation);
            var views = await ViewAsync(indexed.Snapshot, [state], risks, await MomentAsync(tenant, asOf, cancellation), cancellation);
            return new(views[0], events);
        }
    }

    /// <param name="snapshot">Of the present.</param>
    internal async Task<List<CaseView>> ViewAsync(Snapshot snapshot, IReadOnlyList<Case> cases, CancellationToken cancellation)
    {
        var risks = await RisksAsync(await indexes.OfAsync(snapshot, cancellation), cancellation);
        var moment = await MomentAsync(snapshot.Session.TenantId, asOf: null, cancellation);
        return await ViewAsync(snapshot, cases, risks, moment, cancellation);
    }

    private static async Task<SubjectRisks> RisksAsync(IndexedSnapshot indexed, CancellationToken cancellation) =>
        new(await indexed.LatestAsync(upTo: null, cancellation), indexed.Engine);

    private static CaseView ViewOf(Case state, CaseMoment moment) => new()
    {
        Id = state.Id,
        Kind = state.Subject.Kind,
        Status = state.IsOpen ? CaseStatus.Open : CaseStatus.Closed,
        Outcome = state.Closure?.Outcome,
        Owner = state.Owner,
        OwnerGone = moment.IsGone(state.Owner),
        Due = state.Due,
        Overdue = state.IsOverdue(moment.Time),
        MutedUntil = state.IsMuted(moment.Time) ? state.MutedUntil : null,
        Alerts = [.. state.Alerts.OrderByDescending(alert => alert.Severity).ThenBy(alert => alert.Rule, StringComparer.Ordinal)],
        LastComment = state.LastComment,
        OpenedAt = state.OpenedAt,
        ClosedAt = state.Closure?.At,
        Version = state.Version,
    };

    private static CaseView WithSubject(CaseView view, CaseSubject subject, SubjectRisks risks)
    {
        var labels = SubjectLabels.Of(subject, risks.Latest.Index);
        var labelled = view with { Name = labels.Name, Sector = labels.Sector, Cohort = labels.Cohort, Group = labels.Group };
        if (subject.Kind != SubjectKind.Enterprise)
        {
            var total = risks.TotalOf(subject);
            return labelled with
            {
                Cell = subject.Kind == SubjectKind.Cell ? CellIds.Read(subject.Id) : null,
                MoneyAtRisk = total.MoneyAtRisk,
                Exposure = total.Exposure,
                MembersLeftOut = total.LeftOut,
                LeftOutEnterprises = total.LeftOutEnterprises,
            };
        }

        var latest = risks.OfEnterprise(subject);
        return labelled with
        {
            Enterprise = subject.Id,
            MoneyAtRisk = latest?.MoneyAtRisk.FiniteOrNull(),
            Exposure = latest?.Exposure.FiniteOrNull(),
            Period = latest?.Period,
            Rating = latest?.Rating,
            ChanceOfFailure = latest?.Row.RiskFigures.ChanceOfFailure.FiniteOrNull(),
            Flags = latest?.Flags.Kinds ?? [],
        };
    }

    private async Task<CaseMoment> MomentAsync(string tenant, AsOf? asOf, CancellationToken cancellation)
    {
        var owners = asOf is null ? await CaseOwners.AllAsync(store, tenant, cancellation) : null;
        var now = clock.GetUtcNow();
        return new CaseMoment(asOf?.Time < now ? asOf.Value.Time : now, owners?.Select(owner => owner.Id).ToHashSet());
    }

    private async Task<List<CaseView>> ViewAsync(
        Snapshot snapshot, IReadOnlyList<Case> cases, SubjectRisks risks, CaseMoment moment, CancellationToken cancellation)
    {
        var views = new List<CaseView>();
        foreach (var state in cases)
        {
            var view = WithSubject(ViewOf(state, moment), state.Subject, risks);
            views.Add(view.Kind == SubjectKind.Group ? await WithGroupsRatingAsync(view, snapshot, cancellation) : view);
        }

        return views;
    }

    /// <summary>Its money stays the sum over its members, so that a total of cases can count each of them once.</summary>
    private async Task<CaseView> WithGroupsRatingAsync(CaseView view, Snapshot snapshot, CancellationToken cancellation)
    {
        var group = await groups.FindAsync(snapshot, view.Subject.Id, cancellation);
        if (group?.Enterprise.Ledger.Latest?.Period is not { } period)
            return view;
        return view with { Period = period, Rating = Mark.Of(group.RiskAt(period)!.Value.Verdict) };
    }
}

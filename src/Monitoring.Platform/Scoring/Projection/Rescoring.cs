using JasperFx.Events;
using Marten;
using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Currencies;
using Monitoring.Analysis.Reviews;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Filings.Groups;
using Monitoring.Platform.Filings.Rates;
using Monitoring.Platform.Scoring.Configuration;
using Monitoring.Platform.Scoring.ReadModels;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Scoring.Projection;

/// <summary>
/// Brings one tenant's read models up to a batch of events. It first recomputes the enterprises that the batch touches. Then it rescores
/// each cohort and quarter whose members changed, once. It computes from the streams, so a rebuild gives the same result.
/// </summary>
/// <param name="batch">Events of the session's tenant that scores depend on, oldest first. There is at least one.</param>
internal sealed class Rescoring(IDocumentSession session, IEvent[] batch)
{
    // These two bound the memory that rescoring a large tenant takes.
    private const int EnterprisesAtOnce = 2_000;
    private const int MembersAtOnce = 20_000;

    private readonly IEvent? reconfiguration = batch.LastOrDefault(recorded => recorded.Data is TenantEvent);

    private readonly IEvent? ratesChange = batch.LastOrDefault(recorded => recorded.Data is RateEvent);

    private string Tenant => session.TenantId;

    private bool IsReconfigured => reconfiguration is not null;

    /// <summary>A new configuration may rewrite every row, and new rates most. That is too much to queue in memory.</summary>
    private bool WritesInPieces => IsReconfigured || ratesChange is not null;

    /// <summary>A group's event changes no row. It only moves the tenant's position, by which readers of groups go.</summary>
    public static bool DependsOn(IEvent recorded) => recorded.Data is EnterpriseEvent or GroupEvent or TenantEvent or RateEvent;

    /// <param name="events">The next events of the session's tenant, of any stream, oldest first.</param>
    public static async Task ApplyAsync(
        IDocumentSession session, ScoringConfigurations configurations, IEnumerable<IEvent> events, CancellationToken cancellation)
    {
        IEvent[] relevant = [.. events.Where(DependsOn)];
        if (relevant.Length > 0)
            await new Rescoring(session, relevant).RunAsync(configurations, cancellation);
    }

    /// <summary>Reads the tenant's events between two sequence numbers, and applies them. One that cannot be read throws.</summary>
    public static async Task ApplyStoredAsync(
        IDocumentSession session, ScoringConfigurations configurations, long after, long upTo, CancellationToken cancellation)
    {
        while (after < upTo)
        {
            var events = await session.Events.QueryAllRawEvents()
                .Where(recorded => recorded.Sequence > after && recorded.Sequence <= upTo)
                .OrderBy(recorded => recorded.Sequence)
                .Take(ScoringProjection.LargestBatch)
                .ToListAsync(cancellation);
            if (events.Count == 0)
                return;

            await ApplyAsync(session, configurations, events, cancellation);
            after = events[^1].Sequence;
        }
    }

    private async Task RunAsync(ScoringConfigurations configurations, CancellationToken cancellation)
    {
        var before = await TenantRows.FindAsync(session, cancellation);
        var configurationSequence = reconfiguration?.Sequence ?? before?.ConfigurationSequence;

        // The tenant has been deleted, and these events are from a write that was under way. They must not stop the others' scores.
        if (configurationSequence is null)
            return;

        var ratesSequence = ratesChange?.Sequence ?? before?.RatesSequence ?? 0;
        var position = new TenantPosition(configurationSequence.Value, batch[^1].Sequence, ratesSequence);
        var configuration = await configurations.AtAsync(session, position, cancellation);
        var engine = configuration.Engine;

        var newEvents = batch.Where(recorded => recorded.Data is EnterpriseEvent).ToLookup(EnterpriseStreams.CodeOf);
        var affected = newEvents.Select(stream => stream.Key).ToHashSet();
        var affectsAll = IsReconfigured;
        if (ratesChange is not null && before is not null && !IsReconfigured)
        {
            var former = await configurations.AtAsync(session, before, cancellation);
            affected.UnionWith(await new RateEffect(former.Engine.Rates, engine.Rates).EnterprisesAsync(session, cancellation));
            affectsAll = engine.Policy.CohortBySize && await MovesSizesAsync(former.Engine.Rates, engine.Rates, cancellation);
        }

        if (affectsAll)
        {
            var all = await EnterpriseRows.FindAsync(session, new EnterpriseFilter(), cancellation);
            affected.UnionWith(all.Select(enterprise => enterprise.Code));
        }

        var changes = new MemberChanges(everyCohort: affectsAll);
        foreach (var codes in affected.Chunk(EnterprisesAtOnce))
        {
            await RecomputeEnterprisesAsync(codes, newEvents, engine, position.LastSequence, changes, cancellation);
            await FlushMembersAsync(changes, cancellation);
        }
        QueueMembers(changes);

        await RescoreCohortsAsync(changes, engine, position.LastSequence, cancellation);
        TenantRows.Save(session, Tenant, position);
        await session.SaveChangesAsync(cancellation);
    }

    /// <summary>Sizes are measured in euros. A day's new rate falls in a quarter without statements, and so rescores nobody.</summary>
    private async Task<bool> MovesSizesAsync(ExchangeRates before, ExchangeRates after, CancellationToken cancellation)
    {
        var cohorts = await CohortRows.ListAsync(session, cohort: null, period: null, cancellation);
        return cohorts.Select(cohort => cohort.Period).Distinct()
            .Any(period => before.For(SizePolicy.Currency, period).Average != after.For(SizePolicy.Currency, period).Average);
    }

    /// <summary>Queues the enterprises' rows, and adds to <paramref name="changes"/> how their members differ from those stored.</summary>
    private async Task RecomputeEnterprisesAsync(
        string[] codes, ILookup<string, IEvent> newEvents, Engine engine, long lastSequence, MemberChanges changes,
        CancellationToken cancellation)
    {
        // An enterprise that this batch registers has no other events and no stored members, so nothing need be read for it.
        var registeredEarlier = Array.FindAll(codes, code => newEvents[code].FirstOrDefault()?.Version != 1);
        var streams = await EnterpriseStreams.EventsAsync(session, registeredEarlier, cancellation);

        // Events after the batch may be stored already. They are left for their own batch.
        IEnumerable<IEvent> EventsOf(string code) =>
            streams.Contains(code) ? streams[code].Where(recorded => recorded.Sequence <= lastSequence) : newEvents[code];

        var states = Array.ConvertAll(codes, code => EnterpriseStreams.Fold(code, EventsOf(code)));
        EnterpriseRows.Save(session, Tenant, states, engine, lastSequence);

        var storedMembers = await MemberRows.OfEnterprisesAsync(session, registeredEarlier, cancellation);
        var currentMembers = states.SelectMany(state => engine.Prepare(state.ForScoring()));
        changes.Compare(storedMembers, currentMembers);
    }

    private async Task FlushMembersAsync(MemberChanges changes, CancellationToken cancellation)
    {
        if (!WritesInPieces)
            return;

        QueueMembers(changes);
        await session.SaveChangesAsync(cancellation);
        changes.MarkFlushed();
    }

    private void QueueMembers(MemberChanges changes)
    {
        MemberRows.Delete(session, Tenant, changes.Removed);
        MemberRows.Insert(session, Tenant, changes.Added);
    }

    private async Task RescoreCohortsAsync(MemberChanges changes, Engine engine, long lastSequence, CancellationToken cancellation)
    {
        var cohorts = await CohortRows.ListAsync(session, cohort: null, period: null, cancellation);
        var sizes = cohorts.ToDictionary(size => size.Key, size => size.Peers);
        int MembersToRead(CohortKey key) => sizes.GetValueOrDefault(key) + changes.FlushedIn(key);

        foreach (var keys in changes.Cohorts.InBatches(MembersToRead, MembersAtOnce))
        {
            var storedMembers = await MemberRows.OfCohortsAsync(session, keys, cancellation);
            var storedByCohort = storedMembers.ToLookup(member => member.Key);
            foreach (var key in keys)
            {
                var members = changes.AppliedTo(key, storedByCohort[key]);
                if (members.Count > 0)
                    CohortRows.Save(session, Tenant, engine.Score(members), lastSequence);
                else
                    CohortRows.Delete(session, Tenant, key);
            }

            if (WritesInPieces)
                await session.SaveChangesAsync(cancellation);
        }
    }
}

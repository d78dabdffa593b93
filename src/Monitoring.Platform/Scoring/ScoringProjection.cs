using JasperFx.Events;
using Marten;
using Marten.Events.Projections;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Enterprises;
using Monitoring.Platform.Tenants;

namespace Monitoring.Platform.Scoring;

/// <summary>
/// Takes a batch of events, recomputes the enterprises that it touches, then each cohort and quarter whose members changed, once.
/// Its writes commit with its progress. It computes from streams, never from its own earlier results, so a rebuild gives the same.
/// </summary>
internal sealed class ScoringProjection(IServiceProvider services) : IProjection
{
    public const string Name = "scores";

    /// <summary>In events. A cohort is rescored once for each batch that touches it, and a batch is held in memory.</summary>
    public const int LargestBatch = 20_000;

    public async Task ApplyAsync(IDocumentOperations operations, IReadOnlyList<IEvent> events, CancellationToken cancellation)
    {
        // Resolved late: both need the store, which needs this projection.
        var (store, progress) = (services.GetRequiredService<IDocumentStore>(), services.GetRequiredService<ProjectionProgress>());
        try
        {
            foreach (var ofTenant in events.Where(recorded => recorded.Data is EnterpriseEvent or TenantEvent)
                .GroupBy(recorded => recorded.TenantId))
            {
                using var span = PlatformTelemetry.Following("project", ofTenant.Key, ofTenant.Select(recorded => recorded.CausationId));
                await using var session = store.QuerySession(ofTenant.Key);
                if (await Rebuild.GenerationAsync(session, cancellation) is null)
                    throw new InvalidOperationException("Another release has taken over the read models. Upgrade this node.");
                await ApplyAsync(session, operations, [.. ofTenant], cancellation);
            }

            progress.HasFailed = false;
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            progress.HasFailed = true;
            throw;
        }
    }

    /// <summary>Each enterprise as it stood after the batch: later events may already be stored.</summary>
    private static async Task<EnterpriseState[]> StatesAsync(
        IQuerySession session, string[] codes, IEvent[] batch, CancellationToken cancellation)
    {
        var fresh = batch.Where(recorded => recorded.Data is EnterpriseEvent).ToLookup(EnterpriseStreams.CodeOf);
        var older = await EnterpriseStreams.EventsAsync(
            session, codes.Where(code => fresh[code].FirstOrDefault()?.Version != 1), cancellation);
        return Array.ConvertAll(codes, code => EnterpriseStreams.Fold(
            code, older.Contains(code) ? older[code].Where(recorded => recorded.Sequence <= batch[^1].Sequence) : fresh[code]));
    }

    private static async Task RescoreAsync(
        IQuerySession session, IDocumentOperations operations, Engine engine, MemberChanges changes, long sequence,
        CancellationToken cancellation)
    {
        foreach (var keys in changes.Cohorts.Chunk(16))
        {
            // Queued writes are not yet visible, so the batch's members are laid over the stored ones.
            var stored = (await MemberRows.OfCohortsAsync(session, keys, cancellation)).ToLookup(member => member.Key);
            foreach (var key in keys)
            {
                if (changes.MembersOf(key, stored[key]) is [_, ..] members)
                    CohortRows.Save(operations, session.TenantId, engine.Score(members), sequence);
                else
                    CohortRows.Delete(operations, session.TenantId, key);
            }
        }
    }

    private async Task ApplyAsync(IQuerySession session, IDocumentOperations operations, IEvent[] batch, CancellationToken cancellation)
    {
        var newRules = batch.LastOrDefault(recorded => recorded.Data is TenantEvent);

        // A write that was under way when its tenant was deleted must not stop the others' scores.
        if ((newRules?.Sequence ?? (await TenantRows.FindAsync(session, cancellation))?.Rules) is not { } rules)
            return;
        var mark = new ScoredUpTo(rules, batch[^1].Sequence);
        var engine = await services.GetRequiredService<Engines>().AtAsync(session, mark.Rules, cancellation);

        var touched = batch.Where(recorded => recorded.Data is EnterpriseEvent).Select(EnterpriseStreams.CodeOf).ToHashSet();
        if (newRules is not null)
            touched.UnionWith((await EnterpriseRows.FindAsync(session, new(), cancellation)).Select(row => row.Code));

        var registered = batch.Where(recorded => recorded is { Data: EnterpriseEvent, Version: 1 }).Select(EnterpriseStreams.CodeOf)
            .ToHashSet();
        var changes = new MemberChanges(everyCohort: newRules is not null);
        foreach (var codes in touched.Chunk(2_000))
        {
            var states = await StatesAsync(session, codes, batch, cancellation);
            EnterpriseRows.Save(operations, session.TenantId, states, engine, mark.Last);
            string[] known = [.. codes.Where(code => !registered.Contains(code))];
            changes.Compare(
                await MemberRows.OfEnterprisesAsync(session, known, cancellation),
                states.SelectMany(state => engine.Prepare(state.ForScoring())));
        }

        MemberRows.Delete(operations, session.TenantId, changes.Outdated);
        MemberRows.Insert(operations, session.TenantId, changes.Arrivals);
        await RescoreAsync(session, operations, engine, changes, mark.Last, cancellation);
        TenantRows.Save(operations, session.TenantId, mark);
    }
}

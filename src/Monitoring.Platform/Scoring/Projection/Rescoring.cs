using JasperFx.Events;
using Marten;
using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Scoring.Configuration;
using Monitoring.Platform.Scoring.ReadModels;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Scoring.Projection;

/// <summary>
/// Takes a tenant's batch of events, recomputes the enterprises that it touches, then each cohort and quarter whose members changed, once.
/// It computes from streams, never from its own earlier results, so a rebuild gives the same.
/// </summary>
/// <param name="flush">Carries out the queued writes so that the session sees them, if that can be done before the commit.</param>
internal sealed class Rescoring(IQuerySession session, IDocumentOperations operations, Func<CancellationToken, Task>? flush)
{
    private const int EnterprisesAtOnce = 2_000, MembersAtOnce = 20_000;

    private string Tenant => session.TenantId;

    public async Task ApplyAsync(IEvent[] batch, ScoringConfigurations configurations, CancellationToken cancellation)
    {
        var newRules = batch.LastOrDefault(recorded => recorded.Data is TenantEvent);

        // A write that was under way when its tenant was deleted must not stop the others' scores.
        if ((newRules?.Sequence ?? (await TenantRows.FindAsync(session, cancellation))?.Rules) is not { } rules)
            return;
        var mark = new TenantPosition(rules, batch[^1].Sequence);
        var engine = await configurations.AtAsync(session, mark.Rules, cancellation);

        var fresh = batch.Where(recorded => recorded.Data is EnterpriseEvent).ToLookup(EnterpriseStreams.CodeOf);
        var touched = fresh.Select(stream => stream.Key).ToHashSet();
        if (newRules is not null)
            touched.UnionWith((await EnterpriseRows.FindAsync(session, new(), cancellation)).Select(row => row.Code));

        var changes = new MemberChanges(everyCohort: newRules is not null);
        foreach (var codes in touched.Chunk(EnterprisesAtOnce))
        {
            string[] known = [.. codes.Where(code => fresh[code].FirstOrDefault()?.Version != 1)];
            var states = await StatesAsync(codes, known, fresh, mark.Last, cancellation);
            EnterpriseRows.Save(operations, Tenant, states, engine, mark.Last);
            changes.Compare(
                await MemberRows.OfEnterprisesAsync(session, known, cancellation),
                states.SelectMany(state => engine.Prepare(state.ForScoring())));
            if (flush is null)
                continue;
            Queue(changes);
            await flush(cancellation);
            changes.ForgetMembers();
        }

        Queue(changes);
        await ScoreAsync(engine, changes, mark.Last, cancellation);
        TenantRows.Save(operations, Tenant, mark);
    }

    /// <summary>Each enterprise as it stood after the batch: later events may already be stored.</summary>
    /// <param name="known">Those with events before the batch.</param>
    private async Task<EnterpriseState[]> StatesAsync(
        string[] codes, string[] known, ILookup<string, IEvent> fresh, long last, CancellationToken cancellation)
    {
        var older = await EnterpriseStreams.EventsAsync(session, known, cancellation);
        return Array.ConvertAll(codes, code => EnterpriseStreams.Fold(
            code, older.Contains(code) ? older[code].Where(recorded => recorded.Sequence <= last) : fresh[code]));
    }

    private void Queue(MemberChanges changes)
    {
        MemberRows.Delete(operations, Tenant, changes.Outdated);
        MemberRows.Insert(operations, Tenant, changes.Arrivals);
    }

    private async Task ScoreAsync(Engine engine, MemberChanges changes, long sequence, CancellationToken cancellation)
    {
        var sizes = (await CohortRows.ListAsync(session, null, null, cancellation)).ToDictionary(size => size.Key, size => size.Peers);
        foreach (var keys in changes.Cohorts.InBatches(key => sizes.GetValueOrDefault(key) + changes.ForgottenIn(key), MembersAtOnce))
        {
            // Queued writes are not yet visible, so the batch's members are laid over the stored ones.
            var stored = (await MemberRows.OfCohortsAsync(session, keys, cancellation)).ToLookup(member => member.Key);
            foreach (var key in keys)
                Save(key, changes.MembersOf(key, stored[key]));
            await (flush?.Invoke(cancellation) ?? Task.CompletedTask);
        }

        void Save(CohortKey key, List<Member> members)
        {
            if (members.Count > 0)
                CohortRows.Save(operations, Tenant, engine.Score(members), sequence);
            else
                CohortRows.Delete(operations, Tenant, key);
        }
    }
}

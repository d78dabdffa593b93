using Marten;
using Monitoring.Analysis.Messages;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Channels;
using Monitoring.Platform.Alerting.Scans;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Rounds;
using Monitoring.Platform.Operations.Backups.Complete;
using Monitoring.Platform.Scoring.Projection;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Operations.Backups;

/// <summary>
/// Makes a new tenant from a backup, by ordinary appends with the events' own times, so that other tenants go on working.
/// The tenant enters the directory last: until then nobody can use it, and no scan looks at it.
/// </summary>
internal sealed class TenantRestorer(
    IDocumentStore store, ITenantEraser eraser, ProjectionProgress progress, ChannelRegistry channels, TimeProvider clock)
{
    private const int EventsPerBatch = 1_000;
    private const int BytesPerBatch = 16_000_000;

    /// <param name="id">The new tenant's; by default, the one in the backup.</param>
    /// <param name="quiet">Whether every subscription, and all e-mail about filings, is to be turned off.</param>
    public async Task<Answer<RestoredTenant>> RestoreAsync(BackupReader backup, string? id, bool quiet, CancellationToken cancellation)
    {
        if (backup.Check(cancellation) is { } fault)
            return fault;
        var tenant = backup.Tenant! with { Id = id ?? backup.Tenant.Id };
        if (!Identifier.IsValid(tenant.Id))
            return Identifier.Invalid;

        await using var tenantLock = await TenantDirectory.LockAsync(store, tenant.Id, cancellation);
        if (await TenantDirectory.FreeIdAsync(store, eraser, tenant.Id, cancellation) is { } taken)
            return taken;
        var checkpoint = await AppendAsync(tenant.Id, backup, cancellation);
        if (quiet)
            await TurnOffFilingMailAsync(tenant.Id, cancellation);
        await AlertRebuild.RunAsync(store, tenant.Id, cancellation);
        await progress.WaitAsync(tenant.Id, cancellation);

        var notes = new List<UserMessage>();
        await using var session = store.LightweightSession(tenant.Id);
        session.Store(checkpoint with { NextDeadline = clock.GetUtcNow() });
        var key = await TenantDirectory.OpenAsync(
            store, session, tenant, AddKey, cancellation, backup.IsComplete ? AddCarriedAsync : null);
        return new RestoredTenant(key.Id, key.ApiKey, notes.ConvertAll(note => note.Text));

        TenantKey AddKey(IDocumentSession directory, Tenant opened) => TenantDirectory.AddFirstKey(directory, opened, clock);

        async Task AddCarriedAsync(IDocumentSession directory, Tenant opened)
        {
            await session.BeginWriteAsync(cancellation);
            var records = new RestoredRecords(session, opened, channels, clock.GetUtcNow(), quiet, notes);
            await records.AddRowsAsync(backup, cancellation);
            await records.AddDocumentsAsync(backup.OwnDocuments, cancellation);
            await new RestoredAccess(directory, opened, notes).AddAsync(backup.DirectoryDocuments, cancellation);
        }
    }

    private async Task TurnOffFilingMailAsync(string tenant, CancellationToken cancellation)
    {
        await using var session = store.LightweightSession(tenant);
        var round = await FilingRound.LoadAsync(session, cancellation);
        if (!round.SendsMail)
            return;

        var settings = round.Settings with { Reminders = false, ApprovalMail = false };
        session.Events.Append(FilingRound.StreamKey, new FilingSettingsChanged(settings) { By = Caller.Operator.Author });
        await session.SaveChangesAsync(cancellation);
    }

    /// <returns>The checkpoint of the last scan, in the sequence numbers that the events have now been given.</returns>
    private async Task<ScanCheckpoint> AppendAsync(string tenant, BackupReader backup, CancellationToken cancellation)
    {
        await using var session = store.LightweightSession(tenant);
        var checkpoint = new ScanCheckpoint(tenant);
        var streamsInBatch = new HashSet<string>();
        var eventsInBatch = 0;
        var bytesInBatch = 0;
        string? previousStream = null;
        foreach (var (line, data, _, size) in backup.Entries().Where(entry => entry.Table is null))
        {
            if (data is null)
            {
                await CommitAsync();
                var lastSequence = await session.ValueAsync<long>(
                    "select max(seq_id) from monitoring.mt_events where tenant_id = $1", [tenant], cancellation);
                checkpoint = new ScanCheckpoint(tenant, lastSequence, line.Scanned!.Value);
                continue;
            }

            // Marten numbers the events of a batch stream by stream, so a batch that came back to a stream would change their order.
            var stream = line.Stream!;
            var returnsToStream = stream != previousStream && streamsInBatch.Contains(stream);
            if (returnsToStream || eventsInBatch == EventsPerBatch || bytesInBatch > BytesPerBatch)
                await CommitAsync();

            var recorded = session.Events.BuildEvent(data);
            recorded.Timestamp = line.At!.Value.ToUniversalTime();
            session.Events.Append(stream, recorded);
            streamsInBatch.Add(stream);
            eventsInBatch++;
            bytesInBatch += size;
            previousStream = stream;
        }

        await CommitAsync();
        return checkpoint;

        async Task CommitAsync()
        {
            await session.SaveChangesAsync(cancellation);
            streamsInBatch.Clear();
            eventsInBatch = 0;
            bytesInBatch = 0;
        }
    }
}

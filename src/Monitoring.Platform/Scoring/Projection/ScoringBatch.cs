using JasperFx.Events;
using JasperFx.Events.Projections;
using Marten;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Core.Telemetry;
using Monitoring.Platform.Scoring.Configuration;
using Monitoring.Platform.Scoring.ReadModels;
using Npgsql;
using SessionOptions = Marten.Services.SessionOptions;

namespace Monitoring.Platform.Scoring.Projection;

/// <summary>
/// Scores one range of events, tenant by tenant, inside the transaction that moves the projection's progress. A tenant whose events
/// fail is rolled back to its savepoint and set aside in that same transaction, so no reader sees its old scores as current.
/// </summary>
internal sealed class ScoringBatch(
    EventRange range, RebuildFence fence, IDocumentStore store, ScoringConfigurations configurations, TenantFaults faults,
    ProjectionProgress progress) : ITransactionParticipant
{
    private const string Savepoint = "tenant";

    private const string SelectIncomplete =
        "select distinct tenant_id from monitoring.mt_events where seq_id > $1 and seq_id <= $2 and seq_id not in (select unnest($3))";

    public async Task BeforeCommitAsync(NpgsqlConnection connection, NpgsqlTransaction transaction, CancellationToken token)
    {
        try
        {
            await ScoreAsync(transaction, token);
        }
        catch (Exception error) when (!token.IsCancellationRequested && !error.IsOutage())
        {
            // The batch will fail again, so health checks and waiting requests can say so without sitting out their timeout.
            progress.NoteFailure(fence);
            throw;
        }
    }

    private async Task ScoreAsync(NpgsqlTransaction transaction, CancellationToken cancellation)
    {
        await using var database = SessionIn(transaction, Databases.Main);

        // A deferred constraint would fail at the commit, where nothing says which tenant broke it.
        await database.RunAsync("set constraints all immediate", [], cancellation);

        var setAside = await SetAsideRows.AllAsync(database, cancellation);
        var incomplete = await TenantsWithUnreadEventsAsync(database, cancellation);
        var byTenant = range.Events.Where(Rescoring.DependsOn).ToLookup(recorded => recorded.TenantId);
        foreach (var tenant in byTenant.Select(events => events.Key).Union(incomplete).Except(setAside.Keys))
        {
            using var span = PlatformTelemetry.Following("project", tenant, byTenant[tenant].Select(recorded => recorded.CausationId));
            await ScoreOrSetAsideAsync(transaction, tenant, incomplete.Contains(tenant) ? null : byTenant[tenant], cancellation);
        }
    }

    /// <summary>
    /// Marten leaves out of a range the events that it cannot read. If those fill a whole batch, it leaves out the sound events after
    /// them too. So the events of these tenants are read again, which either gives them all or throws.
    /// </summary>
    private async Task<List<string>> TenantsWithUnreadEventsAsync(IQuerySession database, CancellationToken cancellation)
    {
        if (range.Events.Count == range.SequenceCeiling - range.SequenceFloor)
            return [];

        long[] read = [.. range.Events.Select(recorded => recorded.Sequence)];
        return await database.RowsAsync(
            SelectIncomplete, [range.SequenceFloor, range.SequenceCeiling, read], row => row.GetString(0), cancellation);
    }

    /// <param name="events">Null if they must be read again.</param>
    private async Task ScoreOrSetAsideAsync(
        NpgsqlTransaction transaction, string tenant, IEnumerable<IEvent>? events, CancellationToken cancellation)
    {
        await transaction.SaveAsync(Savepoint, cancellation);
        try
        {
            await using var session = SessionIn(transaction, tenant);
            if (events is null)
                await Rescoring.ApplyStoredAsync(session, configurations, range.SequenceFloor, range.SequenceCeiling, cancellation);
            else
                await Rescoring.ApplyAsync(session, configurations, events, cancellation);
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested && TenantFault.Of(error) is { } fault)
        {
            await transaction.RollbackAsync(Savepoint, cancellation);
            await using var session = SessionIn(transaction, tenant);
            await faults.SetAsideAsync(session, fault, cancellation);
        }
        await transaction.ReleaseAsync(Savepoint, cancellation);
    }

    /// <summary>It works in the batch's own database, even if this node's settings are outdated and place the tenant in another.</summary>
    private IDocumentSession SessionIn(NpgsqlTransaction transaction, string tenant)
    {
        var options = SessionOptions.ForTransaction(transaction);
        options.TenantId = tenant;
        return store.LightweightSession(options);
    }
}

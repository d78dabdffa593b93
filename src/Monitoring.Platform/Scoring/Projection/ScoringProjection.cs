using JasperFx.Events;
using Marten;
using Marten.Events.Projections;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Core.Telemetry;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Filings.Imports;
using Monitoring.Platform.Scoring.Configuration;
using Monitoring.Platform.Tenancy.Tenants;
using Npgsql;
using SessionOptions = Marten.Services.SessionOptions;

namespace Monitoring.Platform.Scoring.Projection;

/// <summary>
/// Marten's asynchronous projection calls this with each batch of events. It hands each tenant's share to a <see cref="Rescoring"/>,
/// whose writes commit in one transaction with the projection's progress.
/// </summary>
internal sealed class ScoringProjection(IServiceProvider services) : IProjection
{
    public const string Name = "scores";

    /// <summary>In events. A larger batch rescores each cohort less often, but the batch is held in memory.</summary>
    public const int LargestBatch = ImportThrottle.LeadWhenAlone / 2;

    // Services are resolved late, because the store cannot be built without this projection.
    private IDocumentStore Store => services.GetRequiredService<IDocumentStore>();

    public async Task ApplyAsync(IDocumentOperations operations, IReadOnlyList<IEvent> events, CancellationToken cancellation)
    {
        var byTenant = events
            .Where(recorded => recorded.Data is EnterpriseEvent or TenantEvent)
            .GroupBy(recorded => recorded.TenantId);
        foreach (var tenantsEvents in byTenant)
            await ApplyToTenantAsync(operations, [.. tenantsEvents], cancellation);
    }

    private async Task ApplyToTenantAsync(IDocumentOperations operations, IEvent[] batch, CancellationToken cancellation)
    {
        // This reads the batch's own database. This node's settings may be outdated, and place the tenant in another.
        var options = SessionOptions.ForDatabase(batch[0].TenantId, operations.Database);
        await using var session = Store.QuerySession(options);

        var transaction = (ITransactionParticipantRegistrar)operations;
        var fence = await RebuildFence.ReadAsync(session, cancellation);
        transaction.AddTransactionParticipant(fence);

        if (batch.Any(recorded => recorded.Data is TenantEvent))
            transaction.AddTransactionParticipant(new WholeTenantRescoring(this, batch, fence));
        else
            await RescoreAsync(new Rescoring(session, operations, flush: null), batch, fence, cancellation);
    }

    private async Task RescoreAsync(Rescoring rescoring, IEvent[] batch, RebuildFence fence, CancellationToken cancellation)
    {
        var causes = batch.Select(recorded => recorded.CausationId);
        using var span = PlatformTelemetry.Following("project", batch[0].TenantId, causes);
        try
        {
            await rescoring.ApplyAsync(batch, services.GetRequiredService<ScoringConfigurations>(), cancellation);
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested && !error.IsOutage())
        {
            // The batch will fail again, so health checks and waiting requests can say so without sitting out their timeout.
            services.GetRequiredService<ProjectionProgress>().NoteFailure(fence);
            throw;
        }
    }

    /// <summary>
    /// A new configuration may rewrite every row of the tenant, which is too much to queue in memory. So this runs inside the batch's
    /// transaction, just before the commit, and writes as it goes.
    /// </summary>
    private sealed class WholeTenantRescoring(ScoringProjection projection, IEvent[] batch, RebuildFence fence) : ITransactionParticipant
    {
        public async Task BeforeCommitAsync(NpgsqlConnection connection, NpgsqlTransaction transaction, CancellationToken token)
        {
            var options = SessionOptions.ForTransaction(transaction);
            options.TenantId = batch[0].TenantId;
            await using var session = projection.Store.LightweightSession(options);

            var rescoring = new Rescoring(session, session, flush: session.SaveChangesAsync);
            await projection.RescoreAsync(rescoring, batch, fence, token);
            await session.SaveChangesAsync(token);
        }
    }
}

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
/// Hands each tenant's share of a batch of events to a <see cref="Rescoring"/>, whose writes commit with the projection's progress.
/// </summary>
internal sealed class ScoringProjection(IServiceProvider services) : IProjection
{
    public const string Name = "scores";

    /// <summary>In events. A cohort is rescored once for each batch that touches it, and a batch is held in memory.</summary>
    public const int LargestBatch = ImportThrottle.LeadWhenAlone / 2;

    // Resolved late: the store needs this projection.
    private IDocumentStore Store => services.GetRequiredService<IDocumentStore>();

    public async Task ApplyAsync(IDocumentOperations operations, IReadOnlyList<IEvent> events, CancellationToken cancellation)
    {
        var batches = events.Where(recorded => recorded.Data is EnterpriseEvent or TenantEvent).GroupBy(recorded => recorded.TenantId);
        foreach (IEvent[] batch in batches.Select(Enumerable.ToArray))
        {
            // The batch's own database: this node's settings may be outdated, and place the tenant in another.
            await using var session = Store.QuerySession(SessionOptions.ForDatabase(batch[0].TenantId, operations.Database));
            var (fence, commit) = (await RebuildFence.ReadAsync(session, cancellation), (ITransactionParticipantRegistrar)operations);
            commit.AddTransactionParticipant(fence);
            if (batch.Any(recorded => recorded.Data is TenantEvent))
                commit.AddTransactionParticipant(new WholeTenant(this, batch, fence));
            else
                await ApplyAsync(batch, fence, new(session, operations, flush: null), cancellation);
        }
    }

    private async Task ApplyAsync(IEvent[] batch, RebuildFence fence, Rescoring rescoring, CancellationToken cancellation)
    {
        using var span = PlatformTelemetry.Following("project", batch[0].TenantId, batch.Select(recorded => recorded.CausationId));
        try
        {
            await rescoring.ApplyAsync(batch, services.GetRequiredService<ScoringConfigurations>(), cancellation);
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested && !error.IsOutage())
        {
            services.GetRequiredService<ProjectionProgress>().NoteFailure(fence);
            throw;
        }
    }

    /// <summary>New rules may rewrite every member, which is too much to queue, so this writes within the batch's transaction.</summary>
    private sealed class WholeTenant(ScoringProjection projection, IEvent[] batch, RebuildFence fence) : ITransactionParticipant
    {
        public async Task BeforeCommitAsync(NpgsqlConnection connection, NpgsqlTransaction transaction, CancellationToken token)
        {
            var options = SessionOptions.ForTransaction(transaction);
            options.TenantId = batch[0].TenantId;
            await using var session = projection.Store.LightweightSession(options);
            await projection.ApplyAsync(batch, fence, new(session, session, session.SaveChangesAsync), token);
            await session.SaveChangesAsync(token);
        }
    }
}

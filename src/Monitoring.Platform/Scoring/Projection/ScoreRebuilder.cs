using Marten;
using Monitoring.Platform.Scoring.ReadModels;

namespace Monitoring.Platform.Scoring.Projection;

/// <summary>Has a tenant's scores made again from its events, as a new edition beside the one in force.</summary>
public sealed class ScoreRebuilder(IDocumentStore store, IServiceProvider services)
{
    /// <summary>
    /// Returns once the request is stored, and any node may carry it out. It replaces a build that is under way. If the new edition comes
    /// into force, the tenant is no longer set aside.
    /// </summary>
    internal async Task StartAsync(string tenant, CancellationToken cancellation)
    {
        var database = store.Options.Tenancy.GetTenant(tenant).Database;
        await using (var transaction = await ScoringTransaction.BeginAsync(store, database, tenant, cancellation))
        {
            var session = transaction.Session;
            await ScoringTransaction.LockAsync(session, Lane.Building, cancellation);

            // A tenant without a row is so new that its first edition is still to come.
            if (await DueRows.FindAsync(session, cancellation) is not { } due)
                return;

            await EditionRows.AbandonBuildAsync(session, cancellation);
            await EditionRows.BeginAsync(session, due.Last, cancellation);
            await transaction.CommitAsync(cancellation);
        }

        // Another node's sweep finds the edition within a second.
        await using var reader = store.QuerySession(tenant);
        if (!await services.GetRequiredService<ScoringAgents>().IsElsewhereAsync(reader, cancellation))
            services.GetRequiredService<ScoringWorkers>().Wake(database, tenant, Lane.Building);
    }
}

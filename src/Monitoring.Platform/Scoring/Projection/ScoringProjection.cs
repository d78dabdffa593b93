using JasperFx.Events.Daemon;
using JasperFx.Events.Projections;
using Marten;
using Marten.Storage;
using Marten.Subscriptions;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Scoring.ReadModels;
using Monitoring.Platform.Tenancy.Tenants;
using SessionOptions = Marten.Services.SessionOptions;

namespace Monitoring.Platform.Scoring.Projection;

/// <summary>
/// Marten calls this, on one node for each database, whenever the mark rises below which no event can still be committed. It dispatches
/// the events up to that mark, and wakes this node's workers for their tenants. It scores nothing itself, so it never falls behind.
/// </summary>
internal sealed class ScoringProjection : SubscriptionBase
{
    /// <summary>Release 0.1.0 has "scores". Its nodes must keep their own progress during an upgrade.</summary>
    public const string StoredName = "dispatch";

    // Services are resolved late, because the store cannot be built without this projection.
    private readonly IServiceProvider services;

    public ScoringProjection(IServiceProvider services)
    {
        this.services = services;
        Name = StoredName;

        // Only the ends of Marten's ranges are wanted. It cannot be told to load no events, so it is given the rarest kind.
        IncludeType<TenantCreated>();
    }

    public override async Task<IChangeListener> ProcessEventsAsync(
        EventRange page, ISubscriptionController controller, IDocumentOperations operations, CancellationToken cancellationToken)
    {
        var store = services.GetRequiredService<IDocumentStore>();
        var workers = services.GetRequiredService<ScoringWorkers>();
        IMartenDatabase database = operations.Database;

        await using var session = store.QuerySession(SessionOptions.ForDatabase(Databases.Main, database));
        var tenants = await DueRows.DispatchAsync(session, page.SequenceCeiling, cancellationToken);
        if (tenants.Count == 0 || await services.GetRequiredService<ScoringAgents>().IsElsewhereAsync(session, cancellationToken))
            return NullChangeListener.Instance;

        foreach (var tenant in tenants)
            workers.Wake(database, tenant, Lane.Updating);
        return NullChangeListener.Instance;
    }
}

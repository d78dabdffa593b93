using JasperFx.Events.Daemon;
using JasperFx.Events.Projections;
using Marten;
using Marten.Subscriptions;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Imports;
using SessionOptions = Marten.Services.SessionOptions;

namespace Monitoring.Platform.Scoring.Projection;

/// <summary>
/// Marten calls this with each range of events, and the <see cref="ScoringBatch"/> commits in one transaction with the progress. To Marten
/// it is a subscription, because only a subscription learns the bounds of the range, and is called when none of its events could be read.
/// </summary>
internal sealed class ScoringProjection : SubscriptionBase
{
    public const string StoredName = "scores";

    /// <summary>In events. A larger batch rescores each cohort less often, but the batch is held in memory.</summary>
    public const int LargestBatch = ImportThrottle.LeadWhenAlone / 2;

    // Services are resolved late, because the store cannot be built without this projection.
    private readonly IServiceProvider services;

    public ScoringProjection(IServiceProvider services)
    {
        this.services = services;
        Name = StoredName;
        Options.BatchSize = LargestBatch;

        // If Marten loaded ahead, it would make a batch of every commit, and each would rescore its cohort. With this, a batch
        // is everything that came while the batch before it ran.
        Options.MaximumHopperSize = 1;
    }

    public override async Task<IChangeListener> ProcessEventsAsync(
        EventRange page, ISubscriptionController controller, IDocumentOperations operations, CancellationToken cancellationToken)
    {
        var store = services.GetRequiredService<IDocumentStore>();
        await using var session = store.QuerySession(SessionOptions.ForDatabase(Databases.Main, operations.Database));
        var fence = await RebuildFence.ReadAsync(session, cancellationToken);

        var transaction = (ITransactionParticipantRegistrar)operations;
        transaction.AddTransactionParticipant(fence);
        transaction.AddTransactionParticipant(ActivatorUtilities.CreateInstance<ScoringBatch>(services, page, fence));
        return NullChangeListener.Instance;
    }
}

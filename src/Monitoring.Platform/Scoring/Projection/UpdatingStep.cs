using System.Diagnostics;
using Marten;
using Monitoring.Platform.Core.Caching;
using Monitoring.Platform.Core.Telemetry;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Filings.Statements;
using Monitoring.Platform.Scoring.Configuration;
using Monitoring.Platform.Scoring.Editions;
using Monitoring.Platform.Scoring.ReadModels;

namespace Monitoring.Platform.Scoring.Projection;

/// <summary>Applies a tenant's new events to its edition in force.</summary>
internal sealed class UpdatingStep(
    ScoringConfigurations configurations, NodeCache cache, FreshStreams fresh, FilingActivity activity, ProjectionProgress progress,
    PlatformCounters counters) : IScoringStep
{
    /// <summary>The most events that a quick step reads, counting the earlier events of the enterprises that it recomputes.</summary>
    public const int MostQuickEvents = 2_000;

    /// <summary>A bulk step applies at least this many events, if so many come, before it rescores their cohorts.</summary>
    private const int FewestBulkEvents = 20_000;

    private static readonly TimeSpan LongestBulkStep = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan LongestWaitForImport = TimeSpan.FromSeconds(1);

    public async Task<StepResult> RunAsync(ScoringTransaction transaction, ScoringSlots? bulk, CancellationToken cancellation)
    {
        var session = transaction.Session;
        if (await DueRows.FindAsync(session, cancellation) is not { } due)
            return StepResult.Done;
        if (await SetAsideRows.FindAsync(session, cancellation) is not null)
            return StepResult.Done;
        if (await EditionRows.ShownAsync(session, cancellation) is not { State: EditionState.InForce } edition)
            return StepResult.WaitForOtherLane;
        if (edition.Position.LastSequence >= due.Last)
            return StepResult.Done;
        if (bulk is null && activity.IsImporting(session.TenantId))
            return StepResult.TooLarge;

        var events = await NextEventsAsync(session, edition, due, cancellation);
        if (bulk is null && events.Streams.Sum(stream => stream.Events) > MostQuickEvents)
            return StepResult.TooLarge;

        var blocks = bulk is null ? new BlockCache(cache, session.TenantId) : null;
        var applier = new EventApplier(session, edition, configurations, fresh, blocks);
        var isApplied = await applier.TryApplyAsync(events, cancellation);
        if (isApplied && bulk is not null)
            isApplied = await ApplyMoreAsync(session, applier, bulk, cancellation);
        await applier.FinishAsync(cancellation);

        var updated = isApplied ? applier.Edition : applier.Edition with { State = EditionState.Outdated };
        if (!await EditionRows.TrySaveAsync(session, updated, cancellation))
            return StepResult.More;

        await transaction.CommitAsync(cancellation);
        counters.ScoredEvents.Add(applier.EventsApplied);
        if (!isApplied)
            return StepResult.WaitForOtherLane;
        return updated.Position.LastSequence >= due.Last && bulk is null ? StepResult.Done : StepResult.More;
    }

    private static Task<NewEvents> NextEventsAsync(IQuerySession session, Edition edition, Due due, CancellationToken cancellation) =>
        NewEvents.ReadAsync(session, due.Past(edition.Position.LastSequence), due.Last, EventApplier.EventsAtOnce, cancellation);

    /// <summary>
    /// Rescoring a cohort costs as much as it has members, however few are new. So a step goes on until it has applied about as many
    /// events as it will rescore members. That keeps an import's time in proportion to its size.
    /// </summary>
    private static bool IsWorthRescoring(EventApplier applier) =>
        applier.EventsApplied >= FewestBulkEvents && applier.MembersToRescore <= applier.EventsApplied * 1.5;

    /// <returns>False if it met events that cannot be applied in place.</returns>
    private async Task<bool> ApplyMoreAsync(IQuerySession session, EventApplier applier, ScoringSlots bulk, CancellationToken cancellation)
    {
        var sinceStart = Stopwatch.StartNew();
        var sinceLastEvents = Stopwatch.StartNew();
        while (!IsWorthRescoring(applier) && !bulk.IsWanted && sinceStart.Elapsed < LongestBulkStep)
        {
            var due = await DueRows.FindAsync(session, cancellation);
            if (due?.Last > applier.Edition.Position.LastSequence)
            {
                if (!await applier.TryApplyAsync(await NextEventsAsync(session, applier.Edition, due, cancellation), cancellation))
                    return false;
                sinceLastEvents.Restart();
                continue;
            }

            var expectsMore = activity.IsImporting(session.TenantId) && sinceLastEvents.Elapsed < LongestWaitForImport;
            if (!expectsMore || progress.IsAwaited(session.TenantId) || activity.HasFiledLately(session.TenantId))
                break;
            await Task.Delay(20, cancellation);
        }
        return true;
    }
}

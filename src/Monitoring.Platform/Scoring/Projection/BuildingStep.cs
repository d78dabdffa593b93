using Marten;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Core.Telemetry;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Scoring.Configuration;
using Monitoring.Platform.Scoring.Editions;
using Monitoring.Platform.Scoring.ReadModels;

namespace Monitoring.Platform.Scoring.Projection;

/// <summary>
/// Builds a tenant's next edition a piece at a time, and puts it in force. When there is none to build, it deletes a retired one.
/// </summary>
internal sealed class BuildingStep(ScoringConfigurations configurations, FreshStreams fresh, PlatformCounters counters) : IScoringStep
{
    private const int StreamsAtOnce = 5_000;

    /// <summary>More than an update takes at once, since these belong to every cohort, and each cohort's share becomes a block.</summary>
    private const int EventsAtOnce = 15_000;

    private const string SelectStreams = $"""
        select id, version::integer from monitoring.mt_streams
        where tenant_id = $1 and id > $2 and starts_with(id, '{EnterpriseStreams.Prefix}') order by id limit $3
        """;

    private const string SelectIsLarge =
        "select coalesce(sum(version), 0) > $2 from (select version from monitoring.mt_streams where tenant_id = $1 limit $2 + 1) streams";

    public async Task<StepResult> RunAsync(ScoringTransaction transaction, ScoringSlots? bulk, CancellationToken cancellation)
    {
        var session = transaction.Session;
        var editions = await EditionRows.AllAsync(session, cancellation);
        var next = editions.Find(edition => edition.IsBeingBuilt);
        var retired = editions.Find(edition => edition.State == EditionState.Retired);
        var unserved = next is null ? await UnservedDueAsync(session, editions, cancellation) : null;
        if (next is null && retired is null && unserved is null)
            return StepResult.Done;
        if (bulk is null && await session.ValueAsync<bool>(SelectIsLarge, [session.TenantId, UpdatingStep.MostQuickEvents], cancellation))
            return StepResult.TooLarge;

        if (unserved is not null)
            next = await EditionRows.BeginAsync(session, unserved.Last, cancellation);
        if (next is not null)
            return await BuildAsync(transaction, next, cancellation);

        // No edition could be begun, so the tenant has been deleted, and its events were from a write that was under way.
        if (unserved is not null)
            await DueRows.DeleteAsync(session, unserved, cancellation);
        if (retired is not null)
            await EditionRows.DeletePieceAsync(session, retired, cancellation);
        await transaction.CommitAsync(cancellation);
        return StepResult.More;
    }

    /// <summary>The tenant's due events, if only a new edition can reflect them. A tenant that is set aside gets none unasked.</summary>
    private static async Task<Due?> UnservedDueAsync(IQuerySession session, List<Edition> editions, CancellationToken cancellation)
    {
        if (editions.Exists(edition => edition.State == EditionState.InForce))
            return null;
        return await SetAsideRows.FindAsync(session, cancellation) is null ? await DueRows.FindAsync(session, cancellation) : null;
    }

    /// <returns>True if every cohort now has its scores.</returns>
    private static async Task<bool> ScoreCohortsAsync(
        IQuerySession session, Edition edition, MemberBasis basis, CancellationToken cancellation)
    {
        const int BatchesInStep = 5;
        var unscored = await MemberRows.UnscoredAsync(session, edition.Key, cancellation);
        var batches = unscored.InBatches(cohort => cohort.Peers, Rescoring.MembersAtOnce).ToList();
        var rescoring = new Rescoring(session, edition.Key, cache: null);
        foreach (var cohorts in batches.Take(BatchesInStep))
            await rescoring.ScoreAsync(cohorts.ConvertAll(cohort => cohort.Key), basis, cancellation);
        return batches.Count <= BatchesInStep;
    }

    private async Task<StepResult> BuildAsync(ScoringTransaction transaction, Edition edition, CancellationToken cancellation)
    {
        var session = transaction.Session;
        var configuration = await configurations.AtAsync(session, edition.Position, cancellation);
        var basis = new MemberBasis(edition.Position.LastSequence, configuration.Engine);

        if (edition.State == EditionState.Reading)
            edition = await ReadStreamsAsync(session, edition, basis, cancellation);
        if (edition.State == EditionState.Scoring && await ScoreCohortsAsync(session, edition, basis, cancellation))
            edition = await OvertakeAsync(session, edition, cancellation);
        if (!await EditionRows.TrySaveAsync(session, edition, cancellation))
            return StepResult.More;

        await transaction.CommitAsync(cancellation);
        return edition.IsShown ? StepResult.WakeOtherLane : StepResult.More;
    }

    private async Task<Edition> ReadStreamsAsync(IQuerySession session, Edition edition, MemberBasis basis, CancellationToken cancellation)
    {
        var listed = await session.RowsAsync(
            SelectStreams, [session.TenantId, edition.Cursor, StreamsAtOnce], row => new StreamSize(row.GetString(0), row.GetInt32(1)),
            cancellation);
        var streams = listed.InBatches(stream => stream.Events, EventsAtOnce).FirstOrDefault([]);

        var events = await Streams.ReadAsync(session, [.. streams.Select(stream => stream.Key)], cancellation);
        var rescoring = new Rescoring(session, edition.Key, cache: null);
        await rescoring.RecomputeAsync(events.ToLookup(EnterpriseStreams.CodeOf), before: null, basis, cancellation);
        counters.ScoredEvents.Add(streams.Sum(stream => stream.Events));

        var hasMore = streams.Count < listed.Count || listed.Count == StreamsAtOnce;
        return hasMore ? edition with { Cursor = streams[^1].Key } : edition with { State = EditionState.Scoring, Cursor = "" };
    }

    /// <summary>
    /// Applies some of the events that the edition in force has taken in meanwhile, and switches once it has them all, so that scores
    /// never go back in time.
    /// </summary>
    private async Task<Edition> OvertakeAsync(IQuerySession session, Edition edition, CancellationToken cancellation)
    {
        await ScoringTransaction.LockAsync(session, Lane.Updating, cancellation);
        var shown = await EditionRows.ShownAsync(session, cancellation);
        var target = shown?.Position.LastSequence ?? 0;
        if (edition.Position.LastSequence < target)
        {
            var events = await NewEvents.ReadAsync(session, edition.Position.LastSequence, target, EventsAtOnce, cancellation);
            var applier = new EventApplier(session, edition, configurations, fresh, cache: null);
            if (!await applier.TryApplyAsync(events, cancellation))
            {
                await EditionRows.BeginAsync(session, target, cancellation);
                return edition with { State = EditionState.Retired };
            }

            await applier.FinishAsync(cancellation);
            edition = applier.Edition;
        }
        if (edition.Position.LastSequence < target)
            return edition;

        if (shown is not null)
            await EditionRows.TrySaveAsync(session, shown with { State = EditionState.Retired }, cancellation);
        await SetAsideRows.DeleteAsync(session, cancellation);
        return edition with { State = EditionState.InForce };
    }
}

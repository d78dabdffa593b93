using Marten;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Scoring.ReadModels;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Filings.Outcomes;

public sealed record OutcomeView(string Enterprise, string? Name, DateOnly FailedOn, string? Comment, DateTimeOffset RecordedAt, Author By)
{
    /// <summary>Null if it has not failed.</summary>
    internal static OutcomeView? Of(EnterpriseState state) => state.Failure is { Data: FailureRecorded failure } recorded
        ? new(state.Code, state.Name, failure.FailedOn, failure.Comment, AsOf.Of(recorded).Time, failure.By)
        : null;
}

public static class OutcomeQueries
{
    internal static Failure NoFailure { get; } = Failure.NotFound("No failure is recorded for such an enterprise.");

    /// <summary>By code.</summary>
    public static async Task<Page<OutcomeView>> ListAsync(
        [AsParameters] Paging paging, Caller caller, ScoreReader scores, CancellationToken cancellation)
    {
        await scores.CatchUpAsync(caller.Tenant, cancellation);
        await using var snapshot = await scores.OpenAsync(caller.Tenant, cancellation);
        var filter = new EnterpriseFilter(caller.Enterprises) { HasFailed = true };
        var rows = await EnterpriseRows.FindAsync(snapshot.Session, filter, cancellation, paging.After<string>(), paging.Size + 1);
        var events = await EnterpriseStreams.EventsAsync(snapshot.Session, rows.Select(row => row.Code), cancellation);
        return paging.Of(
            rows.ConvertAll(row => OutcomeView.Of(
                EnterpriseStreams.Fold(row.Code, events[row.Code].Where(recorded => recorded.Sequence <= snapshot.Sequence)))!),
            view => view.Enterprise);
    }

    public static async Task<Answer<OutcomeView>> GetAsync(string code, Caller caller, IDocumentStore store, CancellationToken cancellation)
    {
        await using var session = store.QuerySession(caller.Tenant);
        return caller.MaySee(code) && OutcomeView.Of(await EnterpriseStreams.LoadAsync(session, code, cancellation)) is { } view
            ? view
            : NoFailure;
    }
}

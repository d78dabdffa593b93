using Marten;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Enterprises;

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
    internal static Failure NoFailure { get; } = Failure.NotFound("no-failure-recorded", "No failure is recorded for such an enterprise.");

    public static async Task<Answer<OutcomeView>> GetAsync(
        string code, Requires<Can.Read> access, IDocumentStore store, CancellationToken cancellation)
    {
        var caller = access.Check();
        if (!caller.MaySee(code))
            return NoFailure;

        await using var session = store.QuerySession(caller.Tenant);
        var state = await EnterpriseStreams.LoadAsync(session, code, cancellation);
        return OutcomeView.Of(state) is { } view ? view : NoFailure;
    }
}

using Marten;
using Monitoring.Analysis;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Filings.Enterprises;

namespace Monitoring.Platform.Filings.Outcomes;

/// <param name="FailedOn">The day of the bankruptcy, default, or whatever the tenant counts as failure.</param>
public sealed record RecordFailure(DateOnly? FailedOn, string? Comment = null)
{
    /// <param name="wait">Answer only when lists and backtests reflect it.</param>
    public static async Task<Answer<OutcomeView>> HandleAsync(
        string code, RecordFailure command, Requires<Can.Analyse> access, IDocumentStore store,
        IScoringProgress progress, TimeProvider clock, CancellationToken cancellation, bool wait = false)
    {
        var caller = access.Check();
        if (command.FailedOn is not { Year: > Quarter.MinYear } day)
            return Failure.Invalid("failed_on", "failed-on-missing", "failed_on must be given, as a date such as 2024-03-31.");
        if (day > DateOnly.FromDateTime(clock.GetUtcNow().UtcDateTime))
            return Failure.Invalid("failed_on", "failed-on-in-future", "failed_on is in the future.");
        if (Labels.CheckLength("comment", command.Comment) is { } tooLong)
            return Failure.Invalid([tooLong]);

        EnterpriseState state;
        await using (var writer = await EnterpriseWriter.BeginAsync(store, caller.Tenant, [code], cancellation))
        {
            state = writer.StateOf(code);
            if (!state.IsRegistered)
                return EnterpriseFailures.NoSuchEnterprise;
            var failure = new FailureRecorded(day, Labels.Tidy(command.Comment)) { By = caller.Author };
            var isKnown = state.Failure?.Data is FailureRecorded known && (known.FailedOn, known.Comment) == (day, failure.Comment);
            var added = writer.Append(code, isKnown ? [] : [failure]);
            await writer.CommitAsync(cancellation);
            state = added.Aggregate(state, (before, recorded) => before.Apply(recorded));
        }

        await progress.WaitIfAsync(wait, caller.Tenant, cancellation);
        return OutcomeView.Of(state)!;
    }

    /// <param name="wait">Answer only when lists and backtests reflect it.</param>
    public static async Task<Answer<Done>> RetractAsync(
        string code, Requires<Can.Analyse> access, IDocumentStore store, IScoringProgress progress,
        CancellationToken cancellation, bool wait = false)
    {
        var caller = access.Check();
        await using (var writer = await EnterpriseWriter.BeginAsync(store, caller.Tenant, [code], cancellation))
        {
            if (writer.StateOf(code).Failure is null)
                return OutcomeQueries.NoFailure;
            writer.Append(code, [new FailureRetracted { By = caller.Author }]);
            await writer.CommitAsync(cancellation);
        }

        await progress.WaitIfAsync(wait, caller.Tenant, cancellation);
        return Done.Value;
    }
}

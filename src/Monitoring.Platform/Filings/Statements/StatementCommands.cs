using JasperFx.Events;
using Marten;
using Monitoring.Analysis;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Filings.Statements;

/// <param name="RecordedAt">When these figures came into force, or went out of it.</param>
/// <param name="Problems">What looks wrong, though the statement was taken.</param>
public sealed record Receipt(Outcome Outcome, DateTimeOffset RecordedAt, IReadOnlyList<Finding> Problems)
{
    internal static Receipt For(Outcome outcome, IEvent recorded, IReadOnlyList<Finding> problems) =>
        new(outcome, AsOf.Of(recorded).Time, problems);
}

public static class StatementCommands
{
    private static readonly Failure NotListed = Failure.Forbidden("This key may not file for this enterprise.");

    /// <param name="wait">Answer only when scores reflect it.</param>
    public static async Task<Answer<Receipt>> SubmitAsync(
        string code, Quarter period, StatementBody body, Requires<Can.File> access, IDocumentStore store,
        TimeProvider clock, FilingActivity activity, IScoringProgress progress, CancellationToken cancellation,
        bool wait = false)
    {
        var caller = access.Check();
        if (!caller.MaySee(code))
            return NotListed;
        var filing = body.ToFiling(code, period);
        if (filing.Failed)
            return filing.Failure;

        activity.NoteFiling();
        Receipt receipt;
        await using (var writer = await EnterpriseWriter.BeginAsync(store, caller.Tenant, [code], cancellation))
        {
            var (state, tenant) = (writer.StateOf(code), await writer.Session.TenantAsync(cancellation));
            var decided = new FilingDecider(caller, tenant.Currency, clock.GetUtcNow()).Decide(state, [filing.Value]);
            var decision = decided.Decisions[0];
            if (decision.Outcome == Outcome.Refused)
                return Failure.Invalid(decision.Findings);

            var added = writer.Append(code, decided.Events);
            await writer.CommitAsync(cancellation);
            receipt = Receipt.For(decision.Outcome, added.Count > 0 ? added[^1] : state.Sources[period], decision.Findings);
        }

        await progress.WaitIfAsync(wait, caller.Tenant, cancellation);
        return receipt;
    }

    /// <param name="wait">Answer only when scores reflect it.</param>
    public static async Task<Answer<Receipt>> WithdrawAsync(
        string code, Quarter period, Requires<Can.File> access, IDocumentStore store, IScoringProgress progress,
        CancellationToken cancellation, bool wait = false)
    {
        var caller = access.Check();
        if (!caller.MaySee(code))
            return NotListed;

        Receipt receipt;
        await using (var writer = await EnterpriseWriter.BeginAsync(store, caller.Tenant, [code], cancellation))
        {
            if (writer.StateOf(code).Ledger[period] is null)
                return StatementQueries.NoSuchStatement(period);
            var added = writer.Append(code, [new StatementWithdrawn(period) { By = caller.Author }]);
            await writer.CommitAsync(cancellation);
            receipt = Receipt.For(Outcome.Withdrawn, added[0], []);
        }

        await progress.WaitIfAsync(wait, caller.Tenant, cancellation);
        return receipt;
    }
}

using JasperFx.Events;
using Marten;
using Monitoring.Analysis.Statements;
using Monitoring.Import;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Enterprises;

namespace Monitoring.Platform.Filings.Imports;

/// <summary>What an import, or its undoing, does to one enterprise.</summary>
/// <param name="Outcomes">One for each statement.</param>
internal sealed record EnterpriseChange(IReadOnlyList<EnterpriseEvent> Events, IEnumerable<Outcome> Outcomes, IEnumerable<Problem> Problems);

/// <summary>What a step does, by its enterprises' streams as they were when it was made.</summary>
internal sealed record ImportDraft(ImportBatch Step, BulkAppend Events, List<Outcome> Outcomes, List<Problem> Problems);

/// <summary>
/// The enterprises that an import takes in with one transaction. It is drafted without their locks, so that it can be while the step
/// before commits, and so that single statements wait less.
/// </summary>
/// <param name="SortKey">That of the last of them.</param>
/// <param name="Decide">From an enterprise's code and its stream.</param>
internal sealed record ImportBatch(string[] Codes, string SortKey, Func<string, IEnumerable<IEvent>, EnterpriseChange> Decide)
{
    /// <summary>Any other is refused, and the database might not even take it as text.</summary>
    private string[] Valid { get; } = Array.FindAll(Codes, code => Labels.CheckCode(code) is null);

    public async Task<ImportDraft> DraftAsync(IQuerySession session, CancellationToken cancellation)
    {
        var streams = await EnterpriseStreams.EventsAsync(session, Valid, cancellation);
        var draft = new ImportDraft(this, new(session.DocumentStore), [], []);
        foreach (var code in Codes)
        {
            var change = Decide(code, streams[code]);
            if (Labels.CheckCode(code) is null)
                draft.Events.Add(EnterpriseStreams.KeyOf(code), streams[code].LastOrDefault()?.Version ?? 0, change.Events);
            draft.Outcomes.AddRange(change.Outcomes);
            draft.Problems.AddRange(change.Problems);
        }

        return draft;
    }

    /// <summary>Stores the events together with the job's counts and cursor.</summary>
    /// <returns>Null if another node has moved the import on: this one lost its turn with its connection.</returns>
    public async Task<ImportJob?> CommitAsync(IDocumentStore store, ImportJob job, ImportDraft draft, CancellationToken cancellation)
    {
        await using var writer = await EnterpriseWriter.LockAsync(store, job.Caller.Tenant, Valid, cancellation);
        var session = writer.Session;
        if ((await session.LoadAsync<ImportJob>(job.Id, cancellation))?.Cursor != job.Cursor)
            return null;
        if (await draft.Events.IsOutdatedAsync(session, cancellation))
            draft = await DraftAsync(session, cancellation);
        if (!job.DryRun)
            await draft.Events.WriteAsync(session, cancellation);

        var tally = draft.Outcomes.Aggregate(job.Tally, (sum, outcome) => sum.With(outcome));
        var next = ProblemRows.Add(session, job.After(SortKey) with { Tally = tally }, draft.Problems);
        session.Store(next);
        await writer.CommitAsync(cancellation);
        return next;
    }
}

using JasperFx.Events;
using Marten;
using Monitoring.Analysis.Statements;
using Monitoring.Import;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Enterprises;

namespace Monitoring.Platform.Filings.Imports;

/// <summary>What an import, or the undoing of one, does to one enterprise.</summary>
/// <param name="Outcomes">One for each statement.</param>
internal sealed record EnterpriseChange(
    IReadOnlyList<EnterpriseEvent> Events, IEnumerable<Outcome> Outcomes, IEnumerable<Problem> Problems);

/// <summary>What a batch would store, decided on its enterprises' streams as they were when they were read.</summary>
internal sealed record ImportDraft(ImportBatch Batch, BulkAppend Events, List<Outcome> Outcomes, List<Problem> Problems);

/// <summary>
/// The enterprises that an import stores in one transaction. A batch is drafted without their locks. That lets it be drafted while the
/// batch before it commits, and it makes single statements wait less.
/// </summary>
/// <param name="SortKey">That of the last enterprise. It becomes the import's cursor.</param>
/// <param name="Decide">Gives an enterprise's change, from its code and its stream.</param>
internal sealed record ImportBatch(string[] Codes, string SortKey, Func<string, IEnumerable<IEvent>, EnterpriseChange> Decide)
{
    /// <summary>An invalid code's filings are refused. It is kept out of queries, since the database might not take it as text.</summary>
    private string[] ValidCodes { get; } = Array.FindAll(Codes, IsValid);

    public async Task<ImportDraft> DraftAsync(IQuerySession session, CancellationToken cancellation)
    {
        var streams = await EnterpriseStreams.EventsAsync(session, ValidCodes, cancellation);
        var draft = new ImportDraft(this, new BulkAppend(session.DocumentStore), [], []);
        foreach (var code in Codes)
        {
            var change = Decide(code, streams[code]);
            draft.Outcomes.AddRange(change.Outcomes);
            draft.Problems.AddRange(change.Problems);

            if (IsValid(code))
            {
                var version = streams[code].LastOrDefault()?.Version ?? 0;
                draft.Events.Add(EnterpriseStreams.KeyOf(code), version, change.Events);
            }
        }
        return draft;
    }

    /// <summary>Stores the draft's events in one transaction with the job's counts, problems and cursor.</summary>
    /// <returns>The job as it now stands. Null if another node has taken the import over.</returns>
    public async Task<ImportJob?> CommitAsync(IDocumentStore store, ImportJob job, ImportDraft draft, CancellationToken cancellation)
    {
        await using var writer = await EnterpriseWriter.LockAsync(store, job.Caller.Tenant, ValidCodes, cancellation);
        var session = writer.Session;

        // If this node's connection dropped, it lost the import's lock, and another node may have stored this batch already.
        var storedJob = await session.LoadAsync<ImportJob>(job.Id, cancellation);
        if (storedJob?.Cursor != job.Cursor)
            return null;

        // Someone may have filed for one of these enterprises since the draft. Under the locks, a second draft cannot be outdated.
        if (await draft.Events.IsOutdatedAsync(session, cancellation))
            draft = await DraftAsync(session, cancellation);
        if (!job.DryRun)
            await draft.Events.WriteAsync(session, cancellation);

        var tally = draft.Outcomes.Aggregate(job.Tally, (sum, outcome) => sum.With(outcome));
        var advanced = job.WithCursorAt(SortKey) with { Tally = tally };
        advanced = ProblemRows.Add(session, advanced, draft.Problems);
        session.Store(advanced);

        await writer.CommitAsync(cancellation);
        return advanced;
    }

    private static bool IsValid(string code) => Labels.CheckCode(code) is null;
}

using JasperFx.Events;
using Marten;
using Monitoring.Analysis.Statements;
using Monitoring.Import;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Filings.Proposals;
using Monitoring.Platform.Filings.Rounds;
using Monitoring.Platform.Filings.Statements;

namespace Monitoring.Platform.Filings.Imports;

/// <summary>What an import, or the undoing of one, does to one enterprise.</summary>
internal sealed record EnterpriseChange(
    IReadOnlyList<EnterpriseEvent> Events, Tally Tally, IEnumerable<Problem> Problems, Repeat? Repeat = null)
{
    public IReadOnlyList<ProposalEvent> ProposalEvents { get; init; } = [];
}

/// <summary>What a batch would store, decided on its enterprises as they were when they were read.</summary>
/// <param name="RepeatsRead">How many repeats it was decided on.</param>
/// <param name="Streams">The events that its enterprises had.</param>
internal sealed record ImportDraft(ImportBatch Batch, BulkAppend Events, int RepeatsRead, ILookup<string, IEvent> Streams)
{
    public Tally Tally { get; set; } = new();

    public List<Problem> Problems { get; } = [];

    public List<Repeat> Repeats { get; } = [];

    /// <summary>Once its events are written, the whole stream of each enterprise that has gained any.</summary>
    public Dictionary<string, IEvent[]> ChangedStreams() => Events.Written()
        .Where(recorded => recorded.Data is EnterpriseEvent)
        .GroupBy(recorded => recorded.StreamKey!)
        .ToDictionary(added => added.Key, added => Streams[EnterpriseStreams.CodeOf(added.First())].Concat(added).ToArray());
}

/// <summary>
/// The enterprises that an import stores in one transaction. A batch is drafted without their locks. That lets it be drafted while the
/// batch before it commits, and it makes single statements wait less.
/// </summary>
/// <param name="SortKey">That of the last enterprise. It becomes the import's cursor.</param>
/// <param name="Decide">Gives an enterprise's change, from what is stored of it.</param>
internal sealed record ImportBatch(string[] Codes, string SortKey, Func<StoredEnterprise, EnterpriseChange> Decide)
{
    /// <summary>Only an undoing needs the repeats. Other batches are decided as if there were none.</summary>
    public bool ReadsRepeats { get; init; }

    /// <summary>An invalid code's filings are refused. It is kept out of queries, since the database might not take it as text.</summary>
    private string[] ValidCodes { get; } = Array.FindAll(Codes, IsValid);

    public async Task<ImportDraft> DraftAsync(IQuerySession session, CancellationToken cancellation)
    {
        var repeats = await RepeatsAsync(session, cancellation);
        var stored = await StoredBatch.ReadAsync(session, ValidCodes, repeats, cancellation);

        var draft = new ImportDraft(this, new BulkAppend(session.DocumentStore), repeats.Count, stored.Streams);

        // Nothing is added to the round's stream. It is named so that a lock or a new setting makes the draft outdated.
        draft.Events.Add(FilingRound.StreamKey, stored.Round.Version, []);
        foreach (var code in Codes)
        {
            var change = Decide(stored[code]);
            draft.Tally = draft.Tally.Plus(change.Tally);
            draft.Problems.AddRange(change.Problems);
            if (change.Repeat is { } repeat)
                draft.Repeats.Add(repeat);

            if (!IsValid(code))
                continue;

            draft.Events.Add(EnterpriseStreams.KeyOf(code), VersionOf(stored.Streams[code]), change.Events);
            if (stored.Round.MayHaveProposals)
                draft.Events.Add(ProposalStreams.KeyOf(code), VersionOf(stored.ProposalEvents[code]), change.ProposalEvents);
        }
        return draft;
    }

    /// <summary>Stores the draft's events in one transaction with the job's counts, problems and cursor.</summary>
    /// <returns>The job as it now stands. Null if the import has been ended, or if another node has taken it over.</returns>
    public async Task<ImportJob?> CommitAsync(
        IDocumentStore store, FreshStreams fresh, ImportJob job, ImportDraft draft, CancellationToken cancellation)
    {
        await using var writer = await EnterpriseWriter.LockAsync(store, job.Caller.Tenant, ValidCodes, cancellation);
        var session = writer.Session;

        // If this node's connection dropped, it lost the import's lock, and another node may have stored this batch already.
        var storedJob = await JobWriter.LockAsync(session, job.Id, cancellation);
        if (storedJob is null || storedJob.Cursor != job.Cursor)
            return null;

        // Someone may have filed for one of these enterprises since the draft. Under the locks, a second draft cannot be outdated.
        if (await IsOutdatedAsync(session, draft, cancellation))
            draft = await DraftAsync(session, cancellation);
        if (!job.DryRun)
        {
            await draft.Events.WriteAsync(session, cancellation);
            Repeats.Add(session, draft.Repeats);
            fresh.Add(job.Caller.Tenant, draft.ChangedStreams());
        }

        var advanced = storedJob.WithCursorAt(SortKey) with { Tally = storedJob.Tally.Plus(draft.Tally), Attempts = 0 };
        advanced = ProblemRows.Add(session, advanced, draft.Problems);
        session.Store(advanced);

        await writer.CommitAsync(cancellation);
        return advanced;
    }

    private static long VersionOf(IEnumerable<IEvent> stream) => stream.LastOrDefault()?.Version ?? 0;

    private static bool IsValid(string code) => Labels.CheckCode(code) is null;

    private async Task<List<Repeat>> RepeatsAsync(IQuerySession session, CancellationToken cancellation) =>
        ReadsRepeats ? await Repeats.OfAsync(session, ValidCodes, cancellation) : [];

    /// <summary>A repeat moves no stream. But repeats are only ever added, so their number shows whether one has come.</summary>
    private async Task<bool> IsOutdatedAsync(IQuerySession session, ImportDraft draft, CancellationToken cancellation)
    {
        var repeats = await RepeatsAsync(session, cancellation);
        return repeats.Count != draft.RepeatsRead || await draft.Events.IsOutdatedAsync(session, cancellation);
    }
}

using System.Data.Common;
using Marten;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;
using Monitoring.Import;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Proposals;
using Monitoring.Platform.Filings.Statements;

namespace Monitoring.Platform.Filings.Imports;

/// <summary>An enterprise that an import holds statements of.</summary>
/// <param name="Statements">How many of them the import filed, proposed, relabelled or found unchanged.</param>
internal sealed record TouchedEnterprise(string Code, string SortKey, int Statements);

/// <summary>What the undoing of an import has to work through. The undoing and its preview both start from this.</summary>
/// <param name="Enterprises">In the order of their sort keys.</param>
/// <param name="Warnings">What the caller should know about the undoing as a whole.</param>
internal sealed record UndoScope(UndoDecider Decider, IReadOnlyList<TouchedEnterprise> Enterprises, IReadOnlyList<Problem> Warnings)
{
    /// <summary>An undoing knows its enterprises before their statements, so its batches allow for four statements each.</summary>
    public const int EnterprisesPerBatch = FilingBatches.StatementsPerBatch / 4;

    /// <param name="undoing">For a preview, a job that is not stored.</param>
    public static async Task<UndoScope> OfAsync(IQuerySession session, ImportJob undoing, CancellationToken cancellation)
    {
        var import = undoing.Undoes!.Value;
        var disregarded = await DisregardedAsync(session, undoing, cancellation);
        var enterprises = await TouchedAsync(session, import, cancellation);
        var warnings = await WarningsAsync(session, import, disregarded, cancellation);
        return new(new UndoDecider(undoing, import, disregarded), enterprises, warnings);
    }

    public ImportBatch BatchOf(TouchedEnterprise[] enterprises)
    {
        string[] codes = [.. enterprises.Select(enterprise => enterprise.Code)];
        return new(codes, enterprises[^1].SortKey, stored => Decider.Decide(stored).Change)
        {
            ReadsRepeats = true,
        };
    }

    private static async Task<HashSet<Guid?>> DisregardedAsync(IQuerySession session, ImportJob undoing, CancellationToken cancellation)
    {
        var undoings = await session.Query<ImportJob>().Where(other => other.Undoes != null).ToListAsync(cancellation);

        // An undoing that waits behind this one has not yet taken its import back, so that import still counts.
        var earlier = undoings.Where(other => other.Finished || other.ReceivedAt < undoing.ReceivedAt);
        return [.. earlier.Append(undoing).SelectMany(other => new[] { other.Id, other.Undoes })];
    }

    /// <summary>Those that the import wrote to come first, in the order in which it wrote them, which keeps each cohort together.</summary>
    private static async Task<List<TouchedEnterprise>> TouchedAsync(IQuerySession session, Guid import, CancellationToken cancellation)
    {
        const string Query = $"""
            select substr(stream_id, strpos(stream_id, '/') + 1), min(seq_id),
                count(distinct coalesce(data ->> 'period', data -> 'statement' ->> 'period'))
            from monitoring.mt_events where tenant_id = $1 and data ->> 'import' = $2
                and type not in ('{ProposalEventNames.TakenBack}', '{ProposalEventNames.Superseded}')
            group by 1
            """;
        var written = await session.RowsAsync(Query, [session.TenantId, import.ToString()], ReadWritten, cancellation);
        var byCode = written.ToDictionary(enterprise => enterprise.Code);

        foreach (var repeat in await Repeats.InImportAsync(session, import, cancellation))
        {
            var known = byCode.GetValueOrDefault(repeat.Code) ?? new(repeat.Code, $"repeated/{repeat.Code}", Statements: 0);
            byCode[repeat.Code] = known with { Statements = known.Statements + repeat.Periods.Count };
        }
        return [.. byCode.Values.OrderBy(enterprise => enterprise.SortKey, StringComparer.Ordinal)];
    }

    private static TouchedEnterprise ReadWritten(DbDataReader row)
    {
        var code = row.GetString(0);

        // Padded, so that the order of the texts is that of the numbers.
        var sortKey = $"{row.GetInt64(1):D19}";
        return new(code, sortKey, (int)row.GetInt64(2));
    }

    /// <summary>An import of the first release recorded no repeats, and its files are gone, so only a warning can be given.</summary>
    private static async Task<List<Problem>> WarningsAsync(
        IQuerySession session, Guid import, HashSet<Guid?> disregarded, CancellationToken cancellation)
    {
        var undone = await session.LoadAsync<ImportJob>(import, cancellation);
        var repeating = await session.Query<ImportJob>().Where(job => job.Tally.Unchanged > 0).ToListAsync(cancellation);
        var unrecorded = repeating
            .Where(job => job is { RecordsRepeats: false, DryRun: false, Undoes: null })
            .Where(job => job.ReceivedAt > undone?.ReceivedAt && !disregarded.Contains(job.Id))
            .ToList();
        if (unrecorded.Count == 0)
            return [];

        var statements = unrecorded.Sum(job => (long)job.Tally.Unchanged);
        var message = UserMessage.Of(
            "undo-repeats-unknown",
            $"Later imports, made before the platform was upgraded, found statements unchanged but did not record which "
            + $"(imports: {unrecorded.Count}, statements: {statements}). Undoing cannot keep those. "
            + $"Import those files again, before or after undoing, to have their statements in force.");
        return [new(Severity.Flagged, "repeats-unknown", message)];
    }
}

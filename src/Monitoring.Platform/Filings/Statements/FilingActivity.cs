using System.Collections.Concurrent;

namespace Monitoring.Platform.Filings.Statements;

/// <summary>
/// Remembers how each tenant is filing on this node. An import gives way to its tenant's single statements, and scoring waits for an
/// import's next batch rather than rescore a cohort after each.
/// </summary>
public sealed class FilingActivity
{
    private const int RecentMilliseconds = 5_000;

    private readonly ConcurrentDictionary<string, long> lastFilings = [];
    private readonly ConcurrentDictionary<string, bool> importing = [];

    internal bool HasFiledLately(string tenant) =>
        lastFilings.TryGetValue(tenant, out var last) && Environment.TickCount64 - last < RecentMilliseconds;

    internal void NoteFiling(string tenant) => lastFilings[tenant] = Environment.TickCount64;

    /// <summary>Whether an import has more batches to store.</summary>
    internal bool IsImporting(string tenant) => importing.ContainsKey(tenant);

    internal void NoteMoreBatches(string tenant) => importing[tenant] = true;

    internal void NoteEndOfImport(string tenant) => importing.TryRemove(tenant, out _);
}

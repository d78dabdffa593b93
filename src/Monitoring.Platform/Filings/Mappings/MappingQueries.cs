using System.Text;
using Marten;
using Microsoft.AspNetCore.Mvc;
using Monitoring.Import.Mappings;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Files;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Filings.Mappings;

/// <param name="Saved">The entries that were added, or given a new meaning.</param>
public sealed record MappingHistoryEntry(DateTimeOffset RecordedAt, Author By, Mapping Saved, Mapping Removed);

/// <summary>A submitter is given its own mapping, and everyone else the tenant's.</summary>
public static class MappingQueries
{
    /// <param name="asOf">The mapping as it was at this instant.</param>
    public static async Task<Mapping> GetAsync(
        Requires<Can.Read> access, IDocumentStore store, CancellationToken cancellation, [FromQuery(Name = "as_of")] AsOf? asOf = null)
    {
        var caller = access.Check();
        await using var session = store.QuerySession(caller.Tenant);
        var stored = await StoredMappings.LoadAsync(session, asOf, cancellation);
        return stored.Of(StoredMappings.OwnerFor(caller));
    }

    public static async Task<Download> DownloadAsync(Requires<Can.Read> access, IDocumentStore store, CancellationToken cancellation)
    {
        var json = Encoding.UTF8.GetBytes(MappingJson.Write(await GetAsync(access, store, cancellation)));
        return new("mapping.json", "application/json", (output, stop) => output.WriteAsync(json, stop).AsTask());
    }

    /// <summary>The latest first.</summary>
    public static async Task<Page<MappingHistoryEntry>> HistoryAsync(
        [AsParameters] Paging paging, Requires<Can.Read> access, IDocumentStore store, CancellationToken cancellation)
    {
        var caller = access.Check();
        await using var session = store.QuerySession(caller.Tenant);
        var stored = await StoredMappings.LoadAsync(session, asOf: null, cancellation);
        var entries =
            from recorded in stored.EventsOf(StoredMappings.OwnerFor(caller)).Reverse()
            let change = (MappingChanged)recorded.Data
            select new MappingHistoryEntry(AsOf.Of(recorded).Time, change.By, change.Saved, change.Removed);
        return paging.Slice(entries);
    }
}

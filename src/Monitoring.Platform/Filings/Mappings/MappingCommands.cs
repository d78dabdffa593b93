using System.Text.Json;
using Marten;
using Monitoring.Import.Mappings;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Files;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Filings.Mappings;

/// <summary>A submitter changes its own mapping, and an analyst or an admin the tenant's.</summary>
public static class MappingCommands
{
    /// <summary>Adds the entries. Each replaces the one for the same text.</summary>
    public static Task<Answer<Mapping>> AddAsync(
        Mapping entries, Requires<Can.File> access, IDocumentStore store, CancellationToken cancellation) =>
        ChangeAsync(access.Check(), mapping => mapping.With(entries), store, cancellation);

    public static Task<Answer<Mapping>> RemoveAsync(
        Mapping entries, Requires<Can.File> access, IDocumentStore store, CancellationToken cancellation) =>
        ChangeAsync(access.Check(), mapping => mapping.Without(entries), store, cancellation);

    public static Task<Answer<Mapping>> ClearAsync(Requires<Can.File> access, IDocumentStore store, CancellationToken cancellation) =>
        ChangeAsync(access.Check(), _ => Mapping.Empty, store, cancellation);

    /// <summary>Reads a mapping that comes as a file.</summary>
    public static async Task<Answer<Mapping>> ReadAsync(IncomingFile file, CancellationToken cancellation)
    {
        var upload = await SmallFiles.ReadAsync(new[] { file }.ToAsyncEnumerable(), MappingJson.MaxBytes, cancellation);
        if (upload.Failed)
            return upload.Failure;
        var read = MappingJson.Read(upload.Value[0].Bytes);
        return read.IsRefused ? Failure.Invalid(read.Findings) : read.Value;
    }

    internal static Task<Answer<Mapping>> PutAsync(
        JsonElement body, Requires<Can.File> access, IDocumentStore store, CancellationToken cancellation) =>
        ChangeByAsync(body, access.Check(), (_, given) => given, store, cancellation);

    internal static Task<Answer<Mapping>> PatchAsync(
        JsonElement body, Requires<Can.File> access, IDocumentStore store, CancellationToken cancellation) =>
        ChangeByAsync(body, access.Check(), (stored, given) => stored.With(given), store, cancellation);

    private static async Task<Answer<Mapping>> ChangeByAsync(
        JsonElement body, Caller caller, Func<Mapping, Mapping, Mapping> change, IDocumentStore store, CancellationToken cancellation)
    {
        var read = MappingJson.Read(body);
        if (read.IsRefused)
            return Failure.Invalid(read.Findings);
        return await ChangeAsync(caller, stored => change(stored, read.Value), store, cancellation);
    }

    /// <summary>A change that leaves the mapping as it is stores nothing.</summary>
    private static async Task<Answer<Mapping>> ChangeAsync(
        Caller caller, Func<Mapping, Mapping> change, IDocumentStore store, CancellationToken cancellation)
    {
        await using var mappingLock = await DatabaseLock.TakeAsync(store, $"mapping/{caller.Tenant}", cancellation);
        await using var session = store.LightweightSession(caller.Tenant);
        var owner = StoredMappings.OwnerFor(caller);
        var stored = await StoredMappings.LoadAsync(session, asOf: null, cancellation);
        var before = stored.Of(owner);
        var after = MappingJson.Check(change(before));
        if (after.IsRefused)
            return Failure.Invalid(after.Findings);

        var saved = after.Value.NotIn(before);
        var removed = before.Without(after.Value);
        if (saved.IsEmpty && removed.IsEmpty)
            return before;

        session.Events.Append(MappingChanged.Stream, new MappingChanged(saved, removed) { By = caller.Author, Owner = owner });
        await session.SaveChangesAsync(cancellation);
        return before.Without(removed).With(saved);
    }
}

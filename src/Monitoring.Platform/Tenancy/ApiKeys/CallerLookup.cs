using Marten;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Tenancy.ApiKeys;

/// <summary>Knows one kind of author: keys, or people.</summary>
public interface ICallerSource
{
    /// <summary>Null if the author is of another kind, or no longer has access to the tenant.</summary>
    Task<Caller?> FindAsync(string tenant, Author author, CancellationToken cancellation);
}

/// <summary>What an author may do now, for work that is done later on its behalf.</summary>
public sealed class CallerLookup(IEnumerable<ICallerSource> sources)
{
    public async Task<Caller?> FindAsync(string tenant, Author author, CancellationToken cancellation)
    {
        foreach (var source in sources)
        {
            if (await source.FindAsync(tenant, author, cancellation) is { } caller)
                return caller;
        }

        return null;
    }
}

internal sealed class KeyCallers(IDocumentStore store) : ICallerSource
{
    public async Task<Caller?> FindAsync(string tenant, Author author, CancellationToken cancellation)
    {
        if (author.Id.Split(':') is not ["key", var text] || !Guid.TryParse(text, out var id))
            return null;

        await using var session = store.PlatformSession();
        var key = await session.LoadAsync<ApiKey>(id, cancellation);
        return key?.Tenant == tenant ? key.AsCaller() : null;
    }
}

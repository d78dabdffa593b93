using Marten;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Tenancy.ApiKeys;

namespace Monitoring.Platform.Tenancy.People;

internal sealed class PersonCallers(IDocumentStore store) : ICallerSource
{
    public async Task<Caller?> FindAsync(string tenant, Author author, CancellationToken cancellation)
    {
        if (!author.Id.StartsWith(Membership.AuthorPrefix, StringComparison.Ordinal))
            return null;
        if (!Guid.TryParse(author.Id.AsSpan(Membership.AuthorPrefix.Length), out var id))
            return null;

        await using var session = store.PlatformSession();
        if (await Members.FindAsync(session, tenant, id, cancellation) is not { } membership)
            return null;

        var person = await session.LoadAsync<Person>(id, cancellation);
        return person is null ? null : membership.AsCaller(person);
    }
}

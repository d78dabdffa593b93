using Marten;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Tenancy.ApiKeys;

namespace Monitoring.Platform.Tenancy.People;

internal sealed class PersonCallers(IDocumentStore store) : ICallerSource
{
    public async Task<Caller?> FindAsync(string tenant, Author author, CancellationToken cancellation)
    {
        await using var session = store.PlatformSession();
        return author.Id.StartsWith(Membership.AuthorPrefix, StringComparison.Ordinal)
            && Guid.TryParse(author.Id.AsSpan(Membership.AuthorPrefix.Length), out var id)
            && await Members.FindAsync(session, tenant, id, cancellation) is { } member
            && await session.LoadAsync<Person>(id, cancellation) is { } person
            ? member.AsCaller(person)
            : null;
    }
}

using Marten;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Tenancy.People;

namespace Monitoring.Platform.Alerting.Reminders;

/// <summary>A person who may be e-mailed about filings, with the role that they have now.</summary>
/// <param name="Language">Null if they have not used the pages since languages were first kept.</param>
internal sealed record Addressee(Guid Id, string AuthorId, string Email, string? Language, Role Role, string[]? Enterprises)
{
    /// <summary>The tenant's reviewers and submitters. Keys have no address.</summary>
    public static async Task<List<Addressee>> AllAsync(IDocumentStore store, string tenant, CancellationToken cancellation)
    {
        await using var directory = store.PlatformSession();
        var members = await directory.Query<Membership>().Where(member => member.Tenant == tenant).ToListAsync(cancellation);
        var people = await directory.LoadManyAsync<Person>(cancellation, members.Select(member => member.Person).ToArray());
        return
        [
            .. from person in people
               join member in members on person.Id equals member.Person
               where member.Role.Has(Permission.File) && EmailAddress.IsValid(person.Email)
               select new Addressee(person.Id, member.AuthorId, person.Email, person.Language, member.Role, member.Enterprises),
        ];
    }
}

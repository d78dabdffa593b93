using Marten;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Tenancy.ApiKeys;

namespace Monitoring.Platform.Tenancy.People;

public sealed record MemberView(Guid Id, string Name, string Email, Role Role, string[]? Enterprises);

/// <param name="Role">admin, analyst, viewer or submitter.</param>
/// <param name="Enterprises">For a submitter: the codes that it may file for and see.</param>
public sealed record ChangeRole(string? Role, string[]? Enterprises = null);

public static class Members
{
    public static async Task<Page<MemberView>> ListAsync(
        [AsParameters] Paging paging, Requires<Can.Administer> access, IDocumentStore store,
        CancellationToken cancellation)
    {
        var caller = access.Check();
        await using var session = store.PlatformSession();
        return paging.Slice(await AllAsync(session, caller.Tenant, cancellation));
    }

    public static async Task<Answer<Done>> ChangeAsync(
        Guid id, ChangeRole command, Requires<Can.Administer> access, IDocumentStore store,
        CancellationToken cancellation)
    {
        var caller = access.Check();
        var grant = Grant.Read(command.Role, command.Enterprises);
        return grant.Failure ?? await ApplyAsync(id, caller, store, grant.Value, cancellation);
    }

    public static Task<Answer<Done>> RemoveAsync(
        Guid id, Requires<Can.Administer> access, IDocumentStore store, CancellationToken cancellation)
    {
        var caller = access.Check();
        return ApplyAsync(id, caller, store, null, cancellation);
    }

    internal static async Task<List<MemberView>> AllAsync(IQuerySession session, string tenant, CancellationToken cancellation)
    {
        var members = await session.Query<Membership>().Where(member => member.Tenant == tenant).ToListAsync(cancellation);
        var people = await session.LoadManyAsync<Person>(cancellation, members.Select(member => member.Person).ToArray());
        return
        [
            .. from person in people
               join member in members on person.Id equals member.Person
               orderby person.Email
               select new MemberView(person.Id, person.Name, person.Email, member.Role, member.Enterprises),
        ];
    }

    internal static Task<Membership?> FindAsync(IQuerySession session, string tenant, Guid person, CancellationToken cancellation) =>
        session.Query<Membership>().FirstOrDefaultAsync(member => member.Tenant == tenant && member.Person == person, cancellation);

    /// <param name="grant">Null removes the person.</param>
    private static async Task<Answer<Done>> ApplyAsync(
        Guid id, Caller caller, IDocumentStore store, Grant? grant, CancellationToken cancellation)
    {
        if (caller.Author.Id == $"{Membership.AuthorPrefix}{id}")
        {
            return Failure.Conflict(
                "own-access-unchangeable", "Another admin must change your own access, so that the tenant is never left without one.");
        }
        await using var session = store.PlatformSession();
        if (await FindAsync(session, caller.Tenant, id, cancellation) is not { } member)
            return Failure.NotFound("no-such-person", "There is no such person.");

        if (grant is null)
            session.Delete(member);
        else
            session.Update(member with { Role = grant.Role, Enterprises = grant.Enterprises });
        if (member.Role == Role.Admin && grant?.Role != Role.Admin)
            Inviters.RevokeInvitations(session, member.Tenant, member.AuthorId);
        await session.SaveChangesAsync(cancellation);
        return Done.Value;
    }
}

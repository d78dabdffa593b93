using Marten;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Tenancy.ApiKeys;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Tenancy.People;

/// <param name="Role">admin, analyst, viewer or submitter.</param>
/// <param name="Enterprises">For a submitter: the codes that it may file for and see.</param>
public sealed record Invite(string? Email, string? Role, string[]? Enterprises = null);

public sealed record WhichPerson(string? Email);

/// <param name="Secret">It is shown this once, and works once.</param>
public sealed record InvitationLink(Guid Id, string Secret, DateTimeOffset ExpiresAt)
{
    /// <summary>The link, from the root of the site.</summary>
    public string Path => $"/join/{Secret}";
}

public sealed record InvitationView(Guid Id, string Email, Role Role, string[]? Enterprises, DateTimeOffset ExpiresAt);

public static class Invitations
{
    internal static readonly Failure BadEmail =
        Failure.Invalid("email", "email-invalid", "email must be an address such as name@example.com.");

    private static readonly TimeSpan Lifetime = TimeSpan.FromDays(7);

    /// <summary>Replaces any earlier invitation of that address.</summary>
    public static async Task<Answer<InvitationLink>> CreateAsync(
        Invite command, Requires<Can.Administer> access, IDocumentStore store, TimeProvider clock,
        CancellationToken cancellation)
    {
        var caller = access.Check();
        if (Person.EmailOf(command.Email) is not { } email || !EmailAddress.IsValid(email))
            return BadEmail;
        var grant = Grant.Read(command.Role, command.Enterprises);
        if (grant.Failed)
            return grant.Failure;

        await using var session = store.PlatformSession();
        var members = await Members.AllAsync(session, caller.Tenant, cancellation);
        if (members.Exists(member => member.Email == email))
            return Failure.Conflict("person-already-member", "That person already belongs to this tenant.");

        var tenant = await session.TenantOfAsync(caller, cancellation);
        return await IssueAsync(session, caller, tenant, email, grant.Value, clock, cancellation);
    }

    /// <summary>How a new tenant gets its first person.</summary>
    public static async Task<Answer<InvitationLink>> InviteAdminAsync(
        string id, WhichPerson command, Requires<Can.Operate> access, IDocumentStore store, TimeProvider clock,
        CancellationToken cancellation)
    {
        var caller = access.Check();
        if (Person.EmailOf(command.Email) is not { } email || !EmailAddress.IsValid(email))
            return BadEmail;
        await using var session = store.PlatformSession();
        if (await session.LoadAsync<Tenant>(id, cancellation) is not { } tenant)
            return TenantDirectory.NoSuchTenant;
        return await IssueAsync(session, caller, tenant, email, new(Role.Admin, null), clock, cancellation);
    }

    /// <summary>For the operator alone: the link opens every tenant of that person, so no one tenant's admin may hold it.</summary>
    public static async Task<Answer<InvitationLink>> ResetPasswordAsync(
        WhichPerson command, Requires<Can.Operate> access, IDocumentStore store, TimeProvider clock,
        CancellationToken cancellation)
    {
        var caller = access.Check();
        if (Person.EmailOf(command.Email) is not { } email)
            return BadEmail;
        await using var session = store.PlatformSession();
        return await session.Query<Person>().AnyAsync(person => person.Email == email, cancellation)
            ? await IssueAsync(session, caller, tenant: null, email, new(Role.Viewer, null), clock, cancellation)
            : Failure.NotFound("no-such-email", "Nobody has that e-mail address.");
    }

    public static async Task<Page<InvitationView>> ListAsync(
        [AsParameters] Paging paging, Requires<Can.Administer> access, IDocumentStore store, TimeProvider clock,
        CancellationToken cancellation)
    {
        var caller = access.Check();
        await using var session = store.PlatformSession();
        var all = await session.Query<Invitation>().Where(invitation => invitation.Tenant == caller.Tenant).ToListAsync(cancellation);
        var inviters = await Inviters.AllAsync(session, caller.Tenant, cancellation);
        var views =
            from invitation in all
            where invitation.IsOpen(clock.GetUtcNow(), inviters)
            orderby invitation.Id
            select new InvitationView(invitation.Id, invitation.Email, invitation.Role, invitation.Enterprises, invitation.ExpiresAt);
        return paging.Slice(views);
    }

    public static async Task<Answer<Done>> RevokeAsync(
        Guid id, Requires<Can.Administer> access, IDocumentStore store, CancellationToken cancellation)
    {
        var caller = access.Check();
        await using var session = store.PlatformSession();
        if (await session.LoadAsync<Invitation>(id, cancellation) is not { } invitation || invitation.Tenant != caller.Tenant)
            return Failure.NotFound("no-such-invitation", "There is no such invitation.");
        session.Delete(invitation);
        await session.SaveChangesAsync(cancellation);
        return Done.Value;
    }

    private static async Task<InvitationLink> IssueAsync(
        IDocumentSession session, Caller inviter, Tenant? tenant, string email, Grant grant, TimeProvider clock,
        CancellationToken cancellation)
    {
        foreach (var earlier in await session.Query<Invitation>().Where(invitation => invitation.Email == email).ToListAsync(cancellation))
        {
            if (earlier.Tenant == tenant?.Id)
                session.Delete(earlier);
        }

        var link = Add(session, inviter, tenant, email, grant, clock);
        await session.SaveChangesAsync(cancellation);
        return link;
    }

    /// <summary>Adds an invitation to the session. One without a tenant is a link to reset a password.</summary>
    internal static InvitationLink Add(
        IDocumentSession session, Caller inviter, Tenant? tenant, string email, Grant grant, TimeProvider clock)
    {
        var id = Guid.CreateVersion7();
        var secret = ApiKey.NewSecret();
        var end = clock.GetUtcNow() + Lifetime;
        var issued = new Invitation(id, tenant?.Id, email, grant.Role, grant.Enterprises, ApiKey.HashOf(secret), end)
        {
            InvitedBy = inviter.Author.Id,
        };
        if (tenant is null)
            session.Insert(issued);
        else
            Credentials.Add(session, tenant, issued);
        return new(id, secret, end);
    }
}

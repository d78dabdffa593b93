using Marten;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Tenancy.ApiKeys;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Tenancy.People;

/// <summary>What a link offers.</summary>
/// <param name="Tenant">Null if it offers a new password.</param>
/// <param name="HasAccount">Whether someone already has the address, and so must sign in to accept.</param>
public sealed record InvitationDetails(Tenant? Tenant, string Email, Role Role, bool HasAccount);

/// <summary>Someone whom an OpenID Connect provider has signed in.</summary>
public sealed record ProviderLogin(string Issuer, string Subject, string? Name)
{
    internal string Key => $"{Issuer} {Subject}";
}

/// <summary>
/// Accepting invitations. Any admin can invite any address, so a link never opens an account that exists, and no account is ever matched
/// by the address that a provider claims for it.
/// </summary>
public sealed class InvitationAcceptance(IDocumentStore store, Passwords passwords, Sessions sessions, TimeProvider clock)
{
    private static readonly Failure DeadLink = Failure.NotFound(
        "invitation-dead", "This link has been used, has been revoked, or has expired. Ask for a new one.");
    private static readonly Failure SignInFirst =
        Failure.Conflict("account-exists", "This address already has an account. Sign in to it first.");

    public async Task<Answer<InvitationDetails>> DescribeAsync(string secret, CancellationToken cancellation)
    {
        await using var session = store.PlatformSession();
        if (await FindAsync(session, secret, cancellation) is not (var invitation, var tenant))
            return DeadLink;
        var hasAccount = await session.Query<Person>().AnyAsync(person => person.Email == invitation.Email, cancellation);
        return new InvitationDetails(tenant, invitation.Email, invitation.Role, hasAccount);
    }

    public async Task<Answer<BrowserSession>> WithPasswordAsync(
        string secret, string? name, string? password, CancellationToken cancellation)
    {
        // A dead link is refused before the hashing, so that only someone who was invited can cause that work.
        var details = await DescribeAsync(secret, cancellation);
        return Passwords.Fault(password) ?? details.Failure ?? await passwords.WithHashAsync(password!, JoinAsync, cancellation);

        Task<Answer<BrowserSession>> JoinAsync(string hash) => AcceptAsync(secret, (session, invitation, existing) =>
        {
            if (existing is not null && invitation.Tenant is not null)
                return SignInFirst;
            var person = existing ?? NewPerson(invitation, name);
            person.Login = null;
            Passwords.Replace(session, person, hash);
            return person;
        }, cancellation);
    }

    public Task<Answer<BrowserSession>> AsAsync(string secret, Person signedIn, CancellationToken cancellation) =>
        AcceptAsync(
            secret,
            (_, invitation, existing) => existing?.Id == signedIn.Id && invitation.Tenant is not null ? existing : SignInFirst,
            cancellation);

    /// <param name="secret">That of an invitation to accept, if any.</param>
    public async Task<Answer<BrowserSession>> WithProviderAsync(ProviderLogin login, string? secret, CancellationToken cancellation)
    {
        await using var reading = store.PlatformSession();
        var key = login.Key;
        if (await reading.Query<Person>().FirstOrDefaultAsync(person => person.Login == key, cancellation) is { } known)
            return secret is null ? await sessions.StartAsync(known, cancellation) : await AsAsync(secret, known, cancellation);
        if (secret is null)
            return Failure.Forbidden("provider-login-unknown", "Nobody here is known by that sign-in. Open your invitation link first.");

        return await AcceptAsync(secret, (session, invitation, existing) =>
        {
            if (existing is not null && invitation.Tenant is not null)
                return SignInFirst;
            var person = existing ?? NewPerson(invitation, login.Name);
            person.Login = key;
            person.PasswordHash = null;
            session.Store(person);
            session.DeleteWhere<BrowserSession>(open => open.Person == person.Id);
            return person;
        }, cancellation);
    }

    private static Person NewPerson(Invitation invitation, string? name) =>
        new() { Email = invitation.Email, Name = Labels.Tidy(name) is { Length: <= Labels.MaxLength } given ? given : invitation.Email };

    private async Task<Answer<BrowserSession>> AcceptAsync(
        string secret, Func<IDocumentSession, Invitation, Person?, Answer<Person>> whoAccepts, CancellationToken cancellation)
    {
        await using var session = store.PlatformSession();
        if (await FindAsync(session, secret, cancellation) is not { Invitation.Email: var email })
            return DeadLink;
        await using var personLock = await Passwords.LockAsync(store, email, cancellation);
        if (await FindAsync(session, secret, cancellation) is not (var invitation, var tenant))
            return DeadLink;
        var existing = await session.Query<Person>().FirstOrDefaultAsync(known => known.Email == email, cancellation);
        var person = whoAccepts(session, invitation, existing);
        if (person.Failed)
            return person.Failure;

        if (tenant is not null)
        {
            var id = (await Members.FindAsync(session, tenant.Id, person.Value.Id, cancellation))?.Id ?? Guid.CreateVersion7();
            var membership = new Membership(id, tenant.Id, person.Value.Id, invitation.Role, invitation.Enterprises);
            Credentials.AddOrReplace(session, tenant, membership);
        }

        session.Delete(invitation);
        await session.SaveChangesAsync(cancellation);
        return await sessions.StartAsync(person.Value, cancellation);
    }

    private async Task<OpenInvitation?> FindAsync(IQuerySession session, string secret, CancellationToken cancellation)
    {
        var hash = ApiKey.HashOf(secret);
        var invitation = await session.Query<Invitation>().FirstOrDefaultAsync(invitation => invitation.Hash == hash, cancellation);
        if (invitation is null)
            return null;
        if (invitation.Tenant is not { } id)
            return invitation.ExpiresAt > clock.GetUtcNow() ? new(invitation, Tenant: null) : null;

        var tenant = await session.LoadAsync<Tenant>(id, cancellation);
        if (tenant?.Incarnation != invitation.Incarnation)
            return null;
        var inviters = await Inviters.AllAsync(session, id, cancellation);
        return invitation.IsOpen(clock.GetUtcNow(), inviters) ? new(invitation, tenant) : null;
    }

    /// <param name="Tenant">Null if the link offers a new password.</param>
    private sealed record OpenInvitation(Invitation Invitation, Tenant? Tenant);
}

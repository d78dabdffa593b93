using Marten;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Tenancy.People;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Tenancy.ApiKeys;

/// <param name="Role">admin, analyst, viewer or submitter.</param>
/// <param name="Enterprises">For a submitter: the codes that it may file for and see.</param>
public sealed record CreateKey(string? Name, string? Role, string[]? Enterprises = null);

/// <param name="ApiKey">Shown this once.</param>
public sealed record KeyCreated(Guid Id, string ApiKey);

public sealed record KeyView(Guid Id, string Name, Role Role, string[]? Enterprises, DateTimeOffset CreatedAt);

public static class Keys
{
    public static async Task<Answer<KeyCreated>> CreateAsync(
        CreateKey command, Requires<Can.Administer> access, IDocumentStore store, TimeProvider clock,
        CancellationToken cancellation)
    {
        var caller = access.Check();
        if (Labels.Tidy(command.Name) is not { Length: <= Labels.MaxLength } name)
        {
            return Failure.Invalid(
                "name", "key-name-invalid", $"name must say what the key is for, in at most {Labels.MaxLength} characters.");
        }
        var grant = Grant.Read(command.Role, command.Enterprises);
        if (grant.Failed)
            return grant.Failure;

        await using var session = store.PlatformSession();
        var tenant = await session.TenantOfAsync(caller, cancellation);
        var makers = await IdentitiesOfAsync(caller, store, cancellation);
        var created = Issue(session, tenant, name, grant.Value.Role, grant.Value.Enterprises, clock, makers);
        await session.SaveChangesAsync(cancellation);
        return created;
    }

    public static async Task<Page<KeyView>> ListAsync(
        [AsParameters] Paging paging, Requires<Can.Administer> access, IDocumentStore store,
        CancellationToken cancellation)
    {
        var caller = access.Check();
        await using var session = store.PlatformSession();
        var keys = await session.Query<ApiKey>().Where(key => key.Tenant == caller.Tenant).OrderBy(key => key.Id).ToListAsync(cancellation);
        return paging.Slice(keys.Select(key => new KeyView(key.Id, key.Name, key.Role, key.Enterprises, key.CreatedAt)));
    }

    public static async Task<Answer<Done>> DeleteAsync(
        Guid id, Requires<Can.Administer> access, IDocumentStore store, CancellationToken cancellation)
    {
        var caller = access.Check();
        await using var session = store.PlatformSession();
        if (await session.LoadAsync<ApiKey>(id, cancellation) is not { } key || key.Tenant != caller.Tenant)
            return Failure.NotFound("no-such-key", "There is no such key.");
        session.Delete(key);
        if (key.Role == Role.Admin)
            Inviters.RevokeInvitations(session, key.Tenant, key.AuthorId);
        await session.SaveChangesAsync(cancellation);
        return Done.Value;
    }

    /// <summary>The caller's id as an author and, for a key, the ids of those who made it.</summary>
    internal static async Task<string[]> IdentitiesOfAsync(Caller caller, IDocumentStore store, CancellationToken cancellation)
    {
        var author = caller.Author.Id;
        var isKey = author.StartsWith(ApiKey.AuthorPrefix, StringComparison.Ordinal);
        if (!isKey || !Guid.TryParse(author[ApiKey.AuthorPrefix.Length..], out var id))
            return [author];

        await using var session = store.PlatformSession();
        var key = await session.LoadAsync<ApiKey>(id, cancellation);
        return [author, .. key?.MadeBy ?? []];
    }

    internal static KeyCreated Issue(
        IDocumentSession session, Tenant tenant, string name, Role role, string[]? enterprises, TimeProvider clock, string[]? makers = null)
    {
        var id = Guid.CreateVersion7();
        var secret = ApiKey.NewSecret();
        var key = new ApiKey(id, tenant.Id, name, role, enterprises, ApiKey.HashOf(secret), clock.GetUtcNow()) { MadeBy = makers };
        Credentials.Add(session, tenant, key);
        return new(id, secret);
    }
}

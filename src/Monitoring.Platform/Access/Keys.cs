using Marten;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Api;
using Monitoring.Platform.Storage;

namespace Monitoring.Platform.Access;

/// <param name="Role">admin, analyst, viewer or submitter.</param>
/// <param name="Enterprises">For a submitter: the codes that it may file for and see.</param>
public sealed record CreateKey(string? Name, string? Role, string[]? Enterprises = null);

/// <param name="ApiKey">Shown this once.</param>
public sealed record KeyCreated(Guid Id, string ApiKey);

public sealed record KeyView(Guid Id, string Name, Role Role, string[]? Enterprises, DateTimeOffset CreatedAt);

public static class Keys
{
    public static async Task<Answer<KeyCreated>> CreateAsync(
        CreateKey command, Caller caller, IDocumentStore store, TimeProvider clock, CancellationToken cancellation)
    {
        if (Labels.Tidy(command.Name) is not { Length: <= Labels.MaxLength } name)
            return Failure.Invalid("name", $"name must say what the key is for, in at most {Labels.MaxLength} characters.");
        if (Enum.GetValues<Role>().Cast<Role?>().FirstOrDefault(role => role?.Word() == command.Role) is not ({ } role and not Role.Operator))
            return Failure.Invalid("role", "role must be admin, analyst, viewer or submitter.");
        if (CheckEnterprises(role, command.Enterprises) is { } failure)
            return failure;

        await using var session = store.PlatformSession();
        var created = Issue(session, caller.Tenant, name, role, role == Role.Submitter ? command.Enterprises : null, clock);
        await session.SaveChangesAsync(cancellation);
        return created;
    }

    public static async Task<Page<KeyView>> ListAsync([AsParameters] Paging paging, Caller caller, IDocumentStore store, CancellationToken cancellation)
    {
        await using var session = store.PlatformSession();
        var keys = await session.Query<ApiKey>().Where(key => key.Tenant == caller.Tenant).OrderBy(key => key.Id).ToListAsync(cancellation);
        return paging.Slice(keys.Select(key => new KeyView(key.Id, key.Name, key.Role, key.Enterprises, key.CreatedAt)));
    }

    public static async Task<Answer<Done>> DeleteAsync(Guid id, Caller caller, IDocumentStore store, CancellationToken cancellation)
    {
        await using var session = store.PlatformSession();
        if (await session.LoadAsync<ApiKey>(id, cancellation) is not { } key || key.Tenant != caller.Tenant)
            return Failure.NotFound("There is no such key.");
        session.Delete(key);
        await session.SaveChangesAsync(cancellation);
        return Done.Value;
    }

    internal static KeyCreated Issue(IDocumentSession session, string tenant, string name, Role role, string[]? enterprises, TimeProvider clock)
    {
        var (id, secret) = (Guid.CreateVersion7(), ApiKey.NewSecret());
        session.Insert(new ApiKey(id, tenant, name, role, enterprises, ApiKey.HashOf(secret), clock.GetUtcNow()));
        return new(id, secret);
    }

    internal static Failure? CheckEnterprises(Role role, string[]? codes) => (role, codes) switch
    {
        (Role.Submitter, null or []) => Failure.Invalid("enterprises", "A submitter needs enterprises: the codes that it may file for."),
        (not Role.Submitter, [_, ..]) => Failure.Invalid("enterprises", "Only a submitter is limited to enterprises; other roles see them all."),
        _ => codes?.Select(Labels.CheckCode).FirstOrDefault(finding => finding is not null) is { } bad ? Failure.Invalid("enterprises", bad.Message) : null,
    };
}

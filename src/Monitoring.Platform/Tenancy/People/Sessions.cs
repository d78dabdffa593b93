using Marten;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Configuration;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Tenancy.ApiKeys;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Tenancy.People;

/// <summary>A tenant that someone belongs to, and who they are there.</summary>
public sealed record TenantAccess(Tenant Tenant, Caller Caller);

/// <summary>Who is signed in, as things stand now.</summary>
/// <param name="Person">Null for the operator.</param>
/// <param name="Tenants">By the tenant's name.</param>
public sealed record SignedInUser(Person? Person, IReadOnlyList<TenantAccess> Tenants);

/// <summary>Nothing here is cached, so that signing out, removal and a change of role hold at once on every node.</summary>
public sealed class Sessions(IDocumentStore store, PlatformSettings settings, TimeProvider clock)
{
    public static readonly TimeSpan Lifetime = TimeSpan.FromHours(12);

    /// <summary>Null if the session has ended.</summary>
    public async Task<SignedInUser?> FindAsync(Guid id, CancellationToken cancellation)
    {
        await using var session = store.PlatformSession();
        if (await session.LoadAsync<BrowserSession>(id, cancellation) is not { } found || found.ExpiresAt <= clock.GetUtcNow())
            return null;
        if (found.Person is not { } personId)
            return found.OperatorHash == ApiKey.HashOf(settings.OperatorKey) ? new(null, []) : null;
        if (await session.LoadAsync<Person>(personId, cancellation) is not { } person)
            return null;

        var memberships = await session.Query<Membership>().Where(member => member.Person == personId).ToListAsync(cancellation);
        var tenants = await session.LoadManyAsync<Tenant>(cancellation, memberships.Select(member => member.Tenant).ToArray());
        var accesses =
            from tenant in tenants
            let membership = memberships.First(member => member.Tenant == tenant.Id)
            where membership.Incarnation == tenant.Incarnation
            select new TenantAccess(tenant, membership.AsCaller(person));
        return new(person, [.. accesses.OrderBy(access => access.Tenant.Name, StringComparer.OrdinalIgnoreCase)]);
    }

    /// <summary>Null if it is not the operator's key.</summary>
    public async Task<BrowserSession?> StartAsOperatorAsync(string? key, CancellationToken cancellation)
    {
        var hash = ApiKey.HashOf(key?.Trim() ?? "");
        if (hash != ApiKey.HashOf(settings.OperatorKey))
            return null;
        return await StartAsync(person: null, hash, cancellation);
    }

    public async Task EndAsync(Guid id, CancellationToken cancellation)
    {
        await using var session = store.PlatformSession();
        session.Delete<BrowserSession>(id);
        await session.SaveChangesAsync(cancellation);
    }

    /// <summary>Only that field is written, so that it cannot undo a change of password that is made at the same moment.</summary>
    public async Task NoteLanguageAsync(Person person, string language, CancellationToken cancellation)
    {
        const string Update = "update monitoring.mt_doc_person set data = data || jsonb_build_object('language', $2::text) where id = $1";
        if (person.Language == language)
            return;

        await using var session = store.PlatformSession();
        await session.RunAsync(Update, [person.Id, language], cancellation);
    }

    internal Task<BrowserSession> StartAsync(Person person, CancellationToken cancellation) => StartAsync(person.Id, null, cancellation);

    private async Task<BrowserSession> StartAsync(Guid? person, string? operatorHash, CancellationToken cancellation)
    {
        var now = clock.GetUtcNow();
        var started = new BrowserSession(Guid.NewGuid(), person, operatorHash, now + Lifetime);
        await using var session = store.PlatformSession();
        session.DeleteWhere<BrowserSession>(old => old.ExpiresAt < now);
        session.Insert(started);
        await session.SaveChangesAsync(cancellation);
        return started;
    }
}

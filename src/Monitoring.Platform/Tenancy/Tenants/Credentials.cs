using Marten;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Tenancy.ApiKeys;
using Monitoring.Platform.Tenancy.People;

namespace Monitoring.Platform.Tenancy.Tenants;

/// <summary>
/// What lets someone into a tenant: a key, an invitation or a membership. Store one through <see cref="Credentials.Add"/>.
/// </summary>
public abstract record Credential
{
    /// <summary>The <see cref="Tenant.Incarnation"/> that it opens.</summary>
    public Guid Incarnation { get; init; }
}

/// <summary>Stores and erases credentials, which are all in the main database.</summary>
internal static class Credentials
{
    /// <summary>Ties the credential to this incarnation of the tenant. The session's commit fails if that has been deleted.</summary>
    public static void Add<T>(IDocumentSession session, Tenant tenant, T credential)
        where T : Credential
    {
        RequireTenant(session, tenant);
        session.Insert<T>(credential with { Incarnation = tenant.Incarnation });
    }

    /// <summary>The same for a credential that may take the place of one with its id.</summary>
    public static void AddOrReplace<T>(IDocumentSession session, Tenant tenant, T credential)
        where T : Credential
    {
        RequireTenant(session, tenant);
        session.Store<T>(credential with { Incarnation = tenant.Incarnation });
    }

    /// <summary>Deletes all those of a tenant's id, and the people who belong to no other tenant.</summary>
    public static async Task DeleteAllAsync(IDocumentSession session, string id, CancellationToken cancellation)
    {
        var memberships = await session.Query<Membership>().Where(member => member.Tenant == id).ToListAsync(cancellation);
        Guid[] people = [.. memberships.Select(member => member.Person)];
        var inOtherTenants = await session.Query<Membership>()
            .Where(member => member.Tenant != id && member.Person.IsOneOf(people))
            .Select(member => member.Person)
            .ToListAsync(cancellation);
        foreach (var person in people.Except(inOtherTenants))
        {
            session.Delete<Person>(person);
            session.DeleteWhere<BrowserSession>(browser => browser.Person == person);
        }

        session.DeleteWhere<Membership>(member => member.Tenant == id);
        session.DeleteWhere<Invitation>(invitation => invitation.Tenant == id);
        session.DeleteWhere<ApiKey>(key => key.Tenant == id);
    }

    private static void RequireTenant(IDocumentSession session, Tenant tenant)
    {
        var isBeingCreated = session.PendingChanges.InsertsFor<Tenant>().Contains(tenant);
        if (!isBeingCreated)
            TenantFence.Queue(session, tenant.Id, tenant.Incarnation);
    }
}

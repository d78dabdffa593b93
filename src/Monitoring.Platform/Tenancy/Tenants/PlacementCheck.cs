using Marten;
using Monitoring.Analysis.Messages;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Configuration;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Tenancy.Tenants;

/// <summary>
/// Checks that this node's settings place each tenant in the database that holds it. A node with the wrong database would find the
/// tenant empty, and start a second history there. That can happen while new settings go from node to node, so each caller is checked,
/// as well as the start.
/// </summary>
public sealed class PlacementCheck(IDocumentStore store)
{
    internal static FailureException Refusal => new(new(
        StatusCodes.Status503ServiceUnavailable,
        UserMessage.Of(
            "tenant-misplaced",
            "This node's settings place the tenant in another database than the one that holds it. Give every node the same settings.")));

    /// <exception cref="FailureException">This node cannot serve the caller's tenant.</exception>
    public async Task VerifyAsync(Caller caller, CancellationToken cancellation)
    {
        if (caller.Role != Role.Operator && !await TenantDirectory.HasEventsAsync(store, caller.Tenant, cancellation))
            throw Refusal;
    }

    /// <summary>For the start. It also gives each further database the entries of the directory that it lacks.</summary>
    /// <exception cref="SettingException">A tenant is not where the settings say.</exception>
    internal static async Task VerifyAllAsync(IDocumentStore store, CancellationToken cancellation)
    {
        var misplaced = new List<string>();
        foreach (var tenant in await TenantDirectory.AllAsync(store, cancellation))
        {
            if (await TenantDirectory.HasEventsAsync(store, tenant.Id, cancellation))
                await CopyEntryIfMissingAsync(store, tenant, cancellation);
            else
                misplaced.Add($"the tenant '{tenant.Id}' is in {await DescribeDatabaseOfAsync(store, tenant.Id, cancellation)}");
        }

        if (misplaced.Count > 0)
            throw new SettingException("Databases", $"changed to list each tenant where its events are: {string.Join("; ", misplaced)}");
    }

    private static async Task CopyEntryIfMissingAsync(IDocumentStore store, Tenant tenant, CancellationToken cancellation)
    {
        await using var session = store.LightweightSession(tenant.Id);
        if (session.IsInMain() || await session.LoadAsync<Tenant>(tenant.Id, cancellation) is not null)
            return;

        session.Store(tenant);
        await session.SaveChangesAsync(cancellation);
    }

    private static async Task<string> DescribeDatabaseOfAsync(IDocumentStore store, string tenant, CancellationToken cancellation)
    {
        foreach (var database in store.DatabaseIds())
        {
            await using var session = store.QuerySession(database);
            if (await TenantDirectory.IsStoredInAsync(session, tenant, cancellation))
                return database == Databases.Main ? "the main database, and needs no listing" : $"'{Databases.NameOf(database)}'";
        }
        return "none of the databases that are set";
    }
}

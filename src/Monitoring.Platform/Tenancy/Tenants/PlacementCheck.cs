using System.Collections.Concurrent;
using Marten;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Configuration;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Tenancy.Tenants;

/// <summary>
/// A node whose settings name the wrong database for a tenant would find it empty, and start a second history there. That happens while
/// a change of settings goes from node to node, so it is checked for each caller as well as at the start.
/// </summary>
public sealed class PlacementCheck(IDocumentStore store)
{
    /// <summary>A tenant moves only by being deleted, which ends its keys.</summary>
    private readonly ConcurrentDictionary<string, bool> checkedKeys = [];

    internal static BadHttpRequestException Refusal => new(
        "This node's settings place the tenant in another database than the one that holds it. Give every node the same settings.",
        StatusCodes.Status503ServiceUnavailable);

    /// <exception cref="BadHttpRequestException">This node cannot serve the caller's tenant.</exception>
    public async Task VerifyAsync(Caller caller, CancellationToken cancellation)
    {
        if (caller.Role != Role.Operator && !await TenantDirectory.HasEventsAsync(store, caller.Tenant, cancellation))
            throw Refusal;
    }

    internal async Task VerifyOnceAsync(Caller key, CancellationToken cancellation)
    {
        if (checkedKeys.ContainsKey(key.Author.Id))
            return;
        await VerifyAsync(key, cancellation);
        checkedKeys[key.Author.Id] = true;
    }

    /// <summary>Also gives a further database any entry of the directory that it lacks.</summary>
    internal static async Task VerifyAllAsync(IDocumentStore store, CancellationToken cancellation)
    {
        var astray = new List<string>();
        foreach (var tenant in await TenantDirectory.AllAsync(store, cancellation))
        {
            if (!await TenantDirectory.HasEventsAsync(store, tenant.Id, cancellation))
            {
                astray.Add($"the tenant '{tenant.Id}' is in {await HomeOfAsync(store, tenant.Id, cancellation)}");
                continue;
            }

            await using var own = store.LightweightSession(tenant.Id);
            if (own.IsInMain() || await own.LoadAsync<Tenant>(tenant.Id, cancellation) is not null)
                continue;
            own.Store(tenant);
            await own.SaveChangesAsync(cancellation);
        }

        if (astray.Count > 0)
            throw new SettingException("Databases", $"changed to list each tenant where its events are: {string.Join("; ", astray)}");
    }

    private static async Task<string> HomeOfAsync(IDocumentStore store, string tenant, CancellationToken cancellation)
    {
        foreach (var database in store.DatabaseIds())
        {
            await using var session = store.QuerySession(database);
            if (await TenantDirectory.FirstEventAsync(session, tenant, cancellation) > 0)
                return database == Databases.Main ? "the main database, and needs no listing" : $"'{Databases.NameOf(database)}'";
        }

        return "none of the databases that are set";
    }
}

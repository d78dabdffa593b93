using Marten;
using Marten.Storage;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Scoring.ReadModels;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Operations.Retries;

/// <param name="Currency">That of statements which name none.</param>
/// <param name="SetAside">Why it is not being scored. Null if it is, or if its database does not answer.</param>
/// <param name="Reachable">False if its database does not answer, so that it is unknown whether it is set aside.</param>
public sealed record ListedTenant(string Id, string Name, string Currency, DateTimeOffset CreatedAt, SetAside? SetAside, bool Reachable);

/// <summary>The operator's list of tenants. It still answers when a further database does not.</summary>
public static class ListTenants
{
    public static async Task<Page<ListedTenant>> HandleAsync(
        [AsParameters] Paging paging, Requires<Can.Operate> access, IDocumentStore store, CancellationToken cancellation)
    {
        access.Check();
        var page = paging.Slice(await TenantDirectory.AllAsync(store, cancellation));

        var byDatabase = new Dictionary<IMartenDatabase, Dictionary<string, SetAside>?>(ReferenceEqualityComparer.Instance);
        var listed = new List<ListedTenant>();
        foreach (var tenant in page.Items)
        {
            await using var session = store.QuerySession(tenant.Id);
            if (!byDatabase.TryGetValue(session.Database, out var setAside))
            {
                setAside = await SetAsideUnlessAwayAsync(session, cancellation);
                byDatabase[session.Database] = setAside;
            }
            listed.Add(new(
                tenant.Id, tenant.Name, tenant.Currency, tenant.CreatedAt, setAside?.GetValueOrDefault(tenant.Id), setAside is not null));
        }
        return new(listed, page.Next);
    }

    private static async Task<Dictionary<string, SetAside>?> SetAsideUnlessAwayAsync(IQuerySession session, CancellationToken cancellation)
    {
        try
        {
            return await SetAsideRows.AllAsync(session, cancellation);
        }
        catch (Exception error) when (error.IsOutage())
        {
            return null;
        }
    }
}

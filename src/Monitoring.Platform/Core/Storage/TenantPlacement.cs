using Marten;
using Marten.Storage;
using Weasel.Postgresql.Connections;

namespace Monitoring.Platform.Core.Storage;

/// <summary>Marten's static tenancy, with one change: a tenant that no further database lists lives in the main one.</summary>
internal sealed class TenantPlacement : StaticMultiTenancy, ITenancy
{
    private readonly HashSet<string> listed;

    public TenantPlacement(StoreOptions store, INpgsqlDataSourceFactory pools, string main, FurtherDatabase[] further) : base(pools, store)
    {
        // The brackets keep a database's name from ever being a tenant's.
        AddMultipleTenantDatabase(main, "(main)").ForTenants(Databases.Main).AsDefault();
        foreach (var database in further)
            AddMultipleTenantDatabase(database.ConnectionString, $"({database.Name} database)")
                .ForTenants([Databases.IdOf(database.Name), .. database.Tenants]);
        DatabaseIds = [Databases.Main, .. further.Select(database => Databases.IdOf(database.Name))];
        listed = [.. DatabaseIds, .. further.SelectMany(database => database.Tenants)];
    }

    public IReadOnlyList<string> DatabaseIds { get; }

    /// <summary>Not by Marten's <c>Id</c>, which leaves out the port, and so is the same for two servers on one host.</summary>
    public bool IsTenantStoredIn(IMartenDatabase database, string tenant) => ReferenceEquals(Find(tenant).Database, database);

    Tenant ITenancy.GetTenant(string tenantId) => Find(tenantId);

    ValueTask<Tenant> ITenancy.GetTenantAsync(string tenantId) => new(Find(tenantId));

    ValueTask<IMartenDatabase> ITenancy.FindOrCreateDatabase(string tenantIdOrDatabaseIdentifier) =>
        tenantIdOrDatabaseIdentifier.StartsWith('(')
            ? FindOrCreateDatabase(tenantIdOrDatabaseIdentifier)
            : new(Find(tenantIdOrDatabaseIdentifier).Database);

    bool ITenancy.IsTenantStoredInCurrentDatabase(IMartenDatabase database, string tenantId) => IsTenantStoredIn(database, tenantId);

    private Tenant Find(string id) => listed.Contains(id) ? GetTenant(id) : new(id, GetTenant(Databases.Main).Database);
}

using Marten;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Scoring.Projection;
using Monitoring.Platform.Tenancy.ApiKeys;
using Monitoring.Platform.Tenancy.People;
using Monitoring.Platform.Tenancy.Tenants;
using Monitoring.Platform.Tuning.Fitting;

namespace Monitoring.Platform.Operations.Tenants;

/// <summary>Ends access first, then erases. If it is cut off, asking again, or reusing the id, finishes it.</summary>
public static class DeleteTenant
{
    /// <param name="confirm">The id again, since this cannot be undone.</param>
    public static async Task<Answer<Done>> HandleAsync(
        string id, IDocumentStore store, ProjectionProgress progress, CancellationToken cancellation, string? confirm = null)
    {
        if (confirm != id)
            return Failure.Invalid("confirm", "This erases the tenant's events for good. Repeat its id as ?confirm=ID.");
        await using var turn = await TenantDirectory.LockAsync(store, id, cancellation);
        if (!await TenantDirectory.HasEventsAsync(store, id, cancellation))
            return await TenantDirectory.IsListedAsync(store, id, cancellation) ? throw PlacementCheck.Refusal : TenantDirectory.NoSuchTenant;

        // Once begun, it is not left half done because the client went away.
        await EndAccessAsync(store, id, CancellationToken.None);
        await EraseAsync(store, progress, id, CancellationToken.None);
        return Done.Value;
    }

    /// <summary>Erases what a deletion or a restore that was cut off left under this id. The caller holds the id's turn.</summary>
    /// <returns>A conflict if a tenant has the id.</returns>
    internal static async Task<Failure?> ClearTheWayAsync(
        IDocumentStore store, ProjectionProgress progress, string id, CancellationToken cancellation)
    {
        if (await TenantDirectory.IsListedAsync(store, id, cancellation))
            return Failure.Conflict($"There is already a tenant '{id}'.");
        if (await TenantDirectory.HasEventsAsync(store, id, cancellation))
            await EraseAsync(store, progress, id, cancellation);
        return null;
    }

    private static async Task EndAccessAsync(IDocumentStore store, string id, CancellationToken cancellation)
    {
        await using var session = store.PlatformSession();
        var own = await session.Query<Membership>().Where(member => member.Tenant == id).ToListAsync(cancellation);
        Guid[] members = [.. own.Select(member => member.Person)];
        var elsewhere = await session.Query<Membership>().Where(member => member.Tenant != id && member.Person.IsOneOf(members))
            .Select(member => member.Person).ToListAsync(cancellation);
        foreach (var person in members.Except(elsewhere))
        {
            session.Delete<Person>(person);
            session.DeleteWhere<BrowserSession>(browser => browser.Person == person);
        }

        session.DeleteWhere<Membership>(member => member.Tenant == id);
        session.DeleteWhere<Invitation>(invitation => invitation.Tenant == id);
        session.DeleteWhere<ApiKey>(key => key.Tenant == id);
        session.Delete<Tenant>(id);
        await session.SaveChangesAsync(cancellation);
    }

    private static async Task EraseAsync(IDocumentStore store, ProjectionProgress progress, string id, CancellationToken cancellation)
    {
        // Whatever is under way in the tenant must end first, or it would write after the erasure.
        await using var imports = await DatabaseLock.TakeAsync(store, $"imports/{id}", cancellation);
        await using var fits = await DatabaseLock.TakeAsync(store, RunFit.LockName(id), cancellation);
        await using var alerts = await AlertLock.TakeAsync(store, id, cancellation);
        await TenantWriter.DrainAsync(store, id, cancellation);
        await progress.WaitAsync(id, cancellation);
        await using var writer = await EnterpriseWriter.BeginForAllAsync(store, id, cancellation);

        // Found in the catalogue, so that a new table cannot be forgotten. Events refer to streams, which therefore go last.
        var tables = await writer.Session.RowsAsync(
            """
            select format('%I.%I', table_schema, table_name) from information_schema.columns
            where table_schema = $1 and column_name = 'tenant_id' order by table_name = 'mt_streams'
            """,
            [EventStoreSetup.Schema], row => row.GetString(0), cancellation);
        foreach (var table in tables)
            writer.Session.QueueSqlCommand($"delete from {table} where tenant_id = ?", id);
        writer.Session.Delete<Tenant>(id);
        await writer.CommitAsync(cancellation);
    }
}

using Marten;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Reminders;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Filings.Imports;
using Monitoring.Platform.Scoring.Projection;
using Monitoring.Platform.Scoring.ReadModels;
using Monitoring.Platform.Tenancy.Tenants;
using Monitoring.Platform.Tuning.Fitting;

namespace Monitoring.Platform.Operations.Tenants;

internal sealed class TenantEraser(IDocumentStore store, ProjectionProgress progress) : ITenantEraser
{
    /// <summary>
    /// Asks PostgreSQL for the tables, so that a new one cannot be forgotten. Events refer to streams, so the streams come last.
    /// </summary>
    private const string TablesWithTenants = """
        select format('%I.%I', table_schema, table_name) from information_schema.columns
        where table_schema = $1 and column_name = 'tenant_id' order by table_name = 'mt_streams'
        """;

    public async Task EraseAsync(string tenant, CancellationToken cancellation)
    {
        // Whatever is under way in the tenant must end first, or it would write after the erasure.
        await using var importLock = await DatabaseLock.TakeAsync(store, RunImports.LockName(tenant), cancellation);
        await using var fitLock = await DatabaseLock.TakeAsync(store, RunFit.LockName(tenant), cancellation);
        await using var mailLock = await DatabaseLock.TakeAsync(store, FilingMailer.LockName(tenant), cancellation);
        await using var scanLock = await ScanLock.TakeAsync(store, tenant, cancellation);
        await using var alertLock = await AlertLock.TakeAsync(store, tenant, cancellation);
        await TenantWriter.DrainAsync(store, tenant, cancellation);
        await progress.WaitAsync(tenant, cancellation);

        await using var writer = await EnterpriseWriter.BeginForAllAsync(store, tenant, cancellation);
        await ScoringTransaction.LockAsync(writer.Session, Lane.Building, cancellation);
        await ScoringTransaction.LockAsync(writer.Session, Lane.Updating, cancellation);
        EditionRows.Erase(writer.Session);
        var tables = await writer.Session.RowsAsync(TablesWithTenants, [EventStoreSetup.Schema], row => row.GetString(0), cancellation);
        foreach (var table in tables)
            writer.Session.QueueSqlCommand($"delete from {table} where tenant_id = ?", tenant);
        writer.Session.Delete<Tenant>(tenant);
        await writer.CommitAsync(cancellation);
    }
}

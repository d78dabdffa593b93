using Marten;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Imports;

namespace Monitoring.Platform.Scoring.ReadModels;

internal sealed class LabelsInUse : ILabelsInUse
{
    public async Task<(List<string> Sectors, List<string> Groups)> ListAsync(IQuerySession session, CancellationToken cancellation)
    {
        var selectGroups =
            $"select distinct group_name from {EnterpriseRows.Table} where tenant_id = {EditionRows.InForce} and group_name is not null";
        var sectors = await EnterpriseRows.SectorsAsync(session, null, cancellation);
        var groups = await session.RowsAsync(selectGroups, [session.TenantId], row => row.GetString(0), cancellation);
        return ([.. sectors], groups);
    }
}

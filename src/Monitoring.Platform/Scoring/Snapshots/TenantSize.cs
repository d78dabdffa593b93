using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Heavy;

namespace Monitoring.Platform.Scoring.Snapshots;

internal sealed class TenantSize(ScoreReader scores) : ITenantSize
{
    public async Task<long> StatementsAsync(string tenant, CancellationToken cancellation)
    {
        try
        {
            await using var snapshot = await scores.OpenAsync(tenant, cancellation);
            var cohorts = await snapshot.CohortsAsync(cohorts: null, period: null, cancellation);
            return cohorts.Sum(cohort => (long)cohort.Peers);
        }
        catch (FailureException)
        {
            // A request that needs scores will meet the same refusal, and a backup must work without them.
            return 0;
        }
    }
}

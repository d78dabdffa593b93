using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Scoring.ReadModels;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Reports.Enterprises;

/// <summary>A cohort's id is in lower case, so a sector that is named in words has its capitals only in its enterprises.</summary>
public static class FiledSectors
{
    /// <summary>The sectors of the enterprises that the caller may see, as they were written. The commonest is first.</summary>
    public static async Task<IReadOnlyList<string>> ListAsync(
        Requires<Can.Read> access, ScoreReader scores, CancellationToken cancellation)
    {
        var caller = access.Check();
        await using var snapshot = await scores.OpenAsync(caller.Tenant, cancellation);
        return await EnterpriseRows.SectorsAsync(snapshot.Session, caller.Enterprises, cancellation);
    }
}

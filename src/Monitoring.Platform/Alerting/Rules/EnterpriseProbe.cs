using Marten;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Scoring.ReadModels;

namespace Monitoring.Platform.Alerting.Rules;

/// <summary>Asks whether any enterprise passes a test that SQL cannot make, without holding a large tenant in memory.</summary>
internal static class EnterpriseProbe
{
    private const int RowsPerRead = 2_000;

    /// <summary>It reads no further than the first that passes.</summary>
    public static async Task<bool> AnyAsync(
        IQuerySession session, EnterpriseFilter filter, Predicate<EnterpriseView> passes, CancellationToken cancellation)
    {
        string? after = null;
        while (true)
        {
            var enterprises = await EnterpriseRows.FindAsync(session, filter, cancellation, after, RowsPerRead);
            if (enterprises.Exists(passes))
                return true;
            if (enterprises.Count < RowsPerRead)
                return false;
            after = enterprises[^1].Code;
        }
    }
}

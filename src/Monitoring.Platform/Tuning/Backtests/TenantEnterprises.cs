using Monitoring.Analysis.Backtests;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Scoring.ReadModels;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Tuning.Backtests;

/// <summary>
/// All of a tenant's enterprises in memory, as they stood at one instant. Peer-only and closed ones are included, since most that
/// failed are closed.
/// </summary>
internal sealed record TenantEnterprises(Engine Engine, IReadOnlyList<EnterpriseView> Views, IReadOnlyList<Enterprise> Enterprises)
{
    private const int EnterprisesPerRead = 1_000;

    /// <summary>The day on which each failed enterprise failed, by code.</summary>
    public Dictionary<string, DateOnly> Failures =>
        Views.Where(view => view.FailedOn is not null).ToDictionary(view => view.Code, view => view.FailedOn!.Value);

    public static Failure? CheckHorizon(int months)
    {
        if (months is >= 1 and <= Observations.LongestHorizon)
            return null;
        return Failure.Invalid(
            "horizon_months", "horizon-months-out-of-range", $"horizon_months must be from 1 to {Observations.LongestHorizon}.");
    }

    public static async Task<TenantEnterprises> LoadAsync(ScoreReader scores, string tenant, CancellationToken cancellation)
    {
        await using var snapshot = await scores.OpenAsync(tenant, cancellation);
        var views = await snapshot.EnterprisesAsync(new EnterpriseFilter(), cancellation);
        var enterprises = new List<Enterprise>();
        foreach (var codes in views.Select(view => view.Code).Chunk(EnterprisesPerRead))
        {
            var events = await EnterpriseStreams.EventsAsync(snapshot.Session, codes, cancellation);
            foreach (var code in codes)
            {
                var projected = events[code].Where(recorded => recorded.Sequence <= snapshot.Sequence);
                var state = EnterpriseStreams.Fold(code, projected);

                // A sector that a person set applies to every quarter. Otherwise each quarter has the sector that was filed by then.
                enterprises.Add(new Enterprise(code, state.Ledger) { Sector = state.Description.Sector });
            }
        }

        return new TenantEnterprises(snapshot.Engine, views, enterprises);
    }
}

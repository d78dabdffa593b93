using Monitoring.Analysis.Backtests;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Scoring.ReadModels;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Tuning.Backtests;

/// <summary>
/// A whole tenant in memory, as it stood at one instant. Peers and closed enterprises are in it: most that failed are closed.
/// </summary>
internal sealed record TenantEnterprises(Engine Engine, IReadOnlyList<EnterpriseView> Views, IReadOnlyList<Enterprise> Enterprises)
{
    public Dictionary<string, DateOnly> Failures =>
        Views.Where(view => view.FailedOn is not null).ToDictionary(view => view.Code, view => view.FailedOn!.Value);

    public static Failure? CheckHorizon(int months) => months is >= 1 and <= Observations.LongestHorizon
        ? null
        : Failure.Invalid("horizon_months", $"horizon_months must be from 1 to {Observations.LongestHorizon}.");

    public static async Task<TenantEnterprises> LoadAsync(ScoreReader scores, string tenant, CancellationToken cancellation)
    {
        await using var snapshot = await scores.OpenAsync(tenant, cancellation);
        var (views, enterprises) = (await EnterpriseRows.FindAsync(snapshot.Session, new(), cancellation), new List<Enterprise>());
        foreach (var codes in views.Select(view => view.Code).Chunk(1_000))
        {
            var events = await EnterpriseStreams.EventsAsync(snapshot.Session, codes, cancellation);
            var states =
                codes.Select(code => EnterpriseStreams.Fold(code, events[code].Where(recorded => recorded.Sequence <= snapshot.Sequence)));

            // Only a sector that a person set applies to every quarter; that of the statements is taken as it was at the time.
            enterprises.AddRange(states.Select(state => new Enterprise(state.Code, state.Ledger) { Sector = state.Description.Sector }));
        }

        return new(snapshot.Engine, views, enterprises);
    }
}

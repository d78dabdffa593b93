using Monitoring.Analysis.Backtests;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Heavy;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Scoring.ReadModels;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Tuning.Backtests;

/// <summary>
/// Observes all of a tenant's enterprises, a few cohorts at a time. Peer-only and closed ones are included, since most that failed are
/// closed.
/// </summary>
internal static class TenantObservations
{
    public static Failure? CheckHorizon(int months)
    {
        if (months is >= 1 and <= Observations.LongestHorizon)
            return null;
        return Failure.Invalid(
            "horizon_months", "horizon-months-out-of-range", $"horizon_months must be from 1 to {Observations.LongestHorizon}.");
    }

    /// <param name="take">Is given each part with its enterprises, and should keep only what it needs of them.</param>
    public static async Task<ObservationCounts> ReadAsync(
        Snapshot snapshot, Engine engine, int horizonMonths, Action<Observations, IEnumerable<EnterpriseView>> take,
        CancellationToken cancellation)
    {
        var failed = await snapshot.EnterprisesAsync(new EnterpriseFilter { HasFailed = true }, cancellation);
        var observer = new Observer(engine, failed.ToDictionary(view => view.Code, view => view.FailedOn!.Value), horizonMonths);

        var streams = await CohortStreams.FindAsync(snapshot.Session, engine, cancellation);
        var batches = streams.BatchesOf(streams.Cohorts);
        var progress = CohortStreams.ProgressOf(batches);
        foreach (var batch in batches)
            await ObserveAsync(batch);
        return observer.Counts;

        async Task ObserveAsync(CohortBatch batch)
        {
            var found = await batch.SelectAsync(snapshot, state => Prepare(state, batch), progress, cancellation);
            var enterprises = found.ConvertAll(each => each.Filed);
            var part = observer.Observe(enterprises, batch.Cohorts.Contains, HeavyWork.UsableThreads, cancellation);
            take(part, found.Select(each => each.View));
        }

        IEnumerable<(EnterpriseAsFiled Filed, EnterpriseView View)> Prepare(EnterpriseState state, CohortBatch batch)
        {
            // A sector that a person set applies to every quarter. Otherwise each quarter has the sector that was filed by then.
            var enterprise = new Enterprise(state.Code, state.Ledger) { Sector = state.Description.Sector };
            return observer.Prepare(enterprise, batch.Cohorts.Contains) is { } filed ? [(filed, EnterpriseView.Of(state, engine))] : [];
        }
    }
}

using Marten;
using Monitoring.Analysis.Backtests;
using Monitoring.Analysis.Warning;
using Monitoring.Learning;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Jobs;
using Monitoring.Platform.Scoring.Projection;
using Monitoring.Platform.Scoring.ReadModels;
using Monitoring.Platform.Scoring.Snapshots;
using Monitoring.Platform.Tuning.Backtests;

namespace Monitoring.Platform.Tuning.Fitting;

/// <param name="BaseRate">The share of such enterprises that fail within the horizon. That of the tenant's own records, unless set.</param>
/// <param name="Adopt">Whether to put the model in force, if it proves better than guessing.</param>
public sealed record StartFit(int HorizonMonths = Observations.UsualHorizon, double? BaseRate = null, int Seed = 1, bool Adopt = true)
{
    /// <summary>Once this has answered, the fit finishes whatever happens to the process.</summary>
    /// <param name="wait">Answer only when it has ended, and scores reflect it.</param>
    public static async Task<Answer<FitView>> HandleAsync(
        StartFit? command, Requires<Can.Administer> access, IDocumentStore store, Outbox outbox,
        ScoreReader scores, ProjectionProgress progress, TimeProvider clock, CancellationToken cancellation,
        bool wait = false)
    {
        var caller = access.Check();
        command ??= new();
        if (TenantObservations.CheckHorizon(command.HorizonMonths) is { } fault)
            return fault;
        if (command.BaseRate is not (null or (>= ModelJson.LeastBaseRate and <= ModelJson.MostBaseRate)))
        {
            return Failure.Invalid(
                "base_rate", "fit-base-rate-out-of-range",
                $"base_rate must be from {ModelJson.LeastBaseRate} to {ModelJson.MostBaseRate}: 0.02 is 2%.");
        }

        await progress.WaitAsync(caller.Tenant, cancellation);
        var failures = await CountFailuresAsync(caller, scores, cancellation);
        if (failures < Fitter.FailuresNeeded)
        {
            return Failure.Invalid(
                "outcomes", "fit-few-failures-recorded",
                $"A fit needs {Fitter.FailuresNeeded} failures, and {failures} are recorded.");
        }

        var job = new FitJob(Guid.CreateVersion7(), caller.Tenant, caller.Author, command, clock.GetUtcNow());
        var (session, bus) = outbox.Open(caller.Tenant);
        await using (session)
        {
            if (await session.Query<FitJob>().AnyAsync(other => other.FinishedAt == null, cancellation))
                return Failure.Conflict("fit-under-way", "A fit is already under way. Wait for it to end.");
            session.Insert(job);
            await bus.PublishAsync(new RunFit(caller.Tenant, job.Id));
            await session.SaveChangesAsync(cancellation);
        }

        return await FitQueries.GetAsync(job.Id, caller, store, progress, cancellation, wait);
    }

    private static async Task<int> CountFailuresAsync(Caller caller, ScoreReader scores, CancellationToken cancellation)
    {
        await using var snapshot = await scores.OpenAsync(caller.Tenant, cancellation);
        var failed = await snapshot.EnterprisesAsync(new EnterpriseFilter { HasFailed = true }, cancellation);
        return failed.Count;
    }
}

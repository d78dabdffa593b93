using Marten;
using Microsoft.Extensions.Hosting;
using Monitoring.Analysis.Backtests;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Warning;
using Monitoring.Learning;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Heavy;
using Monitoring.Platform.Core.Jobs;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Scoring.Configuration;
using Monitoring.Platform.Scoring.Projection;
using Monitoring.Platform.Scoring.Snapshots;
using Monitoring.Platform.Tuning.Backtests;
using Monitoring.Platform.Tuning.Models;
using Wolverine;
using Wolverine.Attributes;

namespace Monitoring.Platform.Tuning.Fitting;

[MessageIdentity("run-fit")]
public sealed record RunFit(string Tenant, Guid Id)
{
    /// <summary>The name of the lock that a tenant's fit holds while it runs.</summary>
    internal static string LockName(string tenant) => $"fits/{tenant}";
}

/// <summary>Fits, saves the model with the job, puts it in force, and ends the job. Each step can be repeated.</summary>
internal sealed partial class RunFitHandler(
    IDocumentStore store, ScoreReader scores, ProjectionProgress progress, HeavyQueue queue, TimeProvider clock,
    IHostApplicationLifetime lifetime, ILogger<RunFitHandler> log) : IHandles<RunFit>
{
    /// <summary>A fit that kills the process, for want of memory, must not do so at every start.</summary>
    private const int MaxAttempts = 3;

    public async Task HandleAsync(RunFit message, IMessageContext context, CancellationToken cancellation)
    {
        using var stopping = CancellationTokenSource.CreateLinkedTokenSource(cancellation, lifetime.ApplicationStopping);
        await using var fitLock = await DatabaseLock.TryTakeAsync(store, RunFit.LockName(message.Tenant), cancellation);
        if (fitLock is null)
            return;
        var job = await FitQueries.LoadAsync(store, message.Tenant, message.Id, cancellation);
        if (job is not { FinishedAt: null })
            return;

        try
        {
            if (job.Model is null)
            {
                var fitted = await FitAsync(job, stopping.Token);
                await SaveAsync(fitted);
                job = fitted;
            }

            if (job.Model is not null)
                job = await AdoptAsync(job, job.Model, stopping.Token);
        }
        catch (Exception error) when (
            stopping.IsCancellationRequested || error is ProjectionStoppedException || error.IsOutage())
        {
            // The fit is not at fault, so this saves the job without the attempt that it was making. ResumeFits queues it again.
            await SaveAsync(job);
            return;
        }
        catch (Exception error)
        {
            LogFailure(error, job.Id);
            var reason = UserMessage.Of("fit-platform-fault", "The fit stopped on a fault of the platform. Its log has the cause.");
            job = job.EndedAs(FitStatus.Failed, reason);
        }

        await SaveAsync(job with { FinishedAt = clock.GetUtcNow() });
    }

    private async Task<FitJob> FitAsync(FitJob job, CancellationToken cancellation)
    {
        if (job.Attempts >= MaxAttempts)
        {
            var reason = UserMessage.Of("fit-process-died", $"The process died in {MaxAttempts} tries. It may lack memory.");
            return job.EndedAs(FitStatus.Failed, reason);
        }

        // An upgrade may have begun a rebuild, and no snapshot opens until that has ended.
        await progress.WaitAsync(job.Tenant, cancellation);

        using var work = await queue.JoinAsJobAsync(HeavyKind.Fit, Effort.Fitting, job.Tenant, job.By, cancellation);
        try
        {
            return await work.RunAsync(stop => FitInTurnAsync(job, work, stop), cancellation);
        }
        catch (FailureException cancelled) when (work.IsCancelled)
        {
            return job.EndedAs(FitStatus.Failed, cancelled.Failure.UserMessage!);
        }
    }

    private async Task<FitJob> FitInTurnAsync(FitJob job, HeavyWork work, CancellationToken cancellation)
    {
        job = job with { Status = FitStatus.Running, Attempts = job.Attempts + 1 };
        await SaveAsync(job);
        var sample = await ReadSampleAsync(job, cancellation);

        var run = new FitRun(work.Threads, share => work.Report(HeavyStep.Fitting, share), cancellation);
        var fitted = Fitter.Fit(sample, job.Request.Seed, job.Request.BaseRate, run);
        job = job with { Observations = sample.Counts };
        if (fitted.Model is null)
            return job.EndedAs(FitStatus.Refused, fitted.Refusal!.UserMessage!);
        return job with { Model = ModelJson.Write(fitted.Model) };
    }

    private async Task<FitSample> ReadSampleAsync(FitJob job, CancellationToken cancellation)
    {
        await using var snapshot = await scores.OpenAsync(job.Tenant, cancellation);
        var reading = TrainingSet.ReadingEngineOf(snapshot.Engine);
        var horizon = job.Request.HorizonMonths;
        var examples = new List<(string Code, FitExample Example)>();
        var counts = await TenantObservations.ReadAsync(snapshot, reading, horizon, (part, _) => Add(part), cancellation);

        var ordered = examples.OrderBy(each => each.Code, StringComparer.Ordinal).Select(each => each.Example);
        return new FitSample([.. ordered], counts, horizon, snapshot.Engine.Policy.EarlyWarning.CrisisOdds);

        void Add(Observations part) =>
            examples.AddRange(part.All.Select(each => (each.Row.Enterprise, new FitExample(Example.Of(each, reading)))));
    }

    private async Task<FitJob> AdoptAsync(FitJob job, string model, CancellationToken cancellation)
    {
        if (!ModelJson.ReadStored(model).Fit.BeatsGuessing)
        {
            var reason = UserMessage.Of(
                "fit-no-better-than-guessing", "The model is not shown to be better than guessing, so it was not put in force.");
            return job.EndedAs(FitStatus.Done, reason);
        }

        if (job.Request.Adopt)
        {
            var adoption = new ModelAdopted(model, job.Id) { By = job.By };
            await ModelCommands.AdoptAsync(adoption, job.Tenant, store, cancellation, onlyOnce: true);
        }

        return job with { Status = FitStatus.Done, Adopted = job.Request.Adopt };
    }

    private async Task SaveAsync(FitJob job)
    {
        await using var session = store.LightweightSession(job.Tenant);
        session.Store(job);
        await session.SaveChangesAsync(CancellationToken.None);
    }

    [LoggerMessage(LogLevel.Error, "Fit {Id} failed")]
    private partial void LogFailure(Exception error, Guid id);
}

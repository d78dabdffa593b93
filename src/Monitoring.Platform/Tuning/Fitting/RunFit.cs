using Marten;
using Microsoft.Extensions.Hosting;
using Monitoring.Analysis.Warning;
using Monitoring.Learning;
using Monitoring.Platform.Core.Jobs;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Scoring.ReadModels;
using Monitoring.Platform.Scoring.Snapshots;
using Monitoring.Platform.Tuning.Backtests;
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
    IDocumentStore store, ScoreReader scores, TimeProvider clock, IHostApplicationLifetime lifetime,
    ILogger<RunFitHandler> log) : IHandles<RunFit>
{
    /// <summary>A fit that kills the process, for want of memory, must not do so at every start.</summary>
    private const int MostAttempts = 3;

    public async Task HandleAsync(RunFit message, IMessageContext context, CancellationToken cancellation)
    {
        using var stopping = CancellationTokenSource.CreateLinkedTokenSource(cancellation, lifetime.ApplicationStopping);
        await using var turn = await DatabaseLock.TryTakeAsync(store, RunFit.LockName(message.Tenant), cancellation);
        if (turn is null || await Fits.LoadAsync(store, message.Tenant, message.Id, cancellation) is not { FinishedAt: null } job)
            return;

        try
        {
            job = job.Model is null ? await SaveAsync(await FitAsync(job, stopping.Token)) : job;
            job = job.Model is null ? job : await AdoptAsync(job, stopping.Token);
        }
        catch (Exception error) when (stopping.IsCancellationRequested || error is RebuildingException || error.IsOutage())
        {
            // ResumeFits takes it up, and this was no fault of the fit's.
            await SaveAsync(job);
            return;
        }
        catch (Exception error)
        {
            LogFailure(error, job.Id);
            job = job with { Status = FitStatus.Failed, Reason = "The fit stopped on a fault of the platform. Its log has the cause." };
        }

        await SaveAsync(job with { FinishedAt = clock.GetUtcNow() });
    }

    private async Task<FitJob> FitAsync(FitJob job, CancellationToken cancellation)
    {
        if (job.Attempts >= MostAttempts)
            return job with { Status = FitStatus.Failed, Reason = $"The process died in {MostAttempts} tries. It may lack memory." };

        job = await SaveAsync(job with { Status = FitStatus.Running, Attempts = job.Attempts + 1 });
        var (population, request) = (await TenantEnterprises.LoadAsync(scores, job.Tenant, cancellation), job.Request);
        return await Task.Factory.StartNew(
            () =>
            {
                var set = TrainingSet.Of(population.Engine, population.Enterprises, population.Failures, request.HorizonMonths);
                var (model, refusal) = Fitter.Fit(set, request.Seed, request.BaseRate, cancellation);
                return model is null
                    ? job with { Observations = set.Counts, Status = FitStatus.Refused, Reason = refusal!.Text }
                    : job with { Observations = set.Counts, Model = ModelJson.Write(model) };
            },
            cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    private async Task<FitJob> AdoptAsync(FitJob job, CancellationToken cancellation)
    {
        job = job with { Status = FitStatus.Done };
        if (!ModelJson.ReadStored(job.Model!).Fit.BeatsGuessing)
            return job with { Reason = "The model is not shown to be better than guessing, so it was not put in force." };
        if (job.Request.Adopt)
            await Models.AdoptAsync(new(job.Model!, job.Id) { By = job.By }, job.Tenant, store, cancellation, onlyOnce: true);
        return job with { Adopted = job.Request.Adopt };
    }

    private async Task<FitJob> SaveAsync(FitJob job)
    {
        await using var session = store.LightweightSession(job.Tenant);
        session.Store(job);
        await session.SaveChangesAsync(CancellationToken.None);
        return job;
    }

    [LoggerMessage(LogLevel.Error, "Fit {Id} failed")]
    private partial void LogFailure(Exception error, Guid id);
}

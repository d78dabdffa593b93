using System.Diagnostics;
using Marten;
using Microsoft.Extensions.Options;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Filings.Imports;

/// <summary>
/// Makes one attempt at an import, and sees that it cannot hold up the tenant's later imports for ever. It stops the work when the
/// import is cancelled, and gives up an import that fails, hangs or keeps being cut off.
/// </summary>
internal sealed partial class ImportSupervisor(
    IDocumentStore store, ImportRun run, JobWriter jobs, IOptions<ImportOptions> options, ILogger<ImportSupervisor> log)
{
    private static readonly TimeSpan PollingInterval = TimeSpan.FromSeconds(1);

    /// <summary>A shutdown or an outage leaves the import unfinished, to be taken up again.</summary>
    public async Task AttemptAsync(ImportJob job, CancellationToken cancellation)
    {
        if (job.Attempts >= options.Value.MaxAttempts)
        {
            await GiveUpAsync(job, ImportEnding.TooManyAttempts(job.Attempts), cancellation);
            return;
        }
        if (await jobs.CountAttemptAsync(job, cancellation) is not { } started)
            return;

        // Work that hangs may never notice its token, so it is not waited for. It can store nothing once its job has ended.
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var first = await Task.WhenAny(WorkAsync(started, stop.Token), WatchAsync(started, stop.Token));
        await stop.CancelAsync();
        await first;
    }

    private async Task WorkAsync(ImportJob job, CancellationToken cancellation)
    {
        try
        {
            await run.FinishAsync(job, cancellation);
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested && !error.IsOutage())
        {
            // Trying again would fail again.
            LogFault(error, job.Id);
            await jobs.EndAsync(job, ImportEnding.After(error), cancellation);
        }
    }

    /// <summary>Returns when the job has ended. It ends the job itself if that gets no further for too long.</summary>
    private async Task WatchAsync(ImportJob job, CancellationToken cancellation)
    {
        var limit = options.Value.MaxStallSeconds;
        var stalled = Stopwatch.StartNew();
        while (stalled.Elapsed.TotalSeconds < limit)
        {
            await Task.Delay(PollingInterval, cancellation);
            if (await ReloadAsync(job, cancellation) is not { Finished: false } stored)
                return;

            if (stored.Total != job.Total || stored.Cursor != job.Cursor)
                stalled.Restart();
            job = stored;
        }
        await GiveUpAsync(job, ImportEnding.Stalled(limit), cancellation);
    }

    /// <summary>In an outage this gives the job as it was, so that a long read of its files is not thrown away.</summary>
    private async Task<ImportJob?> ReloadAsync(ImportJob job, CancellationToken cancellation)
    {
        try
        {
            await using var session = store.QuerySession(job.Caller.Tenant);
            return await session.LoadAsync<ImportJob>(job.Id, cancellation);
        }
        catch (Exception error) when (error.IsOutage())
        {
            return job;
        }
    }

    private Task GiveUpAsync(ImportJob job, ImportEnding ending, CancellationToken cancellation)
    {
        LogGivenUp(job.Id, job.Caller.Tenant, ending.Reason?.Message);
        return jobs.EndAsync(job, ending, cancellation);
    }

    [LoggerMessage(LogLevel.Error, "Import {Import} failed.")]
    private partial void LogFault(Exception error, Guid import);

    [LoggerMessage(LogLevel.Warning, "Import {Import} of tenant {Tenant}: {Reason}")]
    private partial void LogGivenUp(Guid import, string tenant, string? reason);
}

using System.Collections.Concurrent;
using Marten;
using Marten.Storage;
using Microsoft.Extensions.Hosting;
using Monitoring.Platform.Core.Heavy;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Scoring.Projection;

/// <summary>
/// Runs this node's scoring, tenant by tenant. Every step starts in one of a few slots for quick work, and moves to its lane's one slot
/// for bulk work if it turns out to be large. So one tenant's import or rescoring never stands before another's statement.
/// </summary>
internal sealed partial class ScoringWorkers(
    IDocumentStore store, UpdatingStep updating, BuildingStep building, TenantFaults faults, ProjectionProgress progress,
    ILogger<ScoringWorkers> log) : IHostedService, IDisposable
{
    private const int QuickSlots = 3;

    private static readonly TimeSpan LockPause = TimeSpan.FromMilliseconds(50);

    /// <summary>Each database has its own, so that one which hangs holds up no other.</summary>
    private readonly ConcurrentDictionary<IMartenDatabase, Slots> slotsByDatabase = new(ReferenceEqualityComparer.Instance);

    /// <summary>The lanes that are being worked on. It is also the lock of each one's <see cref="Run.IsWokenAgain"/>.</summary>
    private readonly Dictionary<(string Tenant, Lane Lane), Run> runs = [];

    private readonly CancellationTokenSource stopping = new();

    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public async Task StopAsync(CancellationToken cancellationToken)
    {
        await stopping.CancelAsync();
        Task ending;
        lock (runs)
            ending = Task.WhenAll(runs.Values.Select(run => run.Work));
        await ending.WaitAsync(cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    public void Dispose() => stopping.Dispose();

    /// <summary>Makes sure that the lane is looked at after this call, and worked on until it has nothing left.</summary>
    /// <param name="insists">False to leave the work to another node that is found to be at it.</param>
    public void Wake(IMartenDatabase database, string tenant, Lane lane, bool insists = true)
    {
        lock (runs)
        {
            if (runs.TryGetValue((tenant, lane), out var running))
            {
                running.IsWokenAgain = true;
                running.Insists |= insists;
            }
            else if (!stopping.IsCancellationRequested)
            {
                var run = new Run(database, tenant, lane) { Insists = insists };
                runs[(tenant, lane)] = run;

                // The work outlives whatever woke it, and must inherit neither its trace nor its tenant's scope.
                using (ExecutionContext.SuppressFlow())
                    run.Work = Task.Run(() => WorkAsync(run));
            }
        }
    }

    private async Task WorkAsync(Run run)
    {
        do
        {
            try
            {
                await StepUntilDoneAsync(run, stopping.Token);
                progress.ClearFailure(run.Tenant, run.Lane);
            }
            catch (Exception error)
            {
                Report(run, error);
            }
        }
        while (!TryEnd(run));
    }

    /// <returns>False if it has been woken again meanwhile.</returns>
    private bool TryEnd(Run run)
    {
        lock (runs)
        {
            var goesOn = run.IsWokenAgain && !stopping.IsCancellationRequested;
            run.IsWokenAgain = false;
            if (!goesOn)
                runs.Remove((run.Tenant, run.Lane));
            return !goesOn;
        }
    }

    private async Task StepUntilDoneAsync(Run run, CancellationToken cancellation)
    {
        var slots = slotsByDatabase.GetOrAdd(run.Database, _ => new Slots());
        var bulk = run.Lane == Lane.Updating ? slots.BulkUpdating : slots.BulkBuilding;
        while (true)
        {
            var result = await slots.Quick.RunAsync(() => StepOrSetAsideAsync(run, bulk: null, cancellation), cancellation);
            if (result == StepResult.TooLarge)
                result = await bulk.RunAsync(() => StepOrSetAsideAsync(run, bulk, cancellation), cancellation);

            if (result is StepResult.WakeOtherLane or StepResult.WaitForOtherLane)
                Wake(run.Database, run.Tenant, run.Lane == Lane.Updating ? Lane.Building : Lane.Updating, run.Insists);
            if (result is StepResult.Done or StepResult.WaitForOtherLane || (result == StepResult.Locked && !run.Insists))
                return;

            if (result == StepResult.Locked)
                await Task.Delay(LockPause, cancellation);
            else
                progress.ClearFailure(run.Tenant, run.Lane);
        }
    }

    private async Task<StepResult> StepOrSetAsideAsync(Run run, ScoringSlots? bulk, CancellationToken cancellation)
    {
        using var threads = new ThreadReserve(bulk is null ? 1 : Environment.ProcessorCount);
        try
        {
            return await StepAsync(run, bulk, cancellation);
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested && TenantFault.Of(error) is not null)
        {
            // A fault of the tenant's data comes again. One that does not was the machine's, whatever it looked like.
        }

        try
        {
            return await StepAsync(run, bulk, cancellation);
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested && TenantFault.Of(error) is { } fault)
        {
            await using var transaction = await ScoringTransaction.BeginAsync(store, run.Database, run.Tenant, cancellation);
            await faults.SetAsideAsync(transaction.Session, fault, cancellation);
            await transaction.CommitAsync(cancellation);
            return StepResult.Done;
        }
    }

    private async Task<StepResult> StepAsync(Run run, ScoringSlots? bulk, CancellationToken cancellation)
    {
        await using var transaction = await ScoringTransaction.BeginAsync(store, run.Database, run.Tenant, cancellation);
        if (!await transaction.TryLockAsync(run.Lane, cancellation))
            return StepResult.Locked;

        IScoringStep step = run.Lane == Lane.Updating ? updating : building;
        return await step.RunAsync(transaction, bulk, cancellation);
    }

    /// <summary>The sweep tries the tenant again each second, so only the first of a series of failures is logged.</summary>
    private void Report(Run run, Exception error)
    {
        // An outage shows in the health check of the database.
        if (stopping.IsCancellationRequested || error.IsOutage())
            return;
        if (progress.NoteFailure(run.Tenant, run.Lane))
            LogFailure(error, run.Tenant);
    }

    [LoggerMessage(LogLevel.Error, "Scoring of tenant {Tenant} has stopped. It is tried again every second.")]
    private partial void LogFailure(Exception error, string tenant);

    private sealed class Slots
    {
        public ScoringSlots Quick { get; } = new(QuickSlots);

        public ScoringSlots BulkUpdating { get; } = new(1);

        public ScoringSlots BulkBuilding { get; } = new(1);
    }

    private sealed record Run(IMartenDatabase Database, string Tenant, Lane Lane)
    {
        public bool IsWokenAgain { get; set; }

        public bool Insists { get; set; }

        public Task Work { get; set; } = Task.CompletedTask;
    }
}

using Marten;
using Microsoft.Extensions.Hosting;
using Monitoring.Platform.Core.Jobs;
using Monitoring.Platform.Core.Storage;
using Wolverine;
using Wolverine.Attributes;

namespace Monitoring.Platform.Filings.Imports;

/// <summary>Finish this tenant's imports.</summary>
[MessageIdentity("run-imports")]
public sealed record RunImports(string Tenant)
{
    /// <summary>The name of the lock that is held while one of the tenant's imports runs.</summary>
    internal static string LockName(string tenant) => $"imports/{tenant}";
}

/// <summary>One at a time in each tenant, oldest first, so that the later upload's figures are the ones left in force.</summary>
internal sealed class RunImportsHandler(IDocumentStore store, ImportRun run, IHostApplicationLifetime lifetime) : IHandles<RunImports>
{
    public async Task HandleAsync(RunImports message, IMessageContext context, CancellationToken cancellation)
    {
        using var stopping = CancellationTokenSource.CreateLinkedTokenSource(cancellation, lifetime.ApplicationStopping);
        try
        {
            // Whoever holds the turn looks again after giving it up, so an import that came meanwhile is not left waiting.
            while (await NextAsync(message.Tenant, stopping.Token) is not null)
            {
                await using var turn = await DatabaseLock.TryTakeAsync(store, RunImports.LockName(message.Tenant), stopping.Token);
                if (turn is null)
                    return;
                if (await NextAsync(message.Tenant, stopping.Token) is { } job)
                    await run.FinishAsync(job, stopping.Token);
            }
        }
        catch (OperationCanceledException) when (stopping.IsCancellationRequested)
        {
            // ResumeImports takes it up from its last step.
        }
    }

    private async Task<ImportJob?> NextAsync(string tenant, CancellationToken cancellation)
    {
        await using var session = store.QuerySession(tenant);
        var waiting = await session.Query<ImportJob>().Where(job => !job.Finished).ToListAsync(cancellation);
        return waiting.OrderBy(job => job.ReceivedAt).ThenBy(job => job.Id).FirstOrDefault();
    }
}

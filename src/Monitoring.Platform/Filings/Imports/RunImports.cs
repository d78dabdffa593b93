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

/// <summary>Runs a tenant's imports one at a time, oldest first, so that the latest upload's figures are left in force.</summary>
internal sealed class RunImportsHandler(IDocumentStore store, ImportSupervisor supervisor, IHostApplicationLifetime lifetime)
    : IHandles<RunImports>
{
    public async Task HandleAsync(RunImports message, IMessageContext context, CancellationToken cancellation)
    {
        using var stopping = CancellationTokenSource.CreateLinkedTokenSource(cancellation, lifetime.ApplicationStopping);
        try
        {
            // A handler that finds the lock taken just leaves. That is safe, because the holder looks for more work after releasing it.
            while (await NextAsync(message.Tenant, stopping.Token) is not null)
            {
                var lockName = RunImports.LockName(message.Tenant);
                await using var importLock = await DatabaseLock.TryTakeAsync(store, lockName, stopping.Token);
                if (importLock is null)
                    return;

                // Asked again under the lock, since another node may have finished the job meanwhile.
                if (await NextAsync(message.Tenant, stopping.Token) is { } job)
                    await supervisor.AttemptAsync(job, stopping.Token);
            }
        }
        catch (OperationCanceledException) when (stopping.IsCancellationRequested)
        {
            // ResumeImports takes it up from its last batch.
        }
    }

    private async Task<ImportJob?> NextAsync(string tenant, CancellationToken cancellation)
    {
        await using var session = store.QuerySession(tenant);
        var waiting = await session.Query<ImportJob>().Where(job => !job.Finished).ToListAsync(cancellation);
        return waiting.OrderBy(job => job.ReceivedAt).ThenBy(job => job.Id).FirstOrDefault();
    }
}

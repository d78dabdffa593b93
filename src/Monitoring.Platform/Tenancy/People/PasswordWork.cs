using System.Net;
using System.Threading.RateLimiting;
using Monitoring.Analysis.Messages;
using Monitoring.Platform.Core.Api;

namespace Monitoring.Platform.Tenancy.People;

/// <summary>
/// Queues the work that hashes passwords, which is slow on purpose, so that it takes at most half of a node's processors. It counts no
/// attempts over time, so people who share a proxy's address with a flood can sign in as soon as the queue has room.
/// </summary>
public sealed class PasswordWork : IDisposable
{
    internal const int QueuePerClient = 64;
    private const int QueueInAll = 256;

    internal static readonly int AtOnce = Math.Clamp(Environment.ProcessorCount / 2, 1, 4);

    private static readonly Failure Busy = new(
        StatusCodes.Status429TooManyRequests,
        UserMessage.Of("sign-in-busy", "Too many people are signing in at once. Try again in a few seconds."));

    /// <summary>A client waits here first, so that it holds only a few places in the common queue, however much it sends.</summary>
    private readonly PartitionedRateLimiter<string> eachClient = PartitionedRateLimiter.Create<string, string>(client =>
        RateLimitPartition.GetConcurrencyLimiter(client, _ => new() { PermitLimit = AtOnce, QueueLimit = QueuePerClient }));

    private readonly ConcurrencyLimiter allClients = new(new() { PermitLimit = AtOnce, QueueLimit = QueueInAll });

    public void Dispose()
    {
        eachClient.Dispose();
        allClients.Dispose();
    }

    internal async Task<Answer<BrowserSession>> RunAsync(
        IPAddress? client, Func<Task<Answer<BrowserSession>>> work, CancellationToken cancellation)
    {
        using var ownTurn = await eachClient.AcquireAsync(RateLimits.ClientOf(client), cancellationToken: cancellation);
        if (!ownTurn.IsAcquired)
            return Busy;

        using var turn = await allClients.AcquireAsync(cancellationToken: cancellation);
        return turn.IsAcquired ? await work() : Busy;
    }
}

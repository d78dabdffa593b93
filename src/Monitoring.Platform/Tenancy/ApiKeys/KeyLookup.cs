using System.Collections.Concurrent;
using System.Threading.RateLimiting;
using Marten;
using Monitoring.Analysis.Messages;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Configuration;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Tenancy.ApiKeys;

/// <summary>
/// Finds the caller of a key. Keys that this node has not seen wait in a short queue, so a flood of wrong keys takes only a few
/// connections, and never delays a key that is in use.
/// </summary>
internal sealed class KeyLookup(IDocumentStore store, PlatformSettings settings, PlacementCheck placement) : IDisposable
{
    private static readonly Failure Busy = new(
        StatusCodes.Status429TooManyRequests,
        UserMessage.Of("unknown-keys-busy", "Too many requests with unknown keys are waiting. Try again shortly."));

    private readonly ConcurrencyLimiter unseenKeys = new(new() { PermitLimit = 2, QueueLimit = 2_000 });

    /// <summary>
    /// The hashes of keys that have worked here. Their placement need not be checked again, as a tenant moves only by deletion.
    /// </summary>
    private readonly ConcurrentDictionary<string, bool> seen = [];

    /// <summary>It always asks the database, so that a deleted key is dead at once on every node.</summary>
    /// <returns>Null if there is no such key.</returns>
    public async Task<Caller?> FindAsync(string secret, CancellationToken cancellation)
    {
        // Hashes are compared, so timing tells nothing of a key.
        var hash = ApiKey.HashOf(secret);
        if (hash == ApiKey.HashOf(settings.OperatorKey))
            return Caller.Operator;
        if (seen.ContainsKey(hash))
            return await LoadAsync(hash, cancellation);

        using var turn = await unseenKeys.AcquireAsync(cancellationToken: cancellation);
        if (!turn.IsAcquired)
            throw new FailureException(Busy);
        if (await LoadAsync(hash, cancellation) is not { } caller)
            return null;

        // The tenant's own database may be slow to answer, which must not hold up the keys of other tenants.
        turn.Dispose();
        await placement.VerifyAsync(caller, cancellation);
        seen[hash] = true;
        return caller;
    }

    public void Dispose() => unseenKeys.Dispose();

    private async Task<Caller?> LoadAsync(string hash, CancellationToken cancellation)
    {
        await using var session = store.PlatformSession();
        var key = await session.Query<ApiKey>().FirstOrDefaultAsync(key => key.Hash == hash, cancellation);
        if (key is null)
            seen.TryRemove(hash, out _);
        return key?.AsCaller();
    }
}

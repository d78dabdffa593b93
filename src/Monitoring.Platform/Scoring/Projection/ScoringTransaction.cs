using Marten;
using Marten.Storage;
using Monitoring.Platform.Core.Storage;
using Npgsql;
using SessionOptions = Marten.Services.SessionOptions;

namespace Monitoring.Platform.Scoring.Projection;

/// <summary>The two kinds of work on a tenant's scores. They run side by side, and each has a lock.</summary>
internal enum Lane
{
    /// <summary>Applying new events to the edition in force.</summary>
    Updating,

    /// <summary>Building the next edition, and deleting retired ones.</summary>
    Building,
}

/// <summary>
/// One step of work on a tenant's scores. It holds its lane's lock until it ends, and reads its state only after taking that lock. So any
/// node may take the next step, and a node that dies leaves nothing half done.
/// </summary>
internal sealed class ScoringTransaction : IAsyncDisposable
{
    private readonly NpgsqlConnection connection;
    private readonly NpgsqlTransaction transaction;

    private ScoringTransaction(NpgsqlConnection connection, NpgsqlTransaction transaction, IQuerySession session)
    {
        this.connection = connection;
        this.transaction = transaction;
        Session = session;
    }

    public IQuerySession Session { get; }

    /// <summary>It works in the given database, even if this node's settings are outdated and place the tenant in another.</summary>
    public static async Task<ScoringTransaction> BeginAsync(
        IDocumentStore store, IMartenDatabase database, string tenant, CancellationToken cancellation)
    {
        var connection = database.CreateConnection();
        try
        {
            await connection.OpenAsync(cancellation);
            var transaction = await connection.BeginTransactionAsync(cancellation);
            var options = SessionOptions.ForTransaction(transaction);
            options.TenantId = tenant;
            return new ScoringTransaction(connection, transaction, store.LightweightSession(options));
        }
        catch
        {
            await connection.DisposeAsync();
            throw;
        }
    }

    /// <summary>Waits for the lane's lock, within the session's open transaction. Take that of building first.</summary>
    public static Task LockAsync(IQuerySession session, Lane lane, CancellationToken cancellation) =>
        session.RunAsync("select pg_advisory_xact_lock(hashtextextended($1, 0))", [LockName(session, lane)], cancellation);

    /// <returns>False if another has the lane's lock.</returns>
    public Task<bool> TryLockAsync(Lane lane, CancellationToken cancellation) =>
        Session.ValueAsync<bool>("select pg_try_advisory_xact_lock(hashtextextended($1, 0))", [LockName(Session, lane)], cancellation);

    public Task CommitAsync(CancellationToken cancellation) => transaction.CommitAsync(cancellation);

    public async ValueTask DisposeAsync()
    {
        await Session.DisposeAsync();
        await connection.DisposeAsync();
    }

    private static string LockName(IQuerySession session, Lane lane) =>
        $"{(lane == Lane.Updating ? "scoring" : "editions")}/{session.TenantId}";
}

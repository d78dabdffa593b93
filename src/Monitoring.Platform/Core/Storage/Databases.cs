using System.Runtime.ExceptionServices;
using Marten;

namespace Monitoring.Platform.Core.Storage;

/// <summary>
/// Opens sessions for work that belongs to no tenant. Marten finds a database only by a tenant's id, so each database has an id of its
/// own, which Marten routes to it, and which no tenant can have.
/// </summary>
internal static class Databases
{
    /// <summary>The id of the main database, which also holds the directory of tenants, keys and people.</summary>
    public const string Main = "_platform";

    private static readonly TimeSpan SweepTimeout = TimeSpan.FromSeconds(15);

    public static IDocumentSession PlatformSession(this IDocumentStore store) => store.LightweightSession(Main);

    public static bool IsInMain(this IQuerySession session) =>
        session.DocumentStore.Options.Tenancy is not TenantPlacement placement || placement.IsTenantStoredIn(session.Database, Main);

    public static string IdOf(string name) => $"_{name}_";

    public static string NameOf(string database) => database[1..^1];

    /// <summary>The main database comes first.</summary>
    public static IReadOnlyList<string> DatabaseIds(this IDocumentStore store) =>
        (store.Options.Tenancy as TenantPlacement)?.DatabaseIds ?? [Main];

    /// <summary>If a database does not answer, the work still runs in the others, and the error is thrown at the end.</summary>
    public static async Task InEachDatabaseAsync(this IDocumentStore store, Func<IDocumentSession, Task> work)
    {
        ExceptionDispatchInfo? outage = null;
        foreach (var database in store.DatabaseIds())
        {
            try
            {
                await using var session = store.LightweightSession(database);
                await work(session);
            }
            catch (Exception error) when (error.IsOutage())
            {
                outage = ExceptionDispatchInfo.Capture(error);
            }
        }

        outage?.Throw();
    }

    /// <summary>
    /// The same for a recurring job, which gives each database a limited time. A database that hangs would otherwise keep the job from the
    /// other databases, and hold one of the few workers that all jobs share.
    /// </summary>
    public static Task SweepAsync(
        this IDocumentStore store, Func<IDocumentSession, CancellationToken, Task> work, CancellationToken cancellation,
        TimeSpan? timeout = null) =>
        store.InEachDatabaseAsync(async session =>
        {
            using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            limit.CancelAfter(timeout ?? SweepTimeout);
            try
            {
                await work(session, limit.Token);
            }
            catch (Exception error) when (limit.IsCancellationRequested && !cancellation.IsCancellationRequested)
            {
                throw new TimeoutException("A database did not answer in time. The job's next run tries it again.", error);
            }
        });
}

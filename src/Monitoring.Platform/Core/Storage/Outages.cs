using Npgsql;

namespace Monitoring.Platform.Core.Storage;

internal static class Outages
{
    /// <summary>Whether the database was out of reach or busy, so that the same work may succeed later.</summary>
    public static bool IsOutage(this Exception error) =>
        error is NpgsqlException { IsTransient: true } or (NpgsqlException and not PostgresException) or TimeoutException
        || error.InnerException?.IsOutage() == true;
}

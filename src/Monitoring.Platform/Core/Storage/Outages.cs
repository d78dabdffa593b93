using Npgsql;

namespace Monitoring.Platform.Core.Storage;

internal static class Outages
{
    /// <summary>Whether the database was out of reach or busy, so that the same work may succeed later.</summary>
    public static bool IsOutage(this Exception error) =>
        error is NpgsqlException { IsTransient: true } or (NpgsqlException and not PostgresException) or TimeoutException
        || IsUseOfLostConnection(error)
        || error.InnerException?.IsOutage() == true;

    /// <summary>Marten tries a failed command again. Within a transaction whose connection is lost, that hides the first error.</summary>
    private static bool IsUseOfLostConnection(Exception error) =>
        error is InvalidOperationException { Source: nameof(Npgsql) }
        && (error.Message.Contains("already completed", StringComparison.Ordinal)
            || error.Message.Contains("has completed", StringComparison.Ordinal)
            || error.Message.Contains("not open", StringComparison.Ordinal));
}

using Npgsql;

namespace Monitoring.Platform.Core.Storage;

/// <summary>The size of a node's pool of connections. It has one pool for each database, which every library shares.</summary>
internal static class ConnectionPool
{
    /// <summary>Two nodes, and a third during a rolling upgrade, fit the 97 connections that PostgreSQL allows by default.</summary>
    public const int DefaultSize = 30;

    private const int IdleSeconds = 10;
    private const int PruningSeconds = 2;

    /// <summary>Adds our defaults for the pool's settings that the operator has not given.</summary>
    public static string WithDefaults(string connectionString)
    {
        var settings = new NpgsqlConnectionStringBuilder(connectionString);
        if (!settings.ShouldSerialize("Maximum Pool Size"))
            settings.MaxPoolSize = Math.Max(DefaultSize, settings.MinPoolSize);

        // Npgsql refuses a pruning interval that is longer than the idle lifetime.
        if (!settings.ShouldSerialize("Connection Pruning Interval"))
            settings.ConnectionPruningInterval = Math.Clamp(settings.ConnectionIdleLifetime, 1, PruningSeconds);
        if (!settings.ShouldSerialize("Connection Idle Lifetime"))
            settings.ConnectionIdleLifetime = Math.Max(IdleSeconds, settings.ConnectionPruningInterval);
        return settings.ConnectionString;
    }
}

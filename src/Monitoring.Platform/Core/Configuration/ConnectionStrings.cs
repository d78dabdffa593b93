using Npgsql;

namespace Monitoring.Platform.Core.Configuration;

public static class ConnectionStrings
{
    /// <summary>False for text that is no connection string at all, too.</summary>
    public static bool NamesAHost(string? connectionString)
    {
        try
        {
            return new NpgsqlConnectionStringBuilder(connectionString).Host is not null;
        }
        catch (ArgumentException)
        {
            return false;
        }
    }
}

using Microsoft.Extensions.Configuration;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Configuration;
using Npgsql;

namespace Monitoring.Platform.Core.Storage;

/// <summary>A database besides the main one, and the tenants that live in it.</summary>
internal sealed record FurtherDatabase(string Name, string ConnectionString, string[] Tenants)
{
    /// <summary>Those under <c>Monitoring:Databases</c>.</summary>
    public static FurtherDatabase[] In(IConfiguration configuration)
    {
        var (settings, placed) = (new Settings(configuration), new HashSet<string>());
        return [.. configuration.GetSection("Monitoring:Databases").GetChildren().Select(section => Read(section.Key))];

        FurtherDatabase Read(string name)
        {
            var connection = settings.Text($"Databases:{name}:ConnectionString");
            if (!NamesAHost(connection))
                throw new SettingException($"Databases:{name}:ConnectionString", "like 'Host=…;Database=…;Username=…'");
            var tenants = settings.Text($"Databases:{name}:Tenants")?.Split(',', StringSplitOptions.TrimEntries) ?? [];
            return tenants.All(id => Identifier.IsValid(id) && placed.Add(id))
                ? new(name, connection!, tenants)
                : throw new SettingException($"Databases:{name}:Tenants", "tenants' ids, separated by commas, each in one database only");
        }
    }

    private static bool NamesAHost(string? connection)
    {
        try
        {
            return new NpgsqlConnectionStringBuilder(connection).Host is not null;
        }
        catch (ArgumentException)
        {
            return false;
        }
    }
}

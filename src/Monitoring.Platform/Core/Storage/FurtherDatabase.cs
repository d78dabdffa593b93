using System.ComponentModel.DataAnnotations;
using Microsoft.Extensions.Configuration;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Configuration;

namespace Monitoring.Platform.Core.Storage;

/// <summary>A database besides the main one, and the tenants that live in it.</summary>
internal sealed record FurtherDatabase(string Name, string ConnectionString, string[] Tenants)
{
    private const string Section = "Databases";

    /// <summary>Those that the settings name.</summary>
    public static FurtherDatabase[] In(IConfiguration configuration)
    {
        var databases = new List<FurtherDatabase>();
        var placedTenants = new HashSet<string>();
        foreach (var section in configuration.GetSection($"{Settings.Root}:{Section}").GetChildren())
        {
            var path = $"{Section}:{section.Key}";
            var options = Settings.Read<DatabaseOptions>(configuration, path);

            var tenants = options.Tenants?.Split(',', StringSplitOptions.TrimEntries) ?? [];
            if (!tenants.All(id => Identifier.IsValid(id) && placedTenants.Add(id)))
                throw new SettingException($"{path}:Tenants", "tenants' ids, separated by commas, each in one database only");

            databases.Add(new(section.Key, ConnectionPool.WithDefaults(options.ConnectionString), tenants));
        }
        return [.. databases];
    }

    [SettingsSection($"{Section}:*")]
    private sealed class DatabaseOptions : IValidatableObject
    {
        public string ConnectionString { get; set; } = "";

        public string? Tenants { get; set; }

        public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
        {
            if (!ConnectionStrings.NamesAHost(ConnectionString))
                yield return new("like 'Host=…;Database=…;Username=…'", [nameof(ConnectionString)]);
        }
    }
}

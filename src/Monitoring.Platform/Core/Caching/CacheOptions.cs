using System.ComponentModel.DataAnnotations;
using Monitoring.Platform.Core.Configuration;

namespace Monitoring.Platform.Core.Caching;

[SettingsSection("Cache")]
public sealed class CacheOptions
{
    private const int MostByDefault = 768;

    /// <summary>What all of a node's caches may hold together. Unless set, a quarter of the memory that the process may use.</summary>
    [Range(1, 1_000_000, ErrorMessage = "a whole number of megabytes from 1 to 1000000")]
    public int Megabytes { get; set; } =
        (int)Math.Clamp(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 4 / Footprint.Megabyte, 1, MostByDefault);
}

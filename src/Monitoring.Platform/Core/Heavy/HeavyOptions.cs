using System.ComponentModel.DataAnnotations;
using Monitoring.Platform.Core.Configuration;

namespace Monitoring.Platform.Core.Heavy;

[SettingsSection("Heavy")]
internal sealed class HeavyOptions
{
    /// <summary>A request is long if it has about as much to do as a backtest of this many statements, or more.</summary>
    [Range(0, 1_000_000_000, ErrorMessage = "a whole number from 0 to 1000000000")]
    public int LongFrom { get; set; } = 100_000;

    /// <summary>Each may take several hundred megabytes.</summary>
    [Range(1, 64, ErrorMessage = "a whole number from 1 to 64")]
    public int LongAtOnce { get; set; } = 1;

    [Range(1, 64, ErrorMessage = "a whole number from 1 to 64")]
    public int QuickAtOnce { get; set; } = 4;

    /// <summary>For the long requests, and again for the quick ones. One tenant may have a quarter of them.</summary>
    [Range(4, 100_000, ErrorMessage = "a whole number from 4 to 100000")]
    public int MaxWaiting { get; set; } = 400;

    /// <summary>A client that takes nothing of its download for this long is cut off, since it keeps the others waiting.</summary>
    [Range(1, 86_400, ErrorMessage = "a whole number from 1 to 86400")]
    public int StalledSeconds { get; set; } = 60;
}

using System.ComponentModel.DataAnnotations;
using Monitoring.Platform.Core.Configuration;

namespace Monitoring.Platform.Filings.Imports;

[SettingsSection("Imports")]
public sealed class ImportOptions
{
    /// <summary>The longest that imports may keep a tenant's scan waiting, however many of them there are.</summary>
    [Range(0, 1_440, ErrorMessage = "a whole number of minutes from 0 to 1440")]
    public int MaxScanWaitMinutes { get; set; } = 15;

    /// <summary>How many times in a row an import may be started without getting any further, before it is given up.</summary>
    [Range(1, 1_000, ErrorMessage = "a whole number from 1 to 1000")]
    public int MaxAttempts { get; set; } = 5;

    /// <summary>How long a running import may get no further, before it is given up. Reading all its files is one step.</summary>
    [Range(1, 86_400, ErrorMessage = "a whole number of seconds from 1 to 86400")]
    public int MaxStallSeconds { get; set; } = 1_800;
}

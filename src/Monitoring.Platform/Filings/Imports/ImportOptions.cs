using System.ComponentModel.DataAnnotations;
using Monitoring.Platform.Core.Configuration;

namespace Monitoring.Platform.Filings.Imports;

[SettingsSection("Imports")]
public sealed class ImportOptions
{
    /// <summary>The longest that imports may keep a tenant's scan waiting, however many of them there are.</summary>
    [Range(0, 1_440, ErrorMessage = "a whole number of minutes from 0 to 1440")]
    public int MaxScanWaitMinutes { get; set; } = 15;
}

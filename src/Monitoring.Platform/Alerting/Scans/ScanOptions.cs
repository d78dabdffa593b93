using Monitoring.Platform.Core.Configuration;

namespace Monitoring.Platform.Alerting.Scans;

[SettingsSection("Scans")]
public sealed class ScanOptions
{
    /// <summary>If false, tenants are scanned only on request.</summary>
    public bool Scheduled { get; set; } = true;
}

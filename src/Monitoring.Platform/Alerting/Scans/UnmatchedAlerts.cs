using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Rules;

namespace Monitoring.Platform.Alerting.Scans;

/// <summary>The open alerts whose rule and subject a scan has not evaluated yet.</summary>
internal sealed class UnmatchedAlerts(IEnumerable<Alert> stored, AlertWriter writer)
{
    private readonly Dictionary<string, Alert> byKey =
        stored.Where(alert => alert.OpenKey is not null).ToDictionary(alert => alert.OpenKey!);

    public IReadOnlyCollection<Alert> Remaining => byKey.Values;

    /// <summary>Takes out the open alert with that key, and gives it its rule's present name and severity. Null if there is none.</summary>
    public Alert? Take(Rule rule, string key) => byKey.Remove(key, out var open) ? writer.Relabel(open, rule) : null;

    public bool Has(string key) => byKey.ContainsKey(key);

    public void Remove(Alert open) => byKey.Remove(open.OpenKey!);
}

using JasperFx.Events;
using Monitoring.Analysis;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Rules;
using Monitoring.Platform.Filings.Enterprises;

namespace Monitoring.Platform.Alerting.Scans;

/// <summary>Tells what a change is due to, from what has happened since the last scan.</summary>
/// <param name="PolicyChanged">Whether the tenant's policy has.</param>
internal sealed record Causes(ScanCheckpoint Last, bool PolicyChanged)
{
    public bool IsRedefined(VersionedRule rule) => rule.Redefined > Last.SettingsVersion;

    /// <summary>For a subject whose own figures have not changed.</summary>
    public Cause FromOutside(VersionedRule rule) => Last.Scores > 0 && (PolicyChanged || rule.Saved > Last.SettingsVersion) ? Cause.Policy : Cause.Peers;

    /// <param name="events">The enterprise's whole stream, as far as scores reflect it.</param>
    /// <param name="period">The quarter in question.</param>
    public Cause For(VersionedRule rule, EnterpriseState now, IReadOnlyList<IEvent> events, Quarter period)
    {
        var fresh = events.Where(recorded => recorded.Sequence > Last.Scores).Select(recorded => recorded.Data).ToList();
        var before = EnterpriseStreams.Fold(now.Code, events.Take(events.Count - fresh.Count));
        if (before.Ledger[period] is null)
            return Cause.Statement;
        if (fresh.Exists(change => change is StatementRestated or StatementWithdrawn))
            return Cause.Restatement;
        if (fresh.Exists(change => change is StatementSubmitted))
            return Cause.Statement;

        // A new sector brings other peers. A new group or tag, or being watched again, only brings it under the rule.
        var rescoped = !(before.Description with { Name = now.Description.Name }).SaysTheSameAs(now.Description);
        return rescoped && before.Sector == now.Sector ? Cause.Policy : FromOutside(rule);
    }
}

using JasperFx.Events;
using Monitoring.Analysis;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Rules;
using Monitoring.Platform.Filings.Enterprises;

namespace Monitoring.Platform.Alerting.Scans;

/// <summary>Finds why a condition started or stopped holding, from what has happened since the last scan.</summary>
/// <param name="configurationChanged">Whether the tenant's policy, benchmarks or model changed since then.</param>
internal sealed class CauseFinder(ScanCheckpoint last, bool configurationChanged)
{
    public bool HasNewCondition(VersionedRule rule) => rule.ConditionVersion > last.SettingsVersion;

    /// <summary>The cause for a cohort, or for an enterprise whose own figures have not changed.</summary>
    public Cause ExternalCause(VersionedRule rule)
    {
        var hasScannedBefore = last.ScoresSequence > 0;
        var ruleChanged = rule.Version > last.SettingsVersion;
        return hasScannedBefore && (configurationChanged || ruleChanged) ? Cause.Policy : Cause.Peers;
    }

    /// <param name="events">The enterprise's whole stream, as far as the scores reflect it.</param>
    /// <param name="period">The quarter in which the condition was evaluated.</param>
    public Cause CauseFor(VersionedRule rule, EnterpriseState current, IReadOnlyList<IEvent> events, Quarter period)
    {
        var newEvents = events.Where(recorded => recorded.Sequence > last.ScoresSequence).Select(recorded => recorded.Data).ToList();
        var atLastScan = EnterpriseStreams.Fold(current.Code, events.Take(events.Count - newEvents.Count));
        if (atLastScan.Ledger[period] is null)
            return Cause.Statement;
        if (newEvents.Exists(change => change is StatementRestated or StatementWithdrawn))
            return Cause.Restatement;
        if (newEvents.Exists(change => change is StatementSubmitted))
            return Cause.Statement;

        // A new sector brings other peers. A new group or tag, or being watched again, only brings it into the rule's scope.
        var formerLabels = atLastScan.Description with { Name = current.Description.Name };
        var labelsChanged = !formerLabels.SaysTheSameAs(current.Description);
        return labelsChanged && atLastScan.Sector == current.Sector ? Cause.Policy : ExternalCause(rule);
    }
}

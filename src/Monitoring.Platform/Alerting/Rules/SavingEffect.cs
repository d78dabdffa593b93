using Marten;
using Monitoring.Analysis;
using Monitoring.Analysis.Rules;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Scans;
using Monitoring.Platform.Filings.Enterprises;

namespace Monitoring.Platform.Alerting.Rules;

/// <summary>Counts the alerts that the next scan would raise and resolve if a rule were saved, given those that it has open.</summary>
/// <param name="open">The rule's open alerts, by key.</param>
/// <param name="conditionChanged">Whether the condition would differ from the one that the last scan saw.</param>
internal sealed class SavingEffect(
    Rule rule, Dictionary<string, Alert> open, bool conditionChanged, FilingCalendar? calendar, DateTimeOffset now)
{
    public int Raised { get; private set; }

    public int KeptOpen { get; private set; }

    /// <summary>This includes the alerts of subjects that were never added, because the rule would no longer cover them.</summary>
    public int Resolved => open.Count - KeptOpen;

    public static async Task<SavingEffect> StartAsync(
        IQuerySession session, Rule rule, AlertSettings alertSettings, DateTimeOffset now, CancellationToken cancellation)
    {
        var open = await session.Query<Alert>().Where(alert => alert.Rule == rule.Id && alert.OpenKey != null).ToListAsync(cancellation);
        var lastScan = await session.LoadAsync<ScanCheckpoint>(session.TenantId, cancellation);
        var saved = alertSettings.Rules.Find(versioned => versioned.Rule.Id == rule.Id);
        var conditionChanged = saved is null
            || !rule.Condition.SaysTheSameAs(saved.Rule.Condition)
            || saved.ConditionVersion > lastScan?.SettingsVersion;
        return new(rule, open.ToDictionary(alert => alert.OpenKey!), conditionChanged, alertSettings.Calendar, now);
    }

    /// <summary>Counts one subject that the rule covers.</summary>
    /// <param name="enterprise">Null if the subject is the cohort.</param>
    public void Add(Gauge gauge, ScoredCohort cohort, EnterpriseView? enterprise)
    {
        if (!rule.Enabled)
            return;

        var alert = open.GetValueOrDefault(Alert.KeyOf(rule.Id, enterprise?.Code, cohort.Id));
        if (rule.Condition.Kind == ConditionKind.Overdue)
            AddLateness(Lateness.Of(enterprise!, rule, calendar!, now), alert);
        else
            AddReadings(cohort.Read(gauge, enterprise, alert), cohort.PeriodsOf(enterprise), alert);
    }

    public void Add(Gauge gauge, ScoredGroup group)
    {
        if (!rule.Enabled)
            return;

        var alert = open.GetValueOrDefault(Alert.KeyOfGroup(rule.Id, group.Name));
        if (alert is not null && !conditionChanged && group.CannotJudge(alert))
            KeptOpen++;
        else
            AddReadings(group.Read(gauge, alert), group.Begun, alert);
    }

    public void Add(StressedSubject subject)
    {
        if (!rule.Enabled)
            return;

        var alert = open.GetValueOrDefault(subject.AlertKey);
        if (alert is not null && !conditionChanged && subject.CannotJudge(alert))
            KeptOpen++;
        else
            AddReadings(subject.Read(alert), subject.Filed, alert);
    }

    public void Add(WatchedCell cell)
    {
        if (rule.Enabled)
            AddReadings(cell.Readings, cell.Filed, open.GetValueOrDefault(cell.AlertKey));
    }

    public void Add(WatchedCovenant covenant)
    {
        if (!rule.Enabled)
            return;

        if (open.GetValueOrDefault(covenant.AlertKey) is { } alert && covenant.EndingOf(alert) is null)
            KeptOpen++;
        else if (covenant.Holds)
            Raised++;
    }

    private void AddLateness(Lateness lateness, Alert? alert)
    {
        if (alert is not null && lateness.DeadlineOf(alert) is not null)
            KeptOpen++;
        else if (lateness.IsLate)
            Raised++;
    }

    private void AddReadings(Readings readings, IEnumerable<Quarter> filed, Alert? alert)
    {
        if (alert is null)
        {
            if (readings.HasHeldFor(rule.Quarters))
                Raised++;
            return;
        }

        var isWithdrawn = !conditionChanged && AlertTransitions.HasLostItsStatements(alert, readings.Latest, filed);
        var next = AlertTransitions.Next(alert, readings.Latest, Cause.Policy, conditionChanged, now);
        if (!isWithdrawn && next is not AlertResolved)
            KeptOpen++;
    }
}

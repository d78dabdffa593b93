using JasperFx.Events;
using Monitoring.Analysis.Currencies;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Scenarios;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;
using Monitoring.Import.Mappings;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Cases;
using Monitoring.Platform.Alerting.Covenants;
using Monitoring.Platform.Alerting.Packs;
using Monitoring.Platform.Alerting.Rules;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Filings.Groups;
using Monitoring.Platform.Filings.Mappings;
using Monitoring.Platform.Filings.Proposals;
using Monitoring.Platform.Filings.Rates;
using Monitoring.Platform.Filings.Rounds;
using Monitoring.Platform.Scoring.Configuration;
using Monitoring.Platform.Scoring.Scenarios;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Operations.Backups;

/// <summary>
/// Tries a backup's events, in their order, on the code that will later apply them. It keeps only the tenant's configuration and a
/// key for each alert, so its memory does not grow with the statements.
/// </summary>
internal sealed class EventTrial
{
    /// <summary>The key of an open alert is indexed, and PostgreSQL limits the size of an index's entry.</summary>
    private const int MaxAlertKeyLength = 700;

    /// <summary>The tenant's creation, and then its latest policy if it has one.</summary>
    private readonly List<IEvent> basis = [];

    private readonly HashSet<string> alertStreams = [];
    private readonly Dictionary<string, (string Key, long Line)> openAlerts = [];
    private readonly CaseTrial cases = new();
    private readonly CovenantTrial covenants = new();
    private Engine? engine;

    public static UserMessage OutOfPlace { get; } = UserMessage.Of("backup-event-out-of-place", "its event is out of place.");

    public bool IsEmpty => engine is null;

    /// <summary>The line that raises an alert while another for the same rule and subject is never resolved, if there is one.</summary>
    public long? LineOfDoubledAlert()
    {
        var keys = new HashSet<string>();
        foreach (var (key, line) in openAlerts.Values.OrderBy(alert => alert.Line))
        {
            if (!keys.Add(key))
                return line;
        }

        return null;
    }

    /// <returns>Why the event cannot be applied, or null if it can.</returns>
    public UserMessage? Try(string stream, object data, long line)
    {
        if (!IsInPlace(stream, data))
            return OutOfPlace;
        try
        {
            return data switch
            {
                TenantEvent change => TryConfiguration(change),
                EnterpriseEvent change => TryEnterprise(stream[EnterpriseStreams.Prefix.Length..], change),
                MappingChanged change when MappingJson.Check(change.Saved).Findings is [var fault, ..] => Refused(fault.Message),
                RateEvent change => TryRates(change),
                GroupEvent change => TryGroup(change),
                AlertSettingsEvent change => TryAlertSettings(change),
                AlertEvent change => TryAlert(stream, change, line),
                CaseEvent change => cases.Try(stream, change),
                ScenarioEvent change => TryScenario(change),
                RoundEvent change when RoundTrial.FaultIn(change) is { } cause => Refused(cause),
                ProposalEvent change when RoundTrial.FaultIn(stream, change) is { } cause => Refused(cause),
                PackEvent change when PackMailing.CheckRecipients(change.Recipients) is { } fault => Refused(fault.Detail),
                CovenantEvent change => covenants.Try(change),
                _ => null,
            };
        }
        catch (Exception error) when (error is not (NotSupportedException or OutOfMemoryException))
        {
            // Whatever is thrown here would later be thrown in the projection, a scan or a query.
            return BackupFile.Unreadable(error);
        }
    }

    /// <summary>The tenant's creation comes first and only there, and each event is in a stream of its own kind.</summary>
    private bool IsInPlace(string stream, object data) =>
        IsEmpty == (data is TenantCreated)
        && (stream == TenantEvent.Stream) == (data is TenantEvent)
        && EnterpriseStreams.IsKey(stream) == (data is EnterpriseEvent)
        && (stream == FilingRound.StreamKey) == (data is RoundEvent)
        && ProposalStreams.IsKey(stream) == (data is ProposalEvent)
        && (stream == MappingChanged.Stream) == (data is MappingChanged)
        && (stream == RateEvent.Stream) == (data is RateEvent)
        && stream.StartsWith(GroupState.StreamPrefix, StringComparison.Ordinal) == (data is GroupEvent)
        && (stream == SavedScenarios.StreamKey) == (data is ScenarioEvent)
        && (stream == AlertSettings.Initial.Id) == (data is AlertSettingsEvent)
        && (stream == PackEvent.Stream) == (data is PackEvent)
        && (stream == CovenantRegister.StreamKey) == (data is CovenantEvent)
        && stream.StartsWith(AlertStreams.KeyPrefix, StringComparison.Ordinal) == (data is AlertEvent)
        && stream.StartsWith(CaseStreams.KeyPrefix, StringComparison.Ordinal) == (data is CaseEvent);

    private static UserMessage? TryScenario(ScenarioEvent change)
    {
        if (!Identifier.IsValid(change.Id))
            return Refused(Identifier.Invalid.Detail);
        var checkedScenario = change is ScenarioSaved saved ? ScenarioJson.Check(ScenarioJson.ReadStored(saved.Scenario)) : null;
        return checkedScenario is { IsRefused: true } ? Refused(checkedScenario.Findings[0].Message) : null;
    }

    private UserMessage? TryConfiguration(TenantEvent change)
    {
        var recorded = Event.For(change);
        engine = ScoringConfiguration.Of([.. basis, recorded]).Engine;
        if (change is PolicyChanged)
            basis.RemoveRange(1, basis.Count - 1);
        if (change is TenantCreated or PolicyChanged)
            basis.Add(recorded);
        return null;
    }

    private UserMessage? TryEnterprise(string code, EnterpriseEvent change)
    {
        // The projection passes over an item that it does not know, but in a backup that may as well be damage.
        var statement = (change as StatementSubmitted)?.Statement ?? (change as StatementRestated)?.Statement;
        statement?.ReadStrictly();

        var state = new EnterpriseState(code).Apply(Event.For(change));
        var sector = (change as StatementRelabelled)?.Sector ?? state.Sector;
        if ((Labels.CheckCode(code) ?? Labels.CheckLength("sector", sector)) is { } finding)
            return Refused(finding.Message);
        _ = engine!.Prepare(state.ForScoring()).ToList();
        return null;
    }

    private UserMessage? TryRates(RateEvent change)
    {
        _ = StoredRates.Fold(ExchangeRates.None(engine!.HomeCurrency), [change]);
        return null;
    }

    private static UserMessage? TryGroup(GroupEvent change)
    {
        var cause = change switch
        {
            OwnershipSet set => OwnershipChecks.OfShape(set.Ownership)?.Detail,
            EliminationsSet set => set.Entries.Select(entry => entry.Fault(0)).FirstOrDefault(fault => fault is not null)?.Message.Text,
            _ => null,
        };
        return cause is null ? null : Refused(cause);
    }

    /// <summary>Lists are left out of the checks, because an earlier release took longer ones than a request may now have.</summary>
    private UserMessage? TryAlertSettings(AlertSettingsEvent change)
    {
        _ = AlertSettings.Initial.After(change);
        var cause = change switch
        {
            RuleSaved { Rule: var rule } => new RuleBody().ToRule(rule.Id, rule with { Scope = new Scope() }, engine!).Failure?.Detail,
            CalendarSet { Calendar: { } calendar } => (calendar with { Enterprises = null }).Fault()?.Message,
            _ => null,
        };
        return cause is null ? null : Refused(cause);
    }

    private UserMessage? TryAlert(string stream, AlertEvent change, long line)
    {
        var id = AlertStreams.IdOf(stream);
        var isFirst = alertStreams.Add(stream);
        if (stream != $"{AlertStreams.KeyPrefix}{id}" || isFirst != (change is AlertRaised))
            return OutOfPlace;

        if (change is AlertResolved)
            openAlerts.Remove(stream);
        if (change is not AlertRaised raised)
            return null;

        var alert = Alert.From(id, raised);
        if (alert.OpenKey!.Length > MaxAlertKeyLength)
            return UserMessage.Of("backup-alert-subject-too-long", "the alert's rule or subject is too long.");
        _ = AlertView.Of(alert);
        openAlerts.Add(stream, (alert.OpenKey, line));
        return null;
    }

    public static UserMessage Refused(string cause) =>
        UserMessage.Of("backup-event-refused", $"its event cannot be applied. {cause}");
}

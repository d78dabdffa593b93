using JasperFx.Events;
using Marten;
using Monitoring.Analysis;
using Monitoring.Analysis.Ratings;
using Monitoring.Analysis.Rules;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Cases;
using Monitoring.Platform.Alerting.Covenants;
using Monitoring.Platform.Alerting.Rules;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Filings.Flags;
using Monitoring.Platform.Scoring.Editions;
using Monitoring.Platform.Scoring.ReadModels;
using Monitoring.Platform.Scoring.Scenarios;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Alerting.Scans;

/// <summary>An enterprise as a scan's snapshot has it, and as the last scan saw it.</summary>
/// <param name="NewEvents">Those between the two.</param>
internal sealed record EnterpriseSinceScan(EnterpriseState Current, EnterpriseState AtLastScan, List<object> NewEvents);

/// <summary>Finds why a condition started or stopped holding, from what has happened since the last scan.</summary>
/// <param name="configurationChanged">Whether the tenant's policy, benchmarks or model changed since then.</param>
/// <param name="changedStreams">The keys of the enterprises' streams that have had an event, or new rates, since then.</param>
/// <param name="rates">What changes of exchange rates have done since then.</param>
internal sealed class CauseFinder(ScanCheckpoint last, bool configurationChanged, HashSet<string> changedStreams, RateEffect rates)
{
    /// <summary>Whether the tenant's policy, benchmarks or model have changed since the last scan.</summary>
    public bool ConfigurationChanged => configurationChanged;

    /// <summary>Whether any enterprise has had an event since the last scan.</summary>
    private bool HasNewEvents { get; init; }

    public static async Task<CauseFinder> LoadAsync(
        IQuerySession session, ScanCheckpoint last, RateEffect rates, CancellationToken cancellation)
    {
        var edition = await EditionRows.ShownAsync(session, cancellation);
        var configurationChanged = edition?.Position.ConfigurationSequence > last.ScoresSequence;

        // Only open alerts ask what has changed, and there are none before the first scan.
        if (last.ScoresSequence == 0)
            return new(last, configurationChanged, [], rates);

        var streams = await last.StreamsChangedSinceAsync(session, EnterpriseStreams.Prefix, cancellation);
        var translatedAnew = await rates.EnterprisesAsync(session, cancellation);
        return new(last, configurationChanged, [.. streams, .. translatedAnew.Select(EnterpriseStreams.KeyOf)], rates)
        {
            HasNewEvents = streams.Count > 0,
        };
    }

    /// <summary>Whether anything but its peers can have moved the enterprise's scores and amounts since the last scan.</summary>
    public bool HasChanged(string enterprise) => configurationChanged || changedStreams.Contains(EnterpriseStreams.KeyOf(enterprise));

    /// <summary>False also if release 0.1.0 or a restore wrote the last checkpoint, since the alerts may then lag behind it.</summary>
    public bool OnlyPeersMayMove(VersionedRule rule, string enterprise) =>
        last.WholeScanAt is not null && !HasChanged(rule) && !HasChanged(enterprise);

    public bool HasNewCondition(VersionedRule rule) => rule.ConditionVersion > last.SettingsVersion;

    /// <summary>The cause for a cohort, or for an enterprise whose own figures have not changed.</summary>
    public Cause ExternalCause(VersionedRule rule)
    {
        var hasScannedBefore = last.ScoresSequence > 0;
        return hasScannedBefore && (configurationChanged || HasChanged(rule)) ? Cause.Policy : Cause.Peers;
    }

    /// <summary>As for a cohort, but exchange rates also move a cell's money and its sizes.</summary>
    public Cause CauseForCell(VersionedRule rule, Quarter period)
    {
        var cause = ExternalCause(rule);
        var onlyRatesChanged = last.ScoresSequence > 0 && !HasNewEvents && (rates.Moves(period) || rates.Moves(period.YearBefore));
        return cause == Cause.Peers && onlyRatesChanged ? Cause.Rates : cause;
    }

    /// <param name="events">The enterprise's whole stream, as far as the scores reflect it.</param>
    public EnterpriseSinceScan Fold(string code, IReadOnlyList<IEvent> events)
    {
        var unseen = events.Where(recorded => recorded.Sequence > last.ScoresSequence).ToList();
        var atLastScan = EnterpriseStreams.Fold(code, events.Take(events.Count - unseen.Count));
        var current = unseen.Aggregate(atLastScan, (state, recorded) => state.ApplyStored(recorded));
        return new(current, atLastScan, unseen.ConvertAll(recorded => recorded.Data));
    }

    /// <param name="period">The quarter in which the condition was evaluated.</param>
    public Cause CauseFor(VersionedRule rule, EnterpriseSinceScan enterprise, Quarter period)
    {
        var (current, atLastScan, newEvents) = enterprise;
        var exposureChanged = atLastScan.Description.Exposure != current.Description.Exposure;
        var restsOnExposure = RestsOnExposure(rule);
        if (exposureChanged && restsOnExposure && atLastScan.Ledger.Statements.Count > 0)
            return Cause.Exposure;
        if (atLastScan.Ledger[period] is null)
            return Cause.Statement;
        if (newEvents.Exists(change => change is StatementRestated or StatementWithdrawn))
            return Cause.Restatement;
        if (newEvents.Exists(change => change is StatementSubmitted))
            return Cause.Statement;
        if (rule.Rule.Condition.Kind == ConditionKind.Flag && newEvents.OfType<FlagEvent>().LastOrDefault() is { } ofFlag)
            return ofFlag is RevisionEndedAlert ? Cause.Restatement : Cause.Acceptance;

        var isTranslated = rule.Rule.Condition.Amount is not null && !(restsOnExposure && current.Description.Exposure is not null);
        if (isTranslated && rates.Moves(current.Ledger.Currency, period) && !HasNewCondition(rule))
            return Cause.Rates;

        // A new sector brings other peers. A new group or tag, or being watched again, only brings it into the rule's scope.
        var formerLabels = atLastScan.Description with { Name = current.Description.Name, Exposure = current.Description.Exposure };
        var labelsChanged = !formerLabels.SaysTheSameAs(current.Description);
        return labelsChanged && atLastScan.Sector == current.Sector ? Cause.Policy : ExternalCause(rule);
    }

    /// <summary>The cause, if the covenant's terms or a waiver of that quarter have changed since the last scan.</summary>
    public Cause? ChangeOf(RegisteredCovenant covenant, Quarter period)
    {
        if (covenant.TermsVersion > last.CovenantsVersion)
            return Cause.Covenant;
        var waiverChanged = covenant.WaiverChanges.Exists(change => change.Version > last.CovenantsVersion && change.Waiver.Covers(period));
        return waiverChanged ? Cause.Waiver : null;
    }

    /// <summary>The cause, if the scenario has been saved since the last scan.</summary>
    public Cause? ChangeOf(ScenarioView scenario) => scenario.Version > last.ScenariosVersion ? Cause.Scenario : null;

    /// <summary>The cause for a group, or for an enterprise's covenant or year ahead. Peers move none of them.</summary>
    /// <param name="period">The quarter in which the condition was evaluated.</param>
    public async Task<Cause> WithoutPeersAsync(
        Snapshot snapshot, VersionedRule rule, CaseSubject subject, Quarter period, CancellationToken cancellation)
    {
        if (last.ScoresSequence == 0)
            return Cause.Statement;

        var changes = await NewEventsAsync(snapshot, subject, cancellation);
        if (changes.Exists(change => change is StatementSubmitted && change.StatementPeriod == period))
            return Cause.Statement;
        if (changes.Exists(change => change is StatementRestated or StatementWithdrawn))
            return Cause.Restatement;
        if (changes.Exists(change => change is StatementSubmitted))
            return Cause.Statement;
        if (ExternalCause(rule) == Cause.Policy)
            return Cause.Policy;
        if (RestsOnExposure(rule) && changes.Exists(change => change is EnterpriseDescribed { Description.Exposure: not null }))
            return Cause.Exposure;
        if (subject.Kind == SubjectKind.Group)
            return Cause.Consolidation;
        return changes.Count == 0 && rates.Moves(period) ? Cause.Rates : Cause.Policy;
    }

    private bool HasChanged(VersionedRule rule) => rule.Version > last.SettingsVersion;

    private static bool RestsOnExposure(VersionedRule rule) =>
        KeyAmounts.Find(rule.Rule.Condition.Amount) is KeyAmount.Exposure or KeyAmount.MoneyAtRisk;

    /// <summary>The events of the enterprise, or of the group's members, since the last scan.</summary>
    private async Task<List<EnterpriseEvent>> NewEventsAsync(Snapshot snapshot, CaseSubject subject, CancellationToken cancellation)
    {
        if (subject.Kind == SubjectKind.Enterprise && !changedStreams.Contains(EnterpriseStreams.KeyOf(subject.Id)))
            return [];

        var filter = subject.Kind == SubjectKind.Group ? new EnterpriseFilter(Group: subject.Id) : new EnterpriseFilter([subject.Id]);
        var enterprises = await snapshot.EnterprisesAsync(filter, cancellation);
        var keys = enterprises.Select(enterprise => EnterpriseStreams.KeyOf(enterprise.Code)).Where(changedStreams.Contains);
        var events = await Streams.ReadAsync(snapshot.Session, [.. keys], cancellation);
        var unseen = events.Where(recorded => recorded.Sequence > last.ScoresSequence && recorded.Sequence <= snapshot.Sequence);
        return [.. unseen.Select(recorded => recorded.Data).OfType<EnterpriseEvent>()];
    }
}

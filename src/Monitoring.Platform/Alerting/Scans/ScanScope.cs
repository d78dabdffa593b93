using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Rules;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Filings.Proposals;
using Monitoring.Platform.Scoring.ReadModels;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Alerting.Scans;

/// <summary>
/// The cohorts that a scan evaluates. A filing moves the scores of its own cohort only, so most scans leave out the others, and their
/// alerts stay as they are. Groups, covenants and cells are evaluated in every scan.
/// </summary>
internal sealed class ScanScope
{
    /// <summary>An upgrade can change scores, or how rules read them, without any event. A whole scan catches up with that.</summary>
    private static readonly TimeSpan WholeScanEvery = TimeSpan.FromDays(1);

    /// <summary>Null if the scan is whole.</summary>
    private HashSet<string>? Cohorts { get; init; }

    public bool IsWhole => Cohorts is null;

    /// <summary>The codes of those whose own alerts may change without any move of their peers. Null if the scan is whole.</summary>
    public HashSet<string>? Changed { get; private init; }

    /// <summary>Every cohort and quarter of the tenant, by period.</summary>
    public required List<CohortSize> Sizes { get; init; }

    /// <summary>The watched enterprises of the cohorts that are evaluated.</summary>
    public required List<EnterpriseView> Watched { get; init; }

    /// <summary>Those whose alerts are evaluated, whether or not they are still watched. Null for all.</summary>
    public string[]? Codes => Changed?.Union(Watched.Select(enterprise => enterprise.Code)).ToArray();

    /// <param name="current">What this scan sees.</param>
    public static async Task<ScanScope> FindAsync(
        Snapshot snapshot, AlertSettings alertSettings, CauseFinder causes, ScanCheckpoint last, ScanCheckpoint current,
        DateTimeOffset now, CancellationToken cancellation)
    {
        var sizes = await snapshot.CohortsAsync(null, null, cancellation);
        if (causes.ConfigurationChanged || MustBeWhole(alertSettings, last, current, now))
            return new() { Sizes = sizes, Watched = await snapshot.EnterprisesAsync(new(Peer: false, Closed: false), cancellation) };

        var changed = await snapshot.EnterprisesSinceAsync(last.ScoresSequence, cancellation);
        var lapsed = await AlertRows.LapsedAsync(snapshot.Session, cancellation);
        var dueToResolve = lapsed.Where(alert => alert.Since + AlertTransitions.RecoveryDelay <= now).Select(alert => alert.Enterprise);
        var proposing = last.RoundVersion != current.RoundVersion && alertSettings.Calendar is not null
            ? await last.StreamsChangedSinceAsync(snapshot.Session, ProposalStreams.Prefix, cancellation)
            : [];
        string[] others = [.. dueToResolve.OfType<string>(), .. proposing.Select(key => key[ProposalStreams.Prefix.Length..])];
        if (others.Length > 0)
            changed.AddRange(await snapshot.EnterprisesAsync(new(others), cancellation));

        var stored = await snapshot.CohortsSinceAsync(last.ScoresSequence, cancellation);
        HashSet<string> cohorts =
        [
            .. changed.Select(enterprise => enterprise.Cohort),
            .. stored.Where(cohort => cohort.IsChanged).Select(cohort => cohort.Key.Cohort),
            .. last.Cohorts.Except(CountsOf(sizes)).Select(count => count.Cohort),
        ];
        return new()
        {
            Cohorts = cohorts,
            Changed = [.. changed.Select(enterprise => enterprise.Code)],
            Sizes = sizes,
            Watched = cohorts.Count == 0 ? [] : await snapshot.WatchedInAsync([.. cohorts], cancellation),
        };
    }

    public static List<CohortCount> CountsOf(IEnumerable<CohortSize> sizes) =>
        [.. sizes.GroupBy(size => size.Cohort).Select(cohort => new CohortCount(cohort.Key, cohort.Sum(size => size.Peers)))];

    public bool HasCohort(string cohort) => Cohorts?.Contains(cohort) != false;

    /// <summary>Whether the enterprise must be evaluated by a rule that reads no peers.</summary>
    public bool HasChanged(string enterprise) => Changed?.Contains(enterprise) != false;

    private static bool MustBeWhole(AlertSettings alertSettings, ScanCheckpoint last, ScanCheckpoint current, DateTimeOffset now)
    {
        var yearAheadChanged = alertSettings.LooksAhead
            && (last.CovenantsVersion != current.CovenantsVersion || last.ScenariosVersion != current.ScenariosVersion);
        return last.WholeScanAt is null
            || now >= last.WholeScanAt + WholeScanEvery
            || now >= last.NextOverdue
            || alertSettings.RulesChangedSince(last.SettingsVersion)
            || yearAheadChanged;
    }
}

using Marten;
using Monitoring.Analysis;
using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Scoring.Configuration;
using Monitoring.Platform.Scoring.ReadModels;

namespace Monitoring.Platform.Scoring.Snapshots;

/// <summary>What the read models would have held at an instant: the statements, sectors and rules of that time, scored again.</summary>
internal sealed class PastSnapshot(IQuerySession session, ScoringConfiguration rules, Replay replay, AsOf instant) : Snapshot(session, rules, 0)
{
    private readonly Dictionary<CohortKey, List<Member>> members = [];

    public override async Task<EnterpriseState> StateAsync(string code, CancellationToken cancellation) =>
        EnterpriseStreams.Fold(code, instant.Known((await EnterpriseStreams.EventsAsync(Session, [code], cancellation))[code]));

    public override async Task<List<EnterpriseView>> EnterprisesAsync(EnterpriseFilter filter, CancellationToken cancellation)
    {
        var codes = filter.Codes?.Distinct() ?? await replay.CandidatesAsync(
            filter switch
            {
                { Group: { } group } => PastLabels.Group(group).Equals,
                { Tag: { } tag } => PastLabels.Tag(tag).Equals,
                { Cohort: { } cohort } =>
                    PastLabels.Sectors(sector => Engine.CohortOf(sector).Equals(cohort, StringComparison.OrdinalIgnoreCase)),
                _ => null,
            },
            cancellation);
        var views = await EnterpriseStreams.SelectAsync<EnterpriseView>(
            Session, codes,
            (code, events) =>
                EnterpriseStreams.Fold(code, instant.Known(events)) is { Version: > 0 } state ? [EnterpriseView.Of(state, Engine)] : [],
            cancellation);
        return [.. views.Where(view => Admits(filter, view)).OrderBy(view => view.Code, StringComparer.Ordinal)];
    }

    public override async Task<List<CohortSize>> CohortsAsync(string[]? cohorts, Quarter? period, CancellationToken cancellation)
    {
        var wanted = cohorts?.Select(cohort => cohort.ToLowerInvariant()).ToHashSet();
        var found = await replay.SelectAsync(
            instant, sector => wanted?.Contains(Engine.CohortOf(sector)) != false,
            enterprise => period is not { } only ? Engine.Prepare(enterprise)
                : enterprise.Ledger[only] is null ? []
                : [Engine.Prepare(enterprise, only)],
            cancellation);

        var sizes = new List<CohortSize>();
        foreach (var cohort in found.GroupBy(member => member.Key))
            sizes.Add(new(cohort.Key.Cohort, cohort.Key.Period, (members[cohort.Key] = [.. cohort]).Count));
        return [.. sizes.OrderBy(size => size.Period).ThenBy(size => size.Cohort, StringComparer.Ordinal)];
    }

    public override async Task<List<Member>> MembersAsync(IReadOnlyCollection<CohortKey> keys, CancellationToken cancellation)
    {
        foreach (var key in keys.Where(key => !members.ContainsKey(key)))
            await CohortsAsync([key.Cohort], key.Period, cancellation);
        return [.. keys.SelectMany(key => members.GetValueOrDefault(key) ?? [])];
    }

    public override async Task<List<CohortScores>> ScoresAsync(IReadOnlyCollection<CohortKey> keys, CancellationToken cancellation) =>
        [.. (await MembersAsync(keys, cancellation)).GroupBy(member => member.Key).Select(Engine.Score)];

    public override async Task<CohortNorms?> NormsAsync(CohortKey key, CancellationToken cancellation) =>
        await MembersAsync([key], cancellation) is [_, ..] cohort ? Engine.Calibrate(key, cohort) : null;

    /// <summary>The enterprises that then had such a sector.</summary>
    public Task<List<Enterprise>> WhereAsync(Func<string?, bool> inSector, CancellationToken cancellation) =>
        replay.SelectAsync<Enterprise>(instant, inSector, enterprise => [enterprise], cancellation);

    /// <summary>The filters that queries of the past use: there is no search, and no paging.</summary>
    private static bool Admits(EnterpriseFilter filter, EnterpriseView view) =>
        filter.Cohort?.Equals(view.Cohort, StringComparison.OrdinalIgnoreCase) != false && (filter.Group ?? view.Group) == view.Group
        && (filter.Tag is null || view.Tags.Contains(filter.Tag)) && (filter.Peer ?? view.Peer) == view.Peer
        && (filter.Closed ?? view.Closed) == view.Closed;
}

using JasperFx.Events;
using Marten;
using Monitoring.Analysis;
using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Figures;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Scoring.Configuration;
using Monitoring.Platform.Scoring.ReadModels;

namespace Monitoring.Platform.Scoring.Snapshots;

/// <summary>
/// What the read models would have held at an instant of the past. It scores the statements and sectors of that time again, under the
/// configuration of that time.
/// </summary>
internal sealed class PastSnapshot(IQuerySession session, ScoringConfiguration configuration, Replay replay, AsOf instant)
    : Snapshot(session, configuration, sequence: 0)
{
    /// <summary>The members of each cohort that has been asked for, since preparing them is most of the work.</summary>
    private readonly Dictionary<CohortKey, List<Member>> members = [];

    private readonly Dictionary<CohortKey, Dictionary<string, Member>> membersByCode = [];

    public override AsOf Instant => instant;

    public override IEnumerable<IEvent> Known(IEnumerable<IEvent> stream) => instant.Known(stream);

    public override async Task<EnterpriseState> StateAsync(string code, CancellationToken cancellation)
    {
        var streams = await EnterpriseStreams.EventsAsync(Session, [code], cancellation);
        return EnterpriseStreams.Fold(code, instant.Known(streams[code]));
    }

    public override async Task<List<EnterpriseView>> EnterprisesAsync(EnterpriseFilter filter, CancellationToken cancellation)
    {
        var codes = filter.Codes?.Distinct() ?? await replay.CandidatesAsync(LabelWantedBy(filter), cancellation);
        var views = await EnterpriseStreams.SelectAsync(Session, codes, ViewIfRegistered, cancellation);
        return [.. views.Where(view => Matches(filter, view)).OrderBy(view => view.Code, StringComparer.Ordinal)];
    }

    public override async Task<List<CohortSize>> CohortsAsync(CohortId[]? cohorts, Quarter? period, CancellationToken cancellation)
    {
        var wanted = cohorts?.ToHashSet();
        bool IsWanted(string? sector) => wanted is null || wanted.Contains(Engine.ParseCohort(sector));

        var found = await replay.SelectAsync(instant, IsWanted, enterprise => MembersOf(enterprise, period), cancellation);
        var sizes = new List<CohortSize>();
        foreach (var cohort in found.GroupBy(member => member.Key))
        {
            members[cohort.Key] = [.. cohort];
            sizes.Add(new(cohort.Key.Cohort, cohort.Key.Period, members[cohort.Key].Count));
        }
        return [.. sizes.OrderBy(size => size.Period).ThenBy(size => size.Cohort, StringComparer.Ordinal)];
    }

    public override async Task<List<Member>> MembersAsync(IReadOnlyCollection<CohortKey> keys, CancellationToken cancellation)
    {
        foreach (var key in keys.Where(key => !members.ContainsKey(key)))
            await CohortsAsync([key.Id], key.Period, cancellation);
        return [.. keys.SelectMany(key => members.GetValueOrDefault(key) ?? [])];
    }

    public override Task<List<Member>> MembersOfAsync(string[] codes, CancellationToken cancellation) =>
        EnterpriseStreams.SelectAsync<Member>(
            Session, codes, (code, events) => Engine.Prepare(EnterpriseStreams.Fold(code, Known(events)).ForScoring()), cancellation);

    public override async Task<KeptFigures[]> FiguresAsync(IReadOnlyList<ScoreRow> rows, CancellationToken cancellation)
    {
        foreach (var key in rows.Select(row => row.Cohort.Key).Where(key => !membersByCode.ContainsKey(key)))
            membersByCode[key] = (await MembersAsync([key], cancellation)).ToDictionary(member => member.Enterprise);
        return [.. rows.Select(row => KeptFigures.Of(membersByCode[row.Cohort.Key][row.Enterprise]))];
    }

    public override Task<KeptFigures[]> FiguresAsync(CohortScores cohort, CancellationToken cancellation) =>
        FiguresAsync([.. cohort.Enterprises.Select((_, member) => cohort.Row(member))], cancellation);

    public override async Task<List<CohortScores>> ScoresAsync(IReadOnlyCollection<CohortKey> keys, CancellationToken cancellation)
    {
        var all = await MembersAsync(keys, cancellation);
        return [.. all.GroupBy(member => member.Key).Select(Engine.Score)];
    }

    public override async Task<CohortNorms?> NormsAsync(CohortKey key, CancellationToken cancellation)
    {
        var cohort = await MembersAsync([key], cancellation);
        return cohort.Count == 0 ? null : Engine.Calibrate(key, cohort);
    }

    /// <summary>The enterprises that had such a sector at the instant.</summary>
    public Task<List<Enterprise>> WhereAsync(Func<string?, bool> inSector, CancellationToken cancellation) =>
        replay.SelectAsync<Enterprise>(instant, inSector, enterprise => [enterprise], cancellation);

    /// <summary>Applies <paramref name="select"/> to each enterprise that was in the group at the instant, in no order.</summary>
    /// <param name="group">Null for any group.</param>
    public async Task<List<T>> InGroupsAsync<T>(string? group, Func<EnterpriseState, T> select, CancellationToken cancellation)
    {
        bool IsWanted(string? name) => !string.IsNullOrEmpty(name) && (group is null || group == name);

        IEnumerable<T> SelectFrom(string code, IEnumerable<IEvent> events)
        {
            var state = EnterpriseStreams.Fold(code, Known(events));
            return IsWanted(state.Description.Group) ? [select(state)] : [];
        }

        var codes = await replay.CandidatesAsync(PastLabels.Groups(IsWanted), cancellation);
        return await EnterpriseStreams.SelectAsync(Session, codes, SelectFrom, cancellation);
    }

    /// <summary>Queries of the past have no search and no paging, so those parts of the filter are not looked at.</summary>
    private static bool Matches(EnterpriseFilter filter, EnterpriseView view) =>
        (filter.Cohort is null || filter.Cohort == view.CohortId)
        && (filter.Group is null || filter.Group == view.Group)
        && (filter.Tag is null || view.Tags.Contains(filter.Tag))
        && (filter.Peer is null || filter.Peer == view.Peer)
        && (filter.Closed is null || filter.Closed == view.Closed);

    /// <summary>One label is enough to narrow down the streams to read. Null if the filter names none.</summary>
    private Func<string, bool>? LabelWantedBy(EnterpriseFilter filter) => filter switch
    {
        { Group: { } group } => PastLabels.Group(group).Equals,
        { Tag: { } tag } => PastLabels.Tag(tag).Equals,
        { Cohort: { } cohort } => PastLabels.Sectors(sector => Engine.ParseCohort(sector) == cohort),
        _ => null,
    };

    private IEnumerable<EnterpriseView> ViewIfRegistered(string code, IEnumerable<IEvent> events)
    {
        var state = EnterpriseStreams.Fold(code, instant.Known(events));
        return state.IsRegistered ? [EnterpriseView.Of(state, Engine)] : [];
    }

    /// <param name="period">Null for all its periods.</param>
    private Member[] MembersOf(Enterprise enterprise, Quarter? period)
    {
        if (period is not { } only)
            return Engine.Prepare(enterprise);
        return enterprise.Ledger[only] is null ? [] : [Engine.Prepare(enterprise, only)];
    }
}

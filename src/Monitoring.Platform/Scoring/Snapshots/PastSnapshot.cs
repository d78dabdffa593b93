using JasperFx.Events;
using Marten;
using Monitoring.Analysis;
using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Figures;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Heavy;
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
    /// <summary>The scores of the cohorts that have been listed, since whoever lists them goes on to ask for their scores.</summary>
    private readonly Dictionary<CohortKey, CohortScores> listed = [];

    public override AsOf Instant => instant;

    private PastCohorts Cohorts => field ??= new PastCohorts(this, replay);

    public override IEnumerable<IEvent> Known(IEnumerable<IEvent> stream) => instant.Known(stream);

    public override async Task<EnterpriseState> StateAsync(string code, CancellationToken cancellation)
    {
        var streams = await EnterpriseStreams.EventsAsync(Session, [code], cancellation);
        return EnterpriseStreams.Fold(code, instant.Known(streams[code]));
    }

    public override async Task<List<EnterpriseView>> EnterprisesAsync(EnterpriseFilter filter, CancellationToken cancellation)
    {
        var codes = filter.Codes?.Distinct() ?? await replay.CandidatesAsync(LabelWantedBy(filter), cancellation);
        var candidates = codes.ToList();
        var progress = new ProgressCount(HeavyStep.Reading, candidates.Count);
        var views = await EnterpriseStreams.SelectAsync(Session, candidates, ViewIfMatching, cancellation);
        return [.. views.OrderBy(view => view.Code, StringComparer.Ordinal)];

        IEnumerable<EnterpriseView> ViewIfMatching(string code, IEnumerable<IEvent> events)
        {
            progress.Add();
            return ViewIfRegistered(code, events).Where(view => Matches(filter, view));
        }
    }

    public override async Task<List<CohortSize>> CohortsAsync(CohortId[]? cohorts, Quarter? period, CancellationToken cancellation)
    {
        var scored = await Cohorts.ReadAsync(cohorts, key => period is null || key.Period == period, Engine.Score, cancellation);
        foreach (var (key, scores) in scored)
            listed[key] = scores;

        var sizes = scored.Values.Select(scores => new CohortSize(scores.Key.Cohort, scores.Key.Period, scores.Enterprises.Length));
        return [.. sizes.OrderBy(size => size.Period).ThenBy(size => size.Cohort, StringComparer.Ordinal)];
    }

    public override async Task<List<Member>> MembersAsync(IReadOnlyCollection<CohortKey> keys, CancellationToken cancellation)
    {
        var cohorts = await Cohorts.SelectAsync(keys, members => members, cancellation);
        return [.. cohorts.SelectMany(members => members)];
    }

    public override async Task<KeptFigures[]> FiguresAsync(IReadOnlyList<ScoreRow> rows, CancellationToken cancellation)
    {
        if (rows.All(row => Cohorts.Kept(row.Cohort.Key)?.ElementAtOrDefault(row.Index)?.Enterprise == row.Enterprise))
            return [.. rows.Select(row => KeptFigures.Of(Cohorts.Kept(row.Cohort.Key)![row.Index]))];

        // Figures do not depend on peers, so only these enterprises are read.
        var periods = rows.ToLookup(row => row.Enterprise, row => row.Period);
        var found = await EnterpriseStreams.SelectAsync(Session, periods.Select(own => own.Key), FiguresOf, cancellation);
        var byRow = found.ToDictionary();
        return [.. rows.Select(row => byRow[(row.Enterprise, row.Period)])];

        IEnumerable<KeyValuePair<(string, Quarter), KeptFigures>> FiguresOf(string code, IEnumerable<IEvent> events)
        {
            var timeline = Engine.TimelineOf(EnterpriseStreams.Fold(code, Known(events)).ForScoring());
            foreach (var period in periods[code].Distinct())
                yield return new((code, period), KeptFigures.Of(timeline[period], Engine.Rating));
        }
    }

    public override Task<KeptFigures[]> FiguresAsync(CohortScores cohort, CancellationToken cancellation) =>
        FiguresAsync([.. cohort.Enterprises.Select((_, member) => cohort.Row(member))], cancellation);

    public override async Task<List<CohortScores>> ScoresAsync(IReadOnlyCollection<CohortKey> keys, CancellationToken cancellation)
    {
        var others = await Cohorts.SelectAsync([.. keys.Where(key => !listed.ContainsKey(key))], Engine.Score, cancellation);
        var byKey = others.DistinctBy(scores => scores.Key).ToDictionary(scores => scores.Key);
        return [.. keys.Select(key => listed.GetValueOrDefault(key) ?? byKey.GetValueOrDefault(key)).OfType<CohortScores>()];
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
}

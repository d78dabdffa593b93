using System.Text.Json.Serialization;
using Marten;
using Monitoring.Analysis;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Scoring.Indexes;

namespace Monitoring.Platform.Alerting.Deadlines;

/// <param name="Registered">False for an enterprise that has had no statement in force yet.</param>
/// <param name="Quarters">The oldest first.</param>
public sealed record FilingRow(string Enterprise, string? Name, string? Group, bool Registered, IReadOnlyList<FilingCell> Quarters);

/// <summary>Who has filed, and who has not: enterprises by quarter.</summary>
/// <param name="Periods">The oldest first.</param>
/// <param name="Counts">The enterprises in each state in the latest quarter, and under missing those who owe its statement.</param>
/// <param name="Total">The number of enterprises that match, on all pages.</param>
/// <param name="Items">The most urgent in the latest quarter first, and then by code.</param>
/// <param name="Next">The cursor of the next page; null on the last.</param>
public sealed record FilingGrid(
    IReadOnlyList<Quarter> Periods, IReadOnlyDictionary<string, int> Counts, int Total, IReadOnlyList<FilingRow> Items, string? Next)
{
    /// <summary>The groups that can be filtered by.</summary>
    [JsonIgnore]
    public IReadOnlyList<string> Groups { get; init; } = [];

    [JsonIgnore]
    public bool HasCalendar { get; init; }
}

public static class FilingGridQueries
{
    private static readonly FilingState[] ByUrgency =
    [
        FilingState.Overdue, FilingState.Returned, FilingState.Due, FilingState.Pending, FilingState.Approved, FilingState.Locked,
        FilingState.NotDue,
    ];

    public static async Task<FilingGrid> GetAsync(
        [AsParameters] FilingGridQuery query, [AsParameters] Paging paging, Requires<Can.Read> access, IDocumentStore store,
        ScoreIndexCache indexes, TimeProvider clock, CancellationToken cancellation)
    {
        var caller = access.Check();
        var grid = await SliceAsync(query, paging.Skipped, paging.Size + 1, caller, store, indexes, clock, cancellation);
        var page = paging.OfStretch(grid.Items);
        return grid with { Items = page.Items, Next = page.Next };
    }

    /// <summary>For a page that shows any stretch of the rows.</summary>
    public static async Task<FilingGrid> SliceAsync(
        FilingGridQuery query, int skip, int limit, Requires<Can.Read> access, IDocumentStore store, ScoreIndexCache indexes,
        TimeProvider clock, CancellationToken cancellation)
    {
        var caller = access.Check();
        var isWanted = query.StateFilter();
        var assigned = await AssignedAsync(caller, query.AsOf, store, cancellation);

        return await indexes.ReadAsync(caller.Tenant, query.AsOf, ReadAsync, cancellation, caller.Enterprises);

        async Task<FilingGrid> ReadAsync(IndexedSnapshot indexed)
        {
            var states = await FilingStates.LoadAsync(indexed.Snapshot, query.AsOf, clock.GetUtcNow(), cancellation, caller.Enterprises);
            var periods = query.PeriodsUpTo(states.LastEnded);
            var roster = FilingRoster.In(indexed.Index, states, caller, assigned);
            if (!caller.Role.Has(Permission.ReadPeers))
                roster = roster.Select(enterprise => enterprise with { Group = null });

            var cellOf = states.InQuarter(periods[^1]);
            var counts = new CellCounts();
            var matching = new List<Listed>();
            foreach (var enterprise in query.Matching(roster))
            {
                var cell = cellOf(enterprise);
                counts.Add(cell);
                if (isWanted(cell))
                    matching.Add(new Listed(enterprise, cell));
            }

            var rows = new Ranking<Listed>(KeyOf, namesDescend: false).Slice(matching, skip, limit);
            var groups = roster.Select(enterprise => enterprise.Group).OfType<string>().Distinct().Order(StringComparer.Ordinal);
            return new(periods, counts.ByWord(), matching.Count, rows.ConvertAll(row => RowOf(row.Enterprise, periods, states)), Next: null)
            {
                Groups = [.. groups],
                HasCalendar = states.HasCalendar,
            };
        }
    }

    private static SortKey KeyOf(Listed row) =>
        new(Name: null, Array.IndexOf(ByUrgency, row.Cell.State), row.Cell.Missing ? 0 : 1, 0, row.Enterprise.Code);

    /// <summary>Submitters' lists are not events, so they say nothing of the past.</summary>
    private static async Task<IEnumerable<string>> AssignedAsync(
        Caller caller, AsOf? asOf, IDocumentStore store, CancellationToken cancellation)
    {
        if (asOf is not null)
            return [];
        if (caller.Enterprises is { } own)
            return own;
        return await FilingRoster.AssignedAsync(store, caller.Tenant, cancellation);
    }

    private static FilingRow RowOf(EnterpriseView enterprise, List<Quarter> periods, FilingStates states) => new(
        enterprise.Code, enterprise.Name, enterprise.Group, Registered: enterprise.Periods.Count > 0,
        periods.ConvertAll(period => states.Of(enterprise, period)));

    /// <param name="Cell">In the grid's latest quarter.</param>
    private readonly record struct Listed(EnterpriseView Enterprise, FilingCell Cell);

    private sealed class CellCounts
    {
        private readonly int[] byState = new int[ByUrgency.Length];
        private int missing;

        public void Add(FilingCell cell)
        {
            byState[(int)cell.State]++;
            missing += cell.Missing ? 1 : 0;
        }

        public Dictionary<string, int> ByWord()
        {
            var counts = Enum.GetValues<FilingState>().ToDictionary(state => state.Word(), state => byState[(int)state]);
            counts[FilingGridQuery.Missing] = missing;
            return counts;
        }
    }
}

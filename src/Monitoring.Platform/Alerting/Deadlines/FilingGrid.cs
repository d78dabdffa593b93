using System.Text.Json.Serialization;
using Marten;
using Monitoring.Analysis;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Scoring.Snapshots;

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
        ScoreReader scores, TimeProvider clock, CancellationToken cancellation)
    {
        var caller = access.Check();
        var skip = Math.Max(0, paging.After<int>());
        var grid = await SliceAsync(query, skip, paging.Size + 1, caller, store, scores, clock, cancellation);
        var page = paging.Of([.. grid.Items.Index()], row => skip + row.Index + 1);
        return grid with { Items = [.. page.Items.Select(row => row.Item)], Next = page.Next };
    }

    /// <summary>For a page that shows any stretch of the rows.</summary>
    public static async Task<FilingGrid> SliceAsync(
        FilingGridQuery query, int skip, int limit, Requires<Can.Read> access, IDocumentStore store, ScoreReader scores,
        TimeProvider clock, CancellationToken cancellation)
    {
        var caller = access.Check();
        var isWanted = query.StateFilter();
        var assigned = await AssignedAsync(caller, query.AsOf, store, cancellation);

        await using var snapshot = await scores.OpenAsync(caller.Tenant, query.AsOf, cancellation);
        var states = await FilingStates.LoadAsync(snapshot, query.AsOf, clock.GetUtcNow(), cancellation, caller.Enterprises);
        var periods = query.PeriodsUpTo(states.LastEnded);
        var roster = await FilingRoster.LoadAsync(snapshot, states, caller.Enterprises, assigned, cancellation);
        if (!caller.Role.Has(Permission.ReadPeers))
            roster = roster.ConvertAll(enterprise => enterprise with { Group = null });

        var latest = query.Matching(roster)
            .Select(enterprise => (Enterprise: enterprise, Cell: states.Of(enterprise, periods[^1])))
            .ToList();
        var matching = latest.FindAll(row => isWanted(row.Cell));
        var rows = matching
            .OrderBy(row => Array.IndexOf(ByUrgency, row.Cell.State))
            .ThenByDescending(row => row.Cell.Missing)
            .Skip(skip)
            .Take(limit)
            .Select(row => RowOf(row.Enterprise, periods, states));

        var groups = roster.Select(enterprise => enterprise.Group).OfType<string>().Distinct().Order(StringComparer.Ordinal);
        return new(periods, CountsOf(latest.ConvertAll(row => row.Cell)), matching.Count, [.. rows], Next: null)
        {
            Groups = [.. groups],
            HasCalendar = states.HasCalendar,
        };
    }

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

    private static Dictionary<string, int> CountsOf(List<FilingCell> cells)
    {
        var counts = Enum.GetValues<FilingState>().ToDictionary(state => state.Word(), state => cells.Count(cell => cell.State == state));
        counts[FilingGridQuery.Missing] = cells.Count(cell => cell.Missing);
        return counts;
    }
}

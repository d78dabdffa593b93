using Microsoft.AspNetCore.Mvc;
using Monitoring.Analysis;
using Monitoring.Analysis.Checks;
using Monitoring.Analysis.History;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Scoring.Cohorts;
using Monitoring.Platform.Scoring.Indexes;
using Monitoring.Platform.Scoring.ReadModels;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Reports.Rollups;

/// <summary>Which enterprises and quarters. Each filter that is set must match; with none, it is the whole tenant.</summary>
/// <param name="Method">bankruptcy_warning unless set.</param>
/// <param name="From">The first quarter.</param>
/// <param name="To">The last quarter.</param>
/// <param name="AsOf">As it was known at this instant.</param>
/// <param name="Closed">Only closed enterprises, or only those that are not.</param>
public sealed record RollupQuery(
    [FromQuery(Name = "group")] string? Group = null,
    [FromQuery(Name = "cohort")] string? Cohort = null,
    [FromQuery(Name = "tag")] string? Tag = null,
    [FromQuery(Name = "peer")] bool? Peer = null,
    [FromQuery(Name = "method")] string? Method = null,
    [FromQuery(Name = "from")] Quarter? From = null,
    [FromQuery(Name = "to")] Quarter? To = null,
    [FromQuery(Name = "as_of")] AsOf? AsOf = null,
    [FromQuery(Name = "closed")] bool? Closed = null);

/// <param name="PreviousPeriod">That of the enterprise's previous statement.</param>
public sealed record GradeMove(
    string Enterprise, string? Name, string Cohort, Quarter Period, Quarter PreviousPeriod, Mark Before, Mark After, bool Improved)
{
    /// <summary>The kinds of the open flags that the later verdict rests on.</summary>
    public IReadOnlyList<FlagKind> Flags { get; init; } = [];
}

public static class RollupQueries
{
    private enum Split
    {
        Cohort,
        Group,
    }

    /// <summary>Oldest quarter first.</summary>
    /// <param name="by">cohort or group: a roll-up for each, side by side.</param>
    public static async Task<Page<Rollup>> ListAsync(
        [AsParameters] RollupQuery query, [AsParameters] Paging paging, Requires<Can.ReadPeers> access,
        ScoreReader scores, ScoreIndexCache indexes, CancellationToken cancellation, string? by = null)
    {
        var caller = access.Check();
        var split = Parameters.Choice<Split>("by", by);
        await using var snapshot = await scores.OpenAsync(caller.Tenant, query.AsOf, cancellation);
        var groups = split == Split.Group ? await GroupsByCodeAsync(snapshot, query, indexes, cancellation) : [];
        string? SubjectOf(ScoreRow row) => split switch
        {
            Split.Cohort => row.Cohort.Key.Cohort,
            Split.Group => groups.GetValueOrDefault(row.Enterprise),
            _ => null,
        };

        var stretch = await new RollupSteps(query, snapshot, indexes, caller).ByQuarterAsync(cancellation)
            .SelectMany(steps => steps.GroupBy(step => SubjectOf(step.Now)).OrderBy(subject => subject.Key, StringComparer.Ordinal))
            .Skip(paging.Skipped)
            .Take(paging.Size + 1)
            .Select(subject => Rollup.Of(subject.Key, [.. subject]))
            .ToListAsync(cancellation);
        return paging.OfStretch(stretch);
    }

    /// <summary>The latest quarter first, and within it the deepest falls.</summary>
    public static async Task<Page<GradeMove>> MovesAsync(
        [AsParameters] RollupQuery query, [AsParameters] Paging paging, Requires<Can.ReadPeers> access,
        ScoreReader scores, ScoreIndexCache indexes, CancellationToken cancellation)
    {
        var caller = access.Check();
        await using var snapshot = await scores.OpenAsync(caller.Tenant, query.AsOf, cancellation);
        // Each quarter goes before those that were read earlier, and pushes them towards the end of the page and off it.
        var wanted = (int)Math.Min(int.MaxValue, paging.Skipped + paging.Size + 1L);
        var moves = new List<GradeMove>();
        await foreach (var steps in new RollupSteps(query, snapshot, indexes, caller).ByQuarterAsync(cancellation))
        {
            var moved = steps
                .Where(step => step.Direction != 0)
                .OrderBy(step => step.Direction)
                .ThenBy(step => step.Now.Enterprise, StringComparer.Ordinal);
            moves = [.. moved.Take(wanted).Select(MoveOf).Concat(moves).Take(wanted)];
        }

        var page = paging.Slice(moves);
        var onPage = new EnterpriseFilter([.. page.Items.Select(move => move.Enterprise)]);
        var enterprises = await snapshot.EnterprisesAsync(onPage, cancellation);
        var names = enterprises.ToDictionary(enterprise => enterprise.Code, enterprise => enterprise.Name);
        return new([.. page.Items.Select(move => move with { Name = names[move.Enterprise] })], page.Next);
    }

    /// <summary>Only those that are in a group.</summary>
    private static async Task<Dictionary<string, string?>> GroupsByCodeAsync(
        Snapshot snapshot, RollupQuery query, ScoreIndexCache indexes, CancellationToken cancellation)
    {
        var filter = new EnterpriseFilter(Cohort: snapshot.Engine.CohortNamed(query.Cohort), Group: query.Group, Tag: query.Tag);
        var enterprises = query.AsOf is null
            ? (await indexes.OfAsync(snapshot, cancellation)).Index.Enterprises.Select(enterprise => enterprise.View)
            : await snapshot.EnterprisesAsync(filter, cancellation);
        return enterprises.Where(view => view.Group is not null).ToDictionary(view => view.Code, view => view.Group);
    }

    private static GradeMove MoveOf(Step step)
    {
        var previous = step.Previous!.Value;
        return new GradeMove(
            step.Now.Enterprise, Name: null, step.Now.Cohort.Key.Cohort, step.Now.Period, previous.Period,
            Before: Mark.Of(previous[step.Method]), After: Mark.Of(step.Now[step.Method]), Improved: step.Direction > 0)
        {
            Flags = step.Now.Flags.Kinds,
        };
    }
}

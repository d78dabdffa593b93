using Microsoft.AspNetCore.Mvc;
using Monitoring.Analysis;
using Monitoring.Analysis.Checks;
using Monitoring.Analysis.History;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Scoring.Assessments;
using Monitoring.Platform.Scoring.Cohorts;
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
    [FromQuery(Name = "closed")] bool? Closed = null)
{
    /// <summary>
    /// Oldest quarter first. It reads those before the first too, since a move is from an enterprise's previous statement.
    /// </summary>
    internal async Task<IEnumerable<Step>> StepsAsync(Snapshot snapshot, Caller caller, CancellationToken cancellation)
    {
        QueryFilters.CheckRange(From, To);
        var method = snapshot.Engine.MethodNamed(Method ?? "bankruptcy_warning");
        var table = new ScoreQuery(Cohort: Cohort, Group: Group, Tag: Tag, Peer: Peer);
        var rows = await table.RowsAsync(snapshot, caller, after: null, cancellation)
            .TakeWhile(row => To is null || row.Period <= To)
            .ToListAsync(cancellation);
        if (Closed is not null)
        {
            var filter = new EnterpriseFilter(Cohort: snapshot.Engine.CohortNamed(Cohort), Group: Group, Tag: Tag, Closed: Closed);
            var enterprises = await snapshot.EnterprisesAsync(filter, cancellation);
            var codes = enterprises.Select(enterprise => enterprise.Code).ToHashSet();
            rows.RemoveAll(row => !codes.Contains(row.Enterprise));
        }

        return Step.Of(rows, method).Where(step => From is null || step.Now.Period >= From);
    }
}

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
        ScoreReader scores, CancellationToken cancellation, string? by = null)
    {
        var caller = access.Check();
        var split = Parameters.Choice<Split>("by", by);
        await using var snapshot = await scores.OpenAsync(caller.Tenant, query.AsOf, cancellation);
        var groups = split == Split.Group ? await GroupsByCodeAsync(snapshot, query, cancellation) : [];
        string? SubjectOf(ScoreRow row) => split switch
        {
            Split.Cohort => row.Cohort.Key.Cohort,
            Split.Group => groups[row.Enterprise],
            _ => null,
        };

        var steps = await query.StepsAsync(snapshot, caller, cancellation);
        var subjects = steps
            .GroupBy(step => (step.Now.Period, Subject: SubjectOf(step.Now)))
            .OrderBy(subject => subject.Key.Period)
            .ThenBy(subject => subject.Key.Subject, StringComparer.Ordinal);
        var page = paging.Slice(subjects);
        var rollups = page.Items.Select(subject => Rollup.Of(subject.Key.Subject, [.. subject]));
        return new([.. rollups], page.Next);
    }

    /// <summary>The latest quarter first, and within it the deepest falls.</summary>
    public static async Task<Page<GradeMove>> MovesAsync(
        [AsParameters] RollupQuery query, [AsParameters] Paging paging, Requires<Can.ReadPeers> access,
        ScoreReader scores, CancellationToken cancellation)
    {
        var caller = access.Check();
        await using var snapshot = await scores.OpenAsync(caller.Tenant, query.AsOf, cancellation);
        var steps = await query.StepsAsync(snapshot, caller, cancellation);
        var moved = steps
            .Where(step => step.Direction != 0)
            .OrderByDescending(step => step.Now.Period)
            .ThenBy(step => step.Direction)
            .ThenBy(step => step.Now.Enterprise, StringComparer.Ordinal);
        var page = paging.Slice(moved);

        var onPage = new EnterpriseFilter([.. page.Items.Select(step => step.Now.Enterprise)]);
        var enterprises = await snapshot.EnterprisesAsync(onPage, cancellation);
        var names = enterprises.ToDictionary(enterprise => enterprise.Code, enterprise => enterprise.Name);
        var moves = page.Items.Select(step => MoveOf(step, names[step.Now.Enterprise]));
        return new([.. moves], page.Next);
    }

    private static async Task<Dictionary<string, string?>> GroupsByCodeAsync(
        Snapshot snapshot, RollupQuery query, CancellationToken cancellation)
    {
        var cohort = snapshot.Engine.CohortNamed(query.Cohort);
        var filter = new EnterpriseFilter(Cohort: cohort, Group: query.Group, Tag: query.Tag);
        var enterprises = await snapshot.EnterprisesAsync(filter, cancellation);
        return enterprises.ToDictionary(enterprise => enterprise.Code, enterprise => enterprise.Group);
    }

    private static GradeMove MoveOf(Step step, string? name)
    {
        var previous = step.Previous!.Value;
        return new GradeMove(
            step.Now.Enterprise, name, step.Now.Cohort.Key.Cohort, step.Now.Period, previous.Period,
            Before: Mark.Of(previous[step.Method]), After: Mark.Of(step.Now[step.Method]), Improved: step.Direction > 0)
        {
            Flags = step.Now.Flags.Kinds,
        };
    }
}

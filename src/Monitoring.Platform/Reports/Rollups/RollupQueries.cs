using Microsoft.AspNetCore.Mvc;
using Monitoring.Analysis;
using Monitoring.Analysis.History;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Scoring.Assessments;
using Monitoring.Platform.Scoring.Cohorts;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Reports.Rollups;

/// <summary>Which enterprises and quarters. Each filter that is set must match; with none, it is the whole tenant.</summary>
/// <param name="Method">bankruptcy_warning unless set.</param>
/// <param name="From">The first quarter.</param>
/// <param name="To">The last quarter.</param>
/// <param name="AsOf">As it was known at this instant.</param>
public sealed record RollupQuery(
    [FromQuery(Name = "group")] string? Group = null,
    [FromQuery(Name = "cohort")] string? Cohort = null,
    [FromQuery(Name = "tag")] string? Tag = null,
    [FromQuery(Name = "peer")] bool? Peer = null,
    [FromQuery(Name = "method")] string? Method = null,
    [FromQuery(Name = "from")] Quarter? From = null,
    [FromQuery(Name = "to")] Quarter? To = null,
    [FromQuery(Name = "as_of")] AsOf? AsOf = null)
{
    /// <summary>
    /// Oldest quarter first. It reads those before the first too, since a move is from an enterprise's previous statement.
    /// </summary>
    internal async Task<IEnumerable<Step>> StepsAsync(Snapshot snapshot, Caller caller, CancellationToken cancellation)
    {
        QueryFilters.CheckSpan(From, To);
        var method = ScoreQuery.PlaceOf(Method ?? "bankruptcy_warning", snapshot.Engine);
        var rows = new ScoreQuery(Cohort: Cohort, Group: Group, Tag: Tag, Peer: Peer).RowsAsync(snapshot, caller, null, cancellation);
        return Step.Of(await rows.TakeWhile(row => !(row.Period > To)).ToListAsync(cancellation), method)
            .Where(step => !(step.Now.Period < From));
    }
}

/// <param name="PreviousPeriod">That of the enterprise's previous statement.</param>
public sealed record GradeMove(
    string Enterprise, string? Name, string Cohort, Quarter Period, Quarter PreviousPeriod, Mark Before, Mark After, bool Improved);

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
        var cohort = snapshot.Engine.CohortNamed(query.Cohort);
        var groups = split == Split.Group
            ? (await snapshot.EnterprisesAsync(new(Cohort: cohort, Group: query.Group, Tag: query.Tag), cancellation))
                .ToDictionary(enterprise => enterprise.Code, enterprise => enterprise.Group)
            : null;
        var rollups = (await query.StepsAsync(snapshot, caller, cancellation))
            .GroupBy(step => (step.Now.Period, Subject: split == Split.Cohort ? step.Now.Cohort.Key.Cohort : groups?[step.Now.Enterprise]))
            .OrderBy(steps => steps.Key.Period).ThenBy(steps => steps.Key.Subject, StringComparer.Ordinal);
        var page = paging.Slice(rollups);
        return new([.. page.Items.Select(steps => Rollup.Of(steps.Key.Subject, [.. steps]))], page.Next);
    }

    /// <summary>The latest quarter first, and within it the deepest falls.</summary>
    public static async Task<Page<GradeMove>> MovesAsync(
        [AsParameters] RollupQuery query, [AsParameters] Paging paging, Requires<Can.ReadPeers> access,
        ScoreReader scores, CancellationToken cancellation)
    {
        var caller = access.Check();
        await using var snapshot = await scores.OpenAsync(caller.Tenant, query.AsOf, cancellation);
        var page = paging.Slice((await query.StepsAsync(snapshot, caller, cancellation)).Where(step => step.Direction != 0)
            .OrderByDescending(step => step.Now.Period).ThenBy(step => step.Direction)
            .ThenBy(step => step.Now.Enterprise, StringComparer.Ordinal));
        var names = (await snapshot.EnterprisesAsync(new([.. page.Items.Select(step => step.Now.Enterprise)]), cancellation))
            .ToDictionary(enterprise => enterprise.Code, enterprise => enterprise.Name);
        var moves = page.Items.Select(step => new GradeMove(
            step.Now.Enterprise, names[step.Now.Enterprise], step.Now.Cohort.Key.Cohort, step.Now.Period, step.Previous!.Value.Period,
            Mark.Of(step.Previous.Value[step.Method]), Mark.Of(step.Now[step.Method]), step.Direction > 0));
        return new([.. moves], page.Next);
    }
}

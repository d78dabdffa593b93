using System.Runtime.CompilerServices;
using Microsoft.AspNetCore.Mvc;
using Monitoring.Analysis;
using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Scoring.Cohorts;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Scoring.Assessments;

/// <summary>A place in the score table, which runs by period, cohort and enterprise.</summary>
internal sealed record TablePlace(Quarter Period, string Cohort, string Enterprise);

/// <param name="Method">Only rows that have this method's score.</param>
/// <param name="Level">ok, watch or crisis: by <c>method</c> if that is set, else by any method.</param>
/// <param name="Ratios">Whether to add every ratio.</param>
/// <param name="AsOf">As it stood at this instant.</param>
public sealed record ScoreQuery(
    [FromQuery(Name = "period")] Quarter? Period = null,
    [FromQuery(Name = "cohort")] string? Cohort = null,
    [FromQuery(Name = "enterprise")] string? Enterprise = null,
    [FromQuery(Name = "group")] string? Group = null,
    [FromQuery(Name = "tag")] string? Tag = null,
    [FromQuery(Name = "peer")] bool? Peer = null,
    [FromQuery(Name = "method")] string? Method = null,
    [FromQuery(Name = "level")] string? Level = null,
    [FromQuery(Name = "ratios")] bool Ratios = false,
    [FromQuery(Name = "as_of")] AsOf? AsOf = null)
{
    /// <summary>The method's place in the engine's list.</summary>
    internal static int PlaceOf(string method, Engine engine) => engine.IndexOf(method) is >= 0 and var place
        ? place
        : throw new BadHttpRequestException($"method must be one of: {string.Join(", ", engine.Methods.Select(known => known.Id))}.");

    /// <summary>A few cohorts at a time, so that the table is never whole in memory.</summary>
    internal async IAsyncEnumerable<ScoreRow> RowsAsync(
        Snapshot snapshot, Caller caller, TablePlace? after, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var matches = VerdictFilter(snapshot.Engine);
        var only = snapshot.Engine.CohortNamed(Cohort);
        string[]? wanted = only is null ? null : [only];
        HashSet<string>? codes = null;
        if (caller.Enterprises is not null || (Enterprise ?? Group ?? Tag) is not null || Peer is not null)
        {
            var named = Enterprise is null ? caller.Enterprises : caller.MaySee(Enterprise) ? [Enterprise] : [];
            var enterprises = await snapshot.EnterprisesAsync(new(named, Cohort: only, Group: Group, Tag: Tag, Peer: Peer), cancellation);
            wanted = [.. enterprises.Select(enterprise => enterprise.Cohort).Distinct()];
            codes = [.. enterprises.Select(enterprise => enterprise.Code)];
        }

        var cohorts = await snapshot.CohortsAsync(wanted, Period, cancellation);
        foreach (var keys in cohorts.Where(cohort => Compare(cohort.Period, cohort.Cohort, null, after) >= 0)
            .Select(cohort => cohort.Key).Chunk(8))
        {
            var members = Ratios
                ? (await snapshot.MembersAsync(keys, cancellation)).ToDictionary(member => (member.Enterprise, member.Key.Period))
                : null;
            foreach (var scores in await snapshot.ScoresAsync(keys, cancellation))
            {
                foreach (var (index, code) in scores.Enterprises.Index())
                {
                    if (codes?.Contains(code) != false && Compare(scores.Key.Period, scores.Key.Cohort, code, after) > 0
                        && matches(scores.Row(index)))
                        yield return scores.Row(index, members?[(code, scores.Key.Period)]);
                }
            }
        }
    }

    private Func<ScoreRow, bool> VerdictFilter(Engine engine)
    {
        var level = Parameters.Choice<Level>("level", Level);
        int[] methods = Method is null ? [.. Enumerable.Range(0, engine.Methods.Count)] : [PlaceOf(Method, engine)];
        return row => (Method is null && level is null)
            || methods.Any(method => level is null ? row[method].Score.IsKnown() : row[method].Grade?.Level == level);
    }

    private static int Compare(Quarter period, string cohort, string? code, TablePlace? place) =>
        place is null ? 1
        : period != place.Period ? period.CompareTo(place.Period)
        : cohort != place.Cohort ? string.CompareOrdinal(cohort, place.Cohort)
        : code is null ? 0
        : string.CompareOrdinal(code, place.Enterprise);
}

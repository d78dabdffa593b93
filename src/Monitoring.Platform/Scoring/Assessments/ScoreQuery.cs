using System.Runtime.CompilerServices;
using Microsoft.AspNetCore.Mvc;
using Monitoring.Analysis;
using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Heavy;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Flags;
using Monitoring.Platform.Scoring.Cohorts;
using Monitoring.Platform.Scoring.ReadModels;
using Monitoring.Platform.Scoring.Risks;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Scoring.Assessments;

/// <param name="Method">Only rows that have this method's score.</param>
/// <param name="Level">ok, watch or crisis: by <c>method</c> if that is set, else by any method.</param>
/// <param name="Ratios">Whether to add every ratio.</param>
/// <param name="AsOf">As it stood at this instant.</param>
/// <param name="Money">For csv and xlsx: whether to add the chance of failure, the trend, the reasons and the key amounts.</param>
/// <param name="Min">An amount's least value in the tenant's currency, such as <c>debt:5000000</c>. It may be repeated.</param>
/// <param name="Max">Likewise, its greatest.</param>
/// <param name="Flag">Only those whose scores rest on an open flag of this kind, or of <c>any</c>; or only those with <c>none</c>.</param>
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
    [FromQuery(Name = "as_of")] AsOf? AsOf = null,
    [FromQuery(Name = "money")] bool Money = false,
    [FromQuery(Name = "min")] string[]? Min = null,
    [FromQuery(Name = "max")] string[]? Max = null,
    [FromQuery(Name = "flag")] string? Flag = null)
{
    private const int CohortsPerRead = 8;
    private const int RowsPerRead = 20_000;

    internal ScoreTable TableFor(Engine engine) => new(engine.Methods, Ratios) { WithMoney = Money };

    /// <summary>Reads a few cohorts at a time, so that a large table is never all in memory.</summary>
    internal async IAsyncEnumerable<ScoreRow> RowsAsync(
        Snapshot snapshot, Caller caller, ScoreCursor? after, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var matchesVerdict = VerdictFilter(snapshot.Engine);
        var bounds = new AmountBounds(Min, Max);
        var flags = new FlagFilter(Flag);
        var cohort = snapshot.Engine.CohortNamed(Cohort);
        CohortId[]? wantedCohorts = cohort is { } only ? [only] : null;
        HashSet<string>? wantedCodes = null;
        if (FiltersEnterprises(caller))
        {
            var filter = new EnterpriseFilter(CodesFor(caller), Cohort: cohort, Group: Group, Tag: Tag, Peer: Peer);
            var enterprises = await snapshot.EnterprisesAsync(filter, cancellation);
            wantedCohorts = [.. enterprises.Select(enterprise => enterprise.CohortId).Distinct()];
            wantedCodes = [.. enterprises.Select(enterprise => enterprise.Code)];
        }

        var sizes = await snapshot.CohortsAsync(wantedCohorts, Period, cancellation);
        var remaining = sizes.FindAll(size => after is null || !after.IsPast(size.Key));
        var progress = new ProgressCount(HeavyStep.Writing, remaining.Sum(size => size.Peers));
        foreach (var part in remaining.Chunk(CohortsPerRead).SelectMany(few => few.InBatches(size => size.Peers, RowsPerRead)))
        {
            CohortKey[] keys = [.. part.Select(size => size.Key)];
            var members = Ratios ? await MembersAsync(snapshot, keys, cancellation) : null;
            foreach (var scores in await snapshot.ScoresAsync(keys, cancellation))
            {
                foreach (var (index, code) in scores.Enterprises.Index())
                {
                    var isWanted = wantedCodes is null || wantedCodes.Contains(code);
                    var isAfterCursor = after is null || after.IsBefore(scores.Key, code);
                    var row = scores.Row(index);
                    if (isWanted && isAfterCursor && matchesVerdict(row) && bounds.Admit(row.RiskFigures) && flags.Admits(row.Flags))
                        yield return scores.Row(index, members?[(code, scores.Key.Period)]);
                }

                progress.Add(scores.Enterprises.Length);
            }
        }
    }

    private static async Task<Dictionary<(string Enterprise, Quarter Period), Member>> MembersAsync(
        Snapshot snapshot, CohortKey[] keys, CancellationToken cancellation)
    {
        var members = await snapshot.MembersAsync(keys, cancellation);
        return members.ToDictionary(member => (member.Enterprise, member.Key.Period));
    }

    private bool FiltersEnterprises(Caller caller) =>
        caller.Enterprises is not null || Enterprise is not null || Group is not null || Tag is not null || Peer is not null;

    /// <summary>The enterprises that the caller asks for and may see. Null stands for all of them.</summary>
    private string[]? CodesFor(Caller caller)
    {
        if (Enterprise is null)
            return caller.Enterprises;
        return caller.MaySee(Enterprise) ? [Enterprise] : [];
    }

    private Func<ScoreRow, bool> VerdictFilter(Engine engine)
    {
        var level = Parameters.Choice<Level>("level", Level);
        if (Method is null && level is null)
            return _ => true;

        // A level with no method selects the same rows as in the first release, so the methods added since are not asked.
        var usual = Enumerable.Range(0, engine.Methods.Count).Where(method => !engine.Methods[method].IsAdded);
        int[] methods = Method is null ? [.. usual] : [engine.MethodNamed(Method)];
        if (level is null)
            return row => methods.Any(method => row[method].Score.IsKnown());
        return row => methods.Any(method => row[method].Grade?.Level == level);
    }
}

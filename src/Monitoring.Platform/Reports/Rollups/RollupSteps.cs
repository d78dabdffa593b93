using System.Runtime.CompilerServices;
using Monitoring.Analysis;
using Monitoring.Analysis.History;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Scoring.Assessments;
using Monitoring.Platform.Scoring.Cohorts;
using Monitoring.Platform.Scoring.Indexes;
using Monitoring.Platform.Scoring.ReadModels;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Reports.Rollups;

/// <summary>Reads the steps that a roll-up is made of, one quarter at a time.</summary>
internal sealed class RollupSteps(RollupQuery query, Snapshot snapshot, ScoreIndexCache indexes, Caller caller)
{
    /// <summary>The steps of each quarter that has any, oldest first. Within a quarter they are by cohort, and then by code.</summary>
    public async IAsyncEnumerable<List<Step>> ByQuarterAsync([EnumeratorCancellation] CancellationToken cancellation)
    {
        QueryFilters.CheckRange(query.From, query.To);
        var method = snapshot.Engine.MethodNamed(query.Method ?? "bankruptcy_warning");

        var quarters = query.From is { } period && period == query.To && query.AsOf is null
            ? OfOneQuarterAsync(period, method, cancellation)
            : OfEveryQuarterAsync(method, cancellation);
        await foreach (var steps in quarters.Where(steps => steps.Count > 0))
            yield return steps;
    }

    /// <summary>The node keeps each enterprise's row up to a quarter beside its row before, and that is a step.</summary>
    private async IAsyncEnumerable<List<Step>> OfOneQuarterAsync(
        Quarter period, int method, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var indexed = await indexes.OfAsync(snapshot, cancellation);
        var latest = await indexed.LatestAsync(period, cancellation);
        var cohort = snapshot.Engine.CohortNamed(query.Cohort);
        var rows = latest.Cohorts
            .Where(part => cohort is null || cohort == part.Cohort.Id)
            .OrderBy(part => part.Cohort.Id.Text, StringComparer.Ordinal)
            .SelectMany(part => part.Rows)
            .Where(row => row.Period == period && Admits(row));
        yield return [.. rows.Select(row => new Step(row.Row, row.Before, method))];
    }

    /// <summary>It reads the quarters before the first too, since a step is from an enterprise's previous statement.</summary>
    private async IAsyncEnumerable<List<Step>> OfEveryQuarterAsync(int method, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var codes = await CodesByClosingAsync(cancellation);
        var table = new ScoreQuery(Cohort: query.Cohort, Group: query.Group, Tag: query.Tag, Peer: query.Peer);
        var rows = table.RowsAsync(snapshot, caller, after: null, cancellation)
            .TakeWhile(row => query.To is null || row.Period <= query.To)
            .Where(row => codes is null || codes.Contains(row.Enterprise));

        var previous = new Dictionary<string, ScoreRow>();
        var steps = new List<Step>();
        Narrowed? cohort = null;
        await foreach (var row in rows)
        {
            if (steps.Count > 0 && steps[0].Now.Period != row.Period)
            {
                yield return steps;
                steps = [];
            }

            if (cohort?.OfMethod.Key != row.Cohort.Key)
                cohort = new Narrowed(row.Cohort.OfMethod(method));
            ScoreRow? before = previous.TryGetValue(row.Enterprise, out var found) ? found : null;
            previous[row.Enterprise] = cohort.Verdicts.Row(row.Index);
            if (query.From is null || row.Period >= query.From)
                steps.Add(new Step(cohort.OfMethod.Row(row.Index), before, Method: 0));
        }

        yield return steps;
    }

    private bool Admits(LatestRow row) =>
        (query.Peer is null || query.Peer == row.IsPeer)
        && (query.Closed is null || query.Closed == row.IsClosed)
        && (query.Group is null || query.Group == row.Group)
        && (query.Tag is null || row.Enterprise.Tags.Contains(query.Tag));

    /// <summary>Those that are closed, or are not, as the query asks. Null if it does not ask.</summary>
    private async Task<HashSet<string>?> CodesByClosingAsync(CancellationToken cancellation)
    {
        if (query.Closed is null)
            return null;

        var cohort = snapshot.Engine.CohortNamed(query.Cohort);
        var filter = new EnterpriseFilter(Cohort: cohort, Group: query.Group, Tag: query.Tag, Closed: query.Closed);
        var enterprises = await snapshot.EnterprisesAsync(filter, cancellation);
        return [.. enterprises.Select(enterprise => enterprise.Code)];
    }

    /// <summary>One cohort's scores by the roll-up's method.</summary>
    private sealed record Narrowed(CohortScores OfMethod)
    {
        /// <summary>All that is kept for later quarters, since one member that stops filing would otherwise keep the whole.</summary>
        public CohortScores Verdicts { get; } = OfMethod with { Enterprises = [], Assets = [], RiskValues = [], Rating = null };
    }
}

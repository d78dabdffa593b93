using Monitoring.Analysis;
using Monitoring.Analysis.Reviews;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Caching;

namespace Monitoring.Platform.Scoring.Indexes;

/// <summary>Gathers what a review needs: the enterprises of its cell, each with one method's row for each of its periods.</summary>
internal static class ReviewSamples
{
    /// <summary>The rows of the review's own periods are of whole cohorts. The sample can be used after the snapshot is closed.</summary>
    public static async Task<ReviewSample> SampleAsync(this IndexedSnapshot indexed, ReviewTerms terms, CancellationToken cancellation)
    {
        var bySlot = new ReviewedEnterprise?[indexed.Index.Slots];
        var digest = new OneMethod(indexed.Engine.IndexOf(terms.Method));
        foreach (var cohort in indexed.Index.Cohorts)
        {
            var members = MembersOf(cohort, terms);
            var quarters = await QuartersAsync(indexed, digest, cohort, members, terms, cancellation);
            foreach (var (enterprise, periods) in members)
            {
                var view = enterprise.View;
                var rows = new ScoreRow[periods.Length];
                for (var place = 0; place < rows.Length; place++)
                    rows[place] = quarters[periods[place]].RowOf(view.Code);
                bySlot[enterprise.Slot] = new(view.Code, view.Name, view.Sector, view.Region, view.Group, view.Closed, rows);
            }
        }

        var byCode = indexed.Index.Enterprises.Select(enterprise => bySlot[enterprise.Slot]).OfType<ReviewedEnterprise>();
        return new ReviewSample(indexed.Engine, terms, [.. byCode]) { HasOneMethod = true };
    }

    /// <summary>Those of the review's cell, by code, each with the quarters of its last statement up to each period.</summary>
    private static List<(IndexedEnterprise Enterprise, Quarter[] Periods)> MembersOf(IndexedCohort cohort, ReviewTerms terms)
    {
        // Enterprises share their labels and their lists of periods, so there are few of either.
        var inCell = new Dictionary<(string?, string?, string?), bool>();
        var needed = new Dictionary<IReadOnlyList<Quarter>, Quarter[]>(ReferenceEqualityComparer.Instance);
        var members = new List<(IndexedEnterprise, Quarter[])>();
        foreach (var enterprise in cohort.Enterprises)
        {
            var view = enterprise.View;
            var labels = (view.Sector, view.Region, view.Group);
            if (!inCell.TryGetValue(labels, out var isInCell))
                inCell[labels] = isInCell = terms.Within.HoldsSomeSizeOf(ReviewCell.Of(view.Sector, view.Region, view.Group));
            if (!isInCell)
                continue;

            if (!needed.TryGetValue(view.Periods, out var periods))
            {
                var places = terms.Periods.Select(period => enterprise.PlaceUpTo(period)).Where(place => place >= 0);
                needed[view.Periods] = periods = [.. places.Distinct().Select(place => view.Periods[place])];
            }

            members.Add((enterprise, periods));
        }

        return members;
    }

    private static async Task<Dictionary<Quarter, Cursor>> QuartersAsync(
        IndexedSnapshot indexed, OneMethod digest, IndexedCohort cohort, List<(IndexedEnterprise Enterprise, Quarter[] Periods)> members,
        ReviewTerms terms, CancellationToken cancellation)
    {
        var periods = members.Select(member => member.Periods).Distinct().SelectMany(list => list).ToHashSet();
        var versions = Array.FindAll(cohort.Quarters, version => periods.Contains(version.Period));
        var quarters = new Dictionary<Quarter, Cursor>();
        foreach (var scores in await indexed.DigestAsync(digest, cohort, versions, cancellation))
        {
            // Another quarter is needed only for the sizes of those that have not filed since, who are usually few.
            var period = scores.Key.Period;
            var codes = members.Where(member => member.Periods.Contains(period)).Select(member => member.Enterprise.Code);
            var kept = terms.Periods.Contains(period) ? scores : CohortSlices.Pick([.. codes], withFigures: true, scores)!;
            quarters[period] = new Cursor(kept);
        }

        return quarters;
    }

    private sealed class OneMethod(int method) : ICohortDigest<CohortScores>
    {
        public string Kind { get; } = $"{nameof(OneMethod)} {method}";

        public CacheWorth Worth => CacheWorth.Spare;

        public CohortScores Of(CohortScores scores, IndexedCohort cohort) =>
            scores.OfMethod(method) with { Enterprises = Array.ConvertAll(cohort.MembersOf(scores), member => member.Code) };

        public long BytesOf(CohortScores value) => IndexedSnapshot.BytesOf(value);
    }

    /// <summary>It is asked for members in the order of their codes.</summary>
    private sealed class Cursor(CohortScores scores)
    {
        private int member;

        public ScoreRow RowOf(string code)
        {
            while (scores.Enterprises[member] != code)
                member++;
            return scores.Row(member++);
        }
    }
}

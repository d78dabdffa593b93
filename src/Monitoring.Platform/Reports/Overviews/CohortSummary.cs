using Monitoring.Analysis;
using Monitoring.Analysis.Ratings;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Caching;
using Monitoring.Platform.Scoring.Indexes;

namespace Monitoring.Platform.Reports.Overviews;

/// <summary>One cohort in one quarter, by one method.</summary>
/// <param name="Quartiles">Null where the cohort has too few scores.</param>
/// <param name="Leaving">The members that have no statement for the cohort's next quarter.</param>
internal sealed record MethodSummary(LevelCounts Counts, Quartiles? Quartiles, LevelCounts Leaving);

/// <summary>What the trends show of one cohort in one quarter. It has every method, since reading the scores is most of the work.</summary>
/// <param name="Methods">In the order of <see cref="Engine.Methods"/>.</param>
internal sealed record CohortSummary(Quarter Period, MoneyTotals Money, IReadOnlyList<MethodSummary> Methods)
{
    /// <summary>For each of the cohort's quarters, oldest first.</summary>
    public static Task<List<CohortSummary>> AllOfAsync(IndexedSnapshot indexed, IndexedCohort cohort, CancellationToken cancellation) =>
        indexed.DigestAsync(new Summariser(indexed.Engine), cohort, cohort.Quarters, cancellation);

    private sealed class Summariser(Engine engine) : ICohortDigest<CohortSummary>
    {
        private const int BytesPerMethod = 160;
        private const int BytesPerLeftOut = 90;

        public string Kind => nameof(CohortSummary);

        public CacheWorth Worth => CacheWorth.Essential;

        public CohortSummary Of(CohortScores scores, IndexedCohort cohort)
        {
            var next = After(cohort, scores.Key.Period)?.Period;
            var leaves = Array.ConvertAll(cohort.MembersOf(scores), member => next is { } period && !member.View.Periods.Contains(period));
            var money = MoneyTotals.OfRows(Enumerable.Range(0, leaves.Length).Select(member => scores.Row(member)));
            var methods = Enumerable.Range(0, scores.Methods.Count).Select(method => Summarise(scores.OfMethod(method), leaves));
            return new CohortSummary(scores.Key.Period, money, [.. methods]);
        }

        public long BytesOf(CohortSummary value) =>
            (value.Methods.Count * BytesPerMethod) + ((value.Money.LeftOutEnterprises?.Count ?? 0) * BytesPerLeftOut);

        public CohortVersion? AlsoRestsOn(IndexedCohort cohort, CohortVersion version) => After(cohort, version.Period);

        private static CohortVersion? After(IndexedCohort cohort, Quarter period) =>
            Array.Find(cohort.Quarters, version => version.Period > period);

        private MethodSummary Summarise(CohortScores ofMethod, bool[] leaves)
        {
            var counts = new LevelTally();
            var leaving = new LevelTally();
            for (var member = 0; member < leaves.Length; member++)
            {
                var level = ofMethod[member, 0].Grade?.Level;
                counts.Add(level);
                if (leaves[member])
                    leaving.Add(level);
            }

            return new MethodSummary(counts.Counts, Quartiles.Of(ofMethod.Scores, engine), leaving.Counts);
        }
    }
}

using CsCheck;
using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Ratios;
using Monitoring.Analysis.Reviews;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Tests.Support;
using static Monitoring.Analysis.Tests.Reviews.Country;
using static Monitoring.Analysis.Tests.Support.Books;

namespace Monitoring.Analysis.Tests.Reviews;

public sealed class ReviewTests
{
    private const long Billion = 1_000_000_000;

    /// <summary>One grows from micro to large and fails, one stops filing, and one starts.</summary>
    private static readonly Enterprise[] Three =
    [
        Firm("GROWS", Year(2023, 1000, 1000), Year(2024, Billion, 2 * Billion, isFailing: true)),
        Firm("STOPS", Year(2023, 2000, 0, isFailing: true)),
        Firm("STARTS", Year(2024, 5 * Billion, 6 * Billion)),
    ];

    private static readonly ReviewTerms BySize = new([Dimension.Size], Years[1..]);

    [Theory]
    [InlineData(350_000, 700_000, double.NaN, SizeClass.Micro, false)]
    [InlineData(350_001, 700_000, double.NaN, SizeClass.Small, true)]
    [InlineData(350_001, 700_000, 10, SizeClass.Micro, false)]
    [InlineData(350_001, 700_000, 11, SizeClass.Small, false)]
    [InlineData(30e6, 50e6, 3, SizeClass.Large, false)]
    [InlineData(30e6, 100, double.NaN, SizeClass.Large, true)]
    [InlineData(100, double.NaN, 3, SizeClass.Unknown, false)]
    public void Size_is_the_smallest_class_with_two_measures_within(
        double assets, double revenue, double people, SizeClass size, bool couldLower) =>
        Assert.Equal(new EnterpriseSize(size, couldLower), new SizePolicy().Classify(assets * 30.1, revenue * 30.1, people, 1 / 30.1));

    [Fact]
    public void As_filed_it_counts_who_entered_left_and_did_not_file()
    {
        var review = ReviewOf(SampleOf(BySize, Three));

        Assert.Equal(["2023Q4 micro", "2024Q4 large"], review.Cells.Select(row => $"{row.Period} {row.Cell.Size}"));
        Assert.Equal([2, 1, 1, 1, 4400, 0.5, 4000 / 4400.0, 0, null], FiguresOf(review.Cells[0]));
        Assert.Equal([2, 0, 1, 1, 4 * Billion, 0.5, 0.5, 0.25, 1], FiguresOf(review.Cells[1]));
        Assert.Equal((1, 1, 2), (review.Totals[1].FigureOf("not_filed"), review.Totals[1].FigureOf("left"), review.Incomplete));

        static IEnumerable<double?> FiguresOf(ReviewRow row) =>
            "enterprises dormant negative_equity crisis liabilities crisis_share crisis_liabilities_share crisis_revenue_share entered"
                .Split(' ').Select(row.FigureOf);
    }

    [Fact]
    public void A_constant_sample_keeps_those_who_always_filed_at_their_first_size()
    {
        var review = ReviewOf(SampleOf(BySize with { Constant = true }, Three));
        Assert.Equal([("micro", 0), ("micro", 1)], review.Cells.Select(row => (row.Cell.Size, row.FigureOf("crisis_share"))));
    }

    [Fact]
    public void A_weighted_ratio_divides_sums_in_one_currency_and_money_without_a_rate_is_unknown()
    {
        var terms = new ReviewTerms([Dimension.Sector], [Years[2]]) { Ratios = [Ratio.Find("current_ratio")!] };
        var review = ReviewOf(SampleOf(
            terms,
            Firm("HOME", Year(2024, 1000, 1000)) with { Sector = "10" },
            Firm("EURO", Year(2024, 100, 100, isFailing: true) with { Currency = "EUR" }) with { Sector = "10" },
            Firm("YEN", Year(2024, 100, 100) with { Currency = "JPY" }) with { Sector = "46" }));

        Assert.Equal(
            (5000 / 8400.0, 1.5), (review.Cells[0].FigureOf("current_ratio_weighted"), review.Cells[0].FigureOf("current_ratio_median")));
        Assert.Equal([1, 1, null, null, null, 2.5],
            "enterprises without_rate liabilities crisis_liabilities_share current_ratio_weighted current_ratio_median"
                .Split(' ').Select(review.Cells[1].FigureOf));
        Assert.Equal("review-without-rate", Assert.Single(ReviewNotes.Warnings(review)).Code);
    }

    [Fact]
    public void Transitions_have_those_who_entered_and_left()
    {
        var moves = Transitions.Of(SampleOf(BySize, Three), from: 0, to: 1, TestContext.Current.CancellationToken).Moves;

        // Its growth earns the failing one ten points.
        Assert.Equal([new("A", "F", 1, 2 * Billion), new("G", "left", 1, 4000), new("entered", "A", 1, 2 * Billion)], moves);
    }

    [Fact]
    public void One_that_changes_its_size_has_not_left()
    {
        var sample = SampleOf(BySize with { Within = new ReviewCell { Size = "micro" } }, Three);
        var moves = Transitions.Of(sample, from: 0, to: 1, TestContext.Current.CancellationToken).Moves;
        Assert.Equal(["A other_size", "G left"], moves.Select(move => $"{move.From} {move.To}"));
    }

    [Fact]
    public void Money_that_is_known_in_only_one_period_is_nobodys_growth_and_is_warned_of()
    {
        // The rates begin in 2022.
        var abroad = Firm("EURO", Year(2021, 100, 100) with { Currency = "EUR" }, Year(2022, 100, 100) with { Currency = "EUR" });
        var sample = SampleOf(new([], [new(2021, 4), Years[0]]), abroad, Firm("HOME", Year(2021, 1000, 1000), Year(2022, 2000, 1000)));

        var found = Contributions.Of(sample, ReviewMeasure.Find("liabilities")!, 0, 1, count: 5, TestContext.Current.CancellationToken);
        Assert.Equal(("HOME", 400, 1600), (found.Largest.Single().Enterprise, found.Largest.Single().Contribution, found.Others));
        Assert.Contains("review-rates-differ", ReviewNotes.Warnings(ReviewOf(sample)).Select(warning => warning.Code));
    }

    [Fact]
    public void Cells_transitions_contributors_and_lists_all_add_up_to_the_totals() => Gen.Int.Holds(
        seed =>
        {
            var random = new Random(seed);
            var terms = new ReviewTerms([Dimension.Sector, Dimension.Size, Dimension.Region], Years)
            {
                Constant = random.Next(2) == 0,
                Within = random.Next(2) == 0 ? ReviewCell.Total : new ReviewCell { Size = "large" },
            };
            var sample = SampleOf(terms, Drawn(random));
            var review = ReviewOf(sample);

            foreach (var total in review.Totals.Concat(review.Subtotals))
            {
                var parts = review.Cells.Where(row => row.Period == total.Period && total.Cell.Holds(row.Cell)).ToList();
                foreach (var measure in ReviewMeasure.All.Where(measure => measure.Kind != MeasureKind.Share))
                    Assert.Equal(total.FigureOf(measure.Id), parts.Sum(row => row.FigureOf(measure.Id)));
            }

            var (first, last) = (review.Totals[0], review.Totals[^1]);
            var moves = Transitions.Of(sample, 0, 2).Moves;
            static bool IsGraded(string state) => state is not (Transitions.Entered or Transitions.Left or Transitions.OtherSize);
            Assert.Equal(
                first.FigureOf("enterprises"), moves.Where(move => IsGraded(move.From)).Sum(move => move.Enterprises));
            Assert.Equal(last.FigureOf("liabilities"), moves.Where(move => IsGraded(move.To)).Sum(move => move.Liabilities));
            foreach (var count in CellEnterprises.Counts)
                Assert.Equal(last.FigureOf(count), CellEnterprises.Of(sample, 2, count).Count);

            foreach (var measure in ReviewMeasure.All)
            {
                var found = Contributions.Of(sample, measure, 0, 2, count: int.MaxValue);
                var change = (last.FigureOf(measure.Id) - first.FigureOf(measure.Id)) ?? 0;
                Assert.Equal(change, found.Largest.Sum(contributor => contributor.Contribution), 1e-9);
            }
        },
        cases: 12);

    [Fact]
    public void Cohorts_by_size_compare_like_with_like_and_fall_back_on_the_sector()
    {
        var shops = Panels.Of(15, ["47"]).Select((shop, number) => shop with { Code = $"{(number < 12 ? 'V' : 'C')}{number}" }).ToArray();
        var villages = shops[..12];
        var chains = shops[12..].Rewritten((_, statement) => Populations.Build(item => statement.Amounts[item] * Billion, _ => 12));
        var bySize = EngineOf(Policy.Default with { CohortBySize = true });
        var method = bySize.IndexOf("financial_potential");
        double[] ScoresOf(Engine engine, Enterprise[] all, char kind) =>
            [.. engine.ScoreAll(all).Where(row => row.Enterprise[0] == kind).Select(row => row[method].Score)];

        Assert.Equal(ScoresOf(Country.Engine, villages, 'V'), ScoresOf(bySize, [.. villages, .. chains], 'V'));
        Assert.NotEqual(ScoresOf(Country.Engine, villages, 'V'), ScoresOf(Country.Engine, [.. villages, .. chains], 'V'));
        Assert.Equal(ScoresOf(Country.Engine, [.. villages, .. chains], 'C'), ScoresOf(bySize, [.. villages, .. chains], 'C'));

        var rows = bySize.ScoreAll([.. villages, .. chains]).Where(row => row.Period == Years[2]).ToDictionary(row => row.Enterprise);
        var explained = bySize.Explain(villages[5], Years[2], rows["V5"].Cohort.Norms);
        Assert.Equal(new SizePeers(SizeClass.Micro, 12), explained.SizePeers);
        Assert.Equal(rows["V5"][method].Score, explained.Methods["financial_potential"].Score);
        Assert.Null(bySize.Explain(chains[0], Years[2], rows["C12"].Cohort.Norms).SizePeers);
    }
}

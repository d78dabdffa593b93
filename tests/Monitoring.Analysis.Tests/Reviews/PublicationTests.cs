using CsCheck;
using MathNet.Numerics.LinearAlgebra;
using Monitoring.Analysis.Reviews;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Tests.Support;
using static Monitoring.Analysis.Tests.Reviews.Country;
using static Monitoring.Analysis.Tests.Support.Books;

namespace Monitoring.Analysis.Tests.Reviews;

public sealed class PublicationTests
{
    [Fact]
    public void A_small_or_dominated_cell_is_hidden_and_so_is_the_smallest_that_covers_it()
    {
        IEnumerable<Enterprise> Sector(string sector, params long[] revenues) =>
            revenues.Select((revenue, number) => Firm($"{sector}-{number}", Year(2024, 1000, revenue)) with { Sector = sector });
        string[] HiddenAmong(params IEnumerable<Enterprise>[] sectors)
        {
            var review = ReviewOf(SampleOf(new([Dimension.Sector], [Years[2]]), sectors.SelectMany(sector => sector).ToList()));
            var published = Publication.Of(review, new PublicationPolicy());
            Assert.All(published.Cells, row => Assert.Equal(row.Hidden, row.Figures.Count == 0));
            return [.. published.Cells.Concat(published.Totals).Where(row => row.Hidden).Select(row => row.Cell.Sector ?? "total")];
        }

        var (large, middle) = (Sector("01", 900, 900, 900, 900, 900), Sector("02", 500, 500, 500, 500, 500));
        Assert.Empty(HiddenAmong(large, Sector("03", 45, 40, 5, 5, 5)));
        Assert.Equal(["02", "03"], HiddenAmong(large, middle, Sector("03", 46, 40, 5, 5, 4)));
        Assert.Equal(["02", "03"], HiddenAmong(large, middle, Sector("03", 1, 1, 1, 1)));

        // Two hidden cells of one enterprise each would let either work out the other.
        Assert.Equal(["02", "03", "05"], HiddenAmong(large, middle, Sector("03", 7), Sector("05", 9)));
        Assert.Equal(["03", "total"], HiddenAmong(Sector("03", 7)));
    }

    [Fact]
    public void One_enterprise_of_unknown_size_hides_a_few_cells_and_not_the_whole_table()
    {
        long[] assets = [1000, 100_000_000, 500_000_000, 5_000_000_000];
        var sized =
            from sector in new[] { "01", "10", "46", "47" }
            from size in assets
            from number in Enumerable.Range(0, 6)
            select Firm($"{sector}-{size}-{number}", Year(2024, size, size)) with { Sector = sector };
        var abroad = Firm("ABROAD", Year(2024, 1000, 1000) with { Currency = "JPY" }) with { Sector = "46" };
        var review = ReviewOf(SampleOf(new([Dimension.Sector, Dimension.Size], [Years[2]]), [.. sized, abroad]));

        var published = Publication.Of(review, new PublicationPolicy(), TestContext.Current.CancellationToken);
        Assert.False(published.Totals.Single().Hidden);
        Assert.InRange(published.Cells.Count(row => !row.Hidden), 8, 14);
    }

    [Fact]
    public void No_hidden_figure_can_be_worked_out_from_the_published_ones()
    {
        Dimension[] dimensions = [Dimension.Size, Dimension.Sector, Dimension.Region];
        var (hiddenCount, publishedCount) = (0, 0);
        Gen.Int.Holds(
            seed =>
            {
                var random = new Random(seed);
                var terms = new ReviewTerms(dimensions[..random.Next(1, 4)], [Years[2]]);
                var whole = ReviewOf(SampleOf(terms, Drawn(random)));
                var review = Publication.Of(whole, new PublicationPolicy());
                var rows = review.Cells.Concat(review.Subtotals).Concat(review.Totals).ToList();
                double[] CellsIn(ReviewRow row) => [.. review.Cells.Select(cell => row.Cell.Holds(cell.Cell) ? 1.0 : 0)];

                // A sum follows from the published ones only if it is at right angles to all that they leave free.
                var equations = Matrix<double>.Build.DenseOfRowArrays(
                    rows.Where(row => !row.Hidden).Select(CellsIn).Append(new double[review.Cells.Count]));
                var decomposition = equations.Svd();
                var rank = decomposition.S.Count(value => value > 1e-8);
                var free = decomposition.VT.EnumerateRows().Skip(rank).ToList();
                foreach (var hidden in rows.Where(row => row.Hidden).Select(row => Vector<double>.Build.Dense(CellsIn(row))))
                    Assert.Contains(free, direction => Math.Abs(direction * hidden) > 1e-8);

                Assert.All(rows.Where(row => !row.Hidden), row => Assert.True(row.FigureOf("enterprises") >= 5));
                hiddenCount += rows.Count(row => row.Hidden);
                publishedCount += review.Cells.Count(row => !row.Hidden);
            },
            cases: 40);
        Assert.True(hiddenCount > 200 && publishedCount > 100, $"{hiddenCount} hidden, {publishedCount} published");
    }
}

using System.Text.Json.Serialization;

namespace Monitoring.Analysis.Reviews;

/// <summary>One cell in one period.</summary>
/// <param name="Figures">By the id of the column. Money is in the tenant's currency, and null is unknown. Empty if it is hidden.</param>
public sealed record ReviewRow(Quarter Period, ReviewCell Cell, IReadOnlyDictionary<string, double?> Figures)
{
    /// <summary>True if it is hidden for publication.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Hidden { get; init; }

    internal Concentration Concentration { get; init; }

    /// <summary>Null if it is unknown or hidden.</summary>
    public double? FigureOf(string column) => Figures.GetValueOrDefault(column);
}

/// <summary>The table of enterprises' sums, by period and cell.</summary>
/// <param name="Cells">Those that have a statement, by period and then by their labels.</param>
/// <param name="Subtotals">With two dimensions or more: the sums by each of them alone.</param>
/// <param name="Totals">One for each period that has a statement.</param>
/// <param name="Incomplete">How many have a statement in some of the periods but not in all. A constant sample leaves them out.</param>
public sealed record Review(
    ReviewTerms Terms, string Currency, IReadOnlyList<ReviewRow> Cells, IReadOnlyList<ReviewRow> Subtotals,
    IReadOnlyList<ReviewRow> Totals, int Incomplete)
{
    public IReadOnlyList<ReviewColumn> Columns => ReviewColumn.Of(Terms.Ratios);

    /// <summary>Set if this is the form for publication.</summary>
    public PublicationPolicy? HiddenBy { get; init; }

    /// <param name="ratios">With all the sample's rows added. It may be null if the terms name no ratio.</param>
    public static Review Of(ReviewSample sample, ReviewRatios? ratios = null, CancellationToken cancellation = default)
    {
        var table = new ReviewSums(sample.Terms, ratios ?? new ReviewRatios(sample.Terms.Ratios));
        foreach (var placed in sample.Placed(cancellation))
            table.Add(placed);

        var by = sample.Terms.By;
        var subtotals = by.Count < 2 ? [] : by.SelectMany(dimension => table.RowsBy([dimension])).ToList();
        return new Review(
            sample.Terms, sample.Engine.HomeCurrency, table.RowsBy(by), subtotals, table.RowsBy([]), sample.CountIncomplete());
    }
}

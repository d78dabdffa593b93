using Monitoring.Analysis.Policies;

namespace Monitoring.Analysis.Reviews;

/// <summary>A review as JSON gives it.</summary>
/// <param name="Currency">That of all money.</param>
/// <param name="Cells">Those that have a statement, by period and then by their labels.</param>
/// <param name="Subtotals">With two dimensions or more: the sums by each of them alone.</param>
/// <param name="Incomplete">How many have a statement in some of the periods but not in all. A constant sample leaves them out.</param>
/// <param name="Notes">The method, and what the figures leave out.</param>
public sealed record ReviewView(
    IReadOnlyList<Dimension> By, IReadOnlyList<Quarter> Periods, bool Constant, string Method, string Currency,
    IReadOnlyList<ReviewRow> Cells, IReadOnlyList<ReviewRow> Subtotals, IReadOnlyList<ReviewRow> Totals, int Incomplete,
    IReadOnlyList<string> Notes)
{
    /// <summary>As the parameter <c>as_of</c>, it gives the same review again. Null where there is no database.</summary>
    public DateTimeOffset? AsOf { get; init; }

    public static ReviewView Of(Review review, Policy policy) => new(
        review.Terms.By, review.Terms.Periods, review.Terms.Constant, review.Terms.Method, review.Currency, review.Cells,
        review.Subtotals, review.Totals, review.Incomplete,
        Notes: [.. ReviewNotes.Warnings(review).Concat(ReviewNotes.Of(review, policy)).Select(note => note.Text)]);
}

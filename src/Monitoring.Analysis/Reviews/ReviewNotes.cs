using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Policies;

namespace Monitoring.Analysis.Reviews;

/// <summary>The method of a review in words, so that a table which has left the product can be read without the manual.</summary>
public static class ReviewNotes
{
    public static IEnumerable<UserMessage> Of(Review review, Policy policy)
    {
        yield return UserMessage.Of(
            "review-note-money",
            $"Amounts are in {review.Currency}. Balances are at the period's end, and flows are for the twelve months to it. "
            + $"Other currencies are translated at the closing and the average rate. A sum holds only the known values.");
        yield return UserMessage.Of(
            "review-note-crisis",
            $"An enterprise is at crisis by the method {MessageArgument.Name(review.Terms.Method)}. "
            + $"Shares are of those that have a score by it. A dormant enterprise has no revenue.");
        yield return SampleNote(review);

        if (review.Terms.By.Contains(Dimension.Size) || review.Terms.Within.Size is not null)
            yield return SizeNote(policy.Sizes);
        if (review.Terms.Ratios.Count > 0)
        {
            yield return UserMessage.Of(
                "review-note-ratios",
                "A ratio's quartiles are of its finite values. Its weighted value is the sum of numerators over the sum of denominators.");
        }

        if (review.HiddenBy is { } rule)
        {
            yield return UserMessage.Of(
                "review-note-hidden",
                $"A cell is hidden if it has fewer than {rule.MinEnterprises} enterprises, or if its two largest have over "
                + $"{100 * rule.DominantShare:0.##}% of its revenue. Further cells are hidden so that no total gives those away.");
        }
    }

    /// <summary>What keeps this review from being what its reader would take it for.</summary>
    public static IEnumerable<UserMessage> Warnings(Review review)
    {
        var empty = review.Terms.Periods.Except(review.Totals.Select(total => total.Period)).ToList();
        if (review.Terms.Periods.Count == 0)
            yield return UserMessage.Of("review-no-statements", "There is no statement to review.");
        else if (review.Totals.Count == 0 && review.Terms.Within != ReviewCell.Total)
            yield return UserMessage.Of("review-empty-cell", "No enterprise with these labels has a statement for these periods.");
        else if (review.Terms.Constant && review.Totals.Count == 0)
            yield return UserMessage.Of("review-no-constant-sample", "No enterprise has a statement in every one of these periods.");
        else if (empty.Count > 0)
            yield return UserMessage.Of("review-empty-periods", $"There is no statement for {empty}.");

        var withoutRate = review.Totals.Sum(total => total.FigureOf("without_rate") ?? 0);
        if (withoutRate > 0)
        {
            yield return UserMessage.Of(
                "review-without-rate", $"Statements that are counted, but lack an exchange rate for the sums of money: {withoutRate:N0}.");
        }

        if (review.Totals.Select(total => total.FigureOf("without_rate")).OfType<double>().Distinct().Count() > 1)
        {
            yield return UserMessage.Of(
                "review-rates-differ",
                "More rates are missing in some periods than in others, so a change in money may come from that alone.");
        }

        if (review.HiddenBy is not null && review.Cells.Count > 0 && review.Cells.All(row => row.Hidden))
            yield return UserMessage.Of("review-all-hidden", "Every cell is hidden. Split the review by fewer or wider labels.");

        var isSplitBySize = review.Terms.By.Contains(Dimension.Size);
        var sized = review.Cells.Where(row => row.Cell.Size != SizeClass.Unknown.Id()).Select(row => row.Period);
        var unsized = review.Totals.Select(total => total.Period).Except(sized).ToList();
        if (isSplitBySize && unsized.Count > 0)
        {
            yield return UserMessage.Of(
                "review-no-sizes",
                $"No size is known in {unsized}. Sizes need revenue, and a rate of the euro in each quarter of the twelve months.");
        }
    }

    private static UserMessage SampleNote(Review review) => review.Terms.Constant
        ? UserMessage.Of(
            "review-note-constant",
            $"The sample is constant: it keeps those with a statement in every period, each at its size in the first. "
            + $"Left out for a missing period: {review.Incomplete:N0}.")
        : UserMessage.Of(
            "review-note-as-filed",
            $"The sample is as filed, so a change in who files can look like a change in health. "
            + $"With a statement in only some of the periods: {review.Incomplete:N0}.");

    private static UserMessage SizeNote(SizePolicy sizes) => UserMessage.Of(
        "review-note-sizes",
        $"Size is the smallest class for which two of total assets, revenue and headcount are within the limits. "
        + $"Micro: {Limits(sizes.Micro)}. Small: {Limits(sizes.Small)}. Medium: {Limits(sizes.Medium)}. "
        + $"With no headcount, both amounts must be within them, which overstates size.");

    private static UserMessage Limits(SizeLimits limits) => UserMessage.Of(
        "review-size-limits",
        $"{MessageArgument.Money(limits.TotalAssets, SizePolicy.Currency)}, "
        + $"{MessageArgument.Money(limits.Revenue, SizePolicy.Currency)} and {limits.Headcount:N0} people");
}

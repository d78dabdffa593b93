using Monitoring.Analysis;
using Monitoring.Analysis.Reviews;
using Monitoring.Analysis.Rules;
using Monitoring.Web.Reviews;
using Monitoring.Web.Shell;
using Monitoring.Web.Text;

namespace Monitoring.Web.Alerts;

/// <summary>Rules and alerts on cells of the review, in the reader's language.</summary>
internal static class CellText
{
    public static string Name(ReviewCell cell) => cell == ReviewCell.Total ? T("All enterprises") : ReviewWords.Label(cell);

    /// <param name="period">If it is given, the review is of that quarter and of the one a year before.</param>
    public static string Link(PageContext page, ReviewCell cell, Quarter? period = null, string? method = null)
    {
        var periods = period is { } latest ? $"{latest.YearBefore},{latest}" : null;
        return page.Link("/review", [.. ReviewAddress.Of(cell), ("periods", periods), ("method", method)]);
    }

    /// <summary>A share, or a rise in one.</summary>
    public static string Value(Condition condition, double? value) =>
        condition.By is null ? Show.Percent(value, 1) : T("{0} percentage points", Show.Number(100 * value, 1));

    public static string Reading(Condition condition, Quarter period, double? value) => condition.By is null
        ? T("{0} of liabilities are at crisis in {1}.", Value(condition, value), Show.Period(period))
        : T("The share of liabilities at crisis rose by {0} in the year to {1}.", Value(condition, value), Show.Period(period));

    public static string Of(Condition condition, string method)
    {
        var bound = Value(condition, condition.Share ?? condition.By);
        var test = condition.By is null
            ? T("{0}: at least {1} of liabilities at crisis", method, bound)
            : T("{0}: the share of liabilities at crisis rises by {1} in a year", method, bound);
        string?[] parts =
        [
            test,
            Name(condition.Cell ?? ReviewCell.Total),
            condition.Each is { } each ? T("An alert for each: {0}", Sentences.Lower(ReviewWords.Name(each))) : null,
        ];
        return string.Join(" · ", parts.OfType<string>());
    }
}

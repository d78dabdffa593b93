using Monitoring.Analysis.Reviews;

namespace Monitoring.Platform.Alerting.Alerts;

/// <summary>
/// A cell of the review as one text, such as <c>sector=10&amp;size=large</c>. It is stored in the keys of alerts and cases, so its form
/// must not change. It is also the query that narrows a review to the cell.
/// </summary>
internal static class CellIds
{
    private const string Total = "cell=all";

    public static string Of(ReviewCell cell)
    {
        var labels =
            from dimension in Dimensions.All
            let label = cell.LabelOf(dimension)
            where label is not null
            select $"{dimension.Id()}={Uri.EscapeDataString(label)}";
        return cell == ReviewCell.Total ? Total : string.Join('&', labels);
    }

    public static ReviewCell Read(string id)
    {
        var cell = ReviewCell.Total;
        foreach (var part in id.Split('&'))
        {
            if (part.Split('=') is [var name, var label] && Dimensions.Find(name) is { } dimension)
                cell = cell.With(dimension, Uri.UnescapeDataString(label));
        }

        return cell;
    }
}

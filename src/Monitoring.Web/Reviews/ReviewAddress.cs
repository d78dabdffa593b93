using Monitoring.Analysis.Reviews;
using Monitoring.Platform.Reports.Reviews;

namespace Monitoring.Web.Reviews;

/// <summary>Links between the review's pages and to its files. They all name a review by the parameters of the API.</summary>
public static class ReviewAddress
{
    public static (string Name, object? Value)[] Of(ReviewQuery query) =>
    [
        ("by", query.By), ("periods", query.Periods), ("constant", query.Constant == true ? "true" : null), ("method", query.Method),
        ("ratios", query.Ratios), ("sector", query.Sector), ("section", query.Section), ("size", query.Size), ("region", query.Region),
        ("group", query.Group),
    ];

    /// <summary>The parameters that narrow a review to the cell as well.</summary>
    public static (string Name, object? Value)[] Of(ReviewCell cell) =>
    [
        .. from dimension in Dimensions.All
           where cell.LabelOf(dimension) is not null
           select (dimension.Id(), (object?)cell.LabelOf(dimension)),
    ];
}

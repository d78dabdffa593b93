using Monitoring.Analysis.Ratios;

namespace Monitoring.Analysis.Reviews;

/// <summary>A column of figures in the review's table.</summary>
/// <param name="Kind">Null for a statistic of a ratio.</param>
public sealed record ReviewColumn(string Id, string Name, MeasureKind? Kind)
{
    /// <summary>Those that filed for an earlier quarter, are not closed, and have no statement for this one.</summary>
    public const string NotFiled = "not_filed";

    /// <summary>Those with a statement in this period and none in the review's period before it.</summary>
    public const string Entered = "entered";

    /// <summary>Those with a statement in the review's period before, and none in this.</summary>
    public const string Left = "left";

    private static readonly (string Id, string Name)[] Statistics =
        [("q1", "Lower quartile"), ("median", "Median"), ("q3", "Upper quartile"), ("weighted", "Weighted")];

    /// <summary>Set for a statistic of a ratio. The name is then that of the statistic alone.</summary>
    public Ratio? Ratio { get; init; }

    /// <summary>The id by which <see cref="Name"/> is translated.</summary>
    public string NameId => Ratio is null ? Id : Id[(Ratio.Id.Length + 1)..];

    public static IReadOnlyList<ReviewColumn> Of(IEnumerable<Ratio> ratios) =>
    [
        .. ReviewMeasure.All.Select(measure => new ReviewColumn(measure.Id, measure.Name, measure.Kind)),
        new(NotFiled, "Not filed", MeasureKind.Count),
        new(Entered, "Entered", MeasureKind.Count),
        new(Left, "Left", MeasureKind.Count),
        .. from ratio in ratios
           from statistic in Statistics
           select new ReviewColumn($"{ratio.Id}_{statistic.Id}", statistic.Name, Kind: null) { Ratio = ratio },
    ];
}

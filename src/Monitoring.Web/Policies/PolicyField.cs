using Monitoring.Analysis.Ratings;
using Monitoring.Analysis.Reviews;
using Monitoring.Analysis.Warning;
using Monitoring.Web.Reviews;
using Monitoring.Web.Text;

namespace Monitoring.Web.Policies;

/// <summary>How the pages show one field of the policy. The form, its errors and the history of changes all take it from here.</summary>
public sealed record PolicyField(string Label)
{
    /// <summary>For a fraction that is shown in percent: the least and the most that it may be.</summary>
    public (double Least, double Most)? PercentLimits { get; init; }

    /// <summary>For a field that holds one of a few words.</summary>
    public (string Value, string Name)[]? Options { get; init; }

    /// <summary>Null for a field that has no caption of its own, such as an entry that is named by a ratio's id.</summary>
    /// <param name="path">The names that lead to it in the policy's JSON, without the places in lists.</param>
    public static PolicyField? Find(string[] path) => path switch
    {
        ["cohort_by"] => new(T("Cohorts are by"))
        {
            Options =
            [
                ("class", T("Class (10.71)")), ("division", T("Division (10)")), ("section", T("Section (C)")), ("all", T("All sectors")),
            ],
        },
        ["cohort_by_size"] =>
            new(T("Compare with")) { Options = [("false", T("The whole sector")), ("true", T("Its own size in the sector"))] },
        ["sizes", .. var rest] => OfSizes(rest),
        ["publication"] => new(T("Publication")),
        ["publication", "min_enterprises"] => new(T("Fewest enterprises in a cell")),
        ["publication", "dominant_share"] => new(T("Most revenue of the two largest, %")) { PercentLimits = (0.1, 1) },
        ["min_peers"] => new(T("Fewest peers")),
        ["benchmark_age"] => new(T("A benchmark's greatest age, quarters")),
        ["rates", _, "inflation"] => new(T("Inflation, %")) { PercentLimits = (-0.5, 10) },
        ["rates", _, "deposit_rate"] => new(T("Deposit rate, %")) { PercentLimits = (-0.5, 10) },
        ["rating", .. var rest] => OfRating(rest),
        ["life_cycle", var name] => OfLifeCycle(name),
        ["financial_potential", "tail"] => new(T("Potential: clamped at each end, %")) { PercentLimits = (0, 0.25) },
        ["bankruptcy_warning", "sector_margins", .. var rest] => OfMargins(rest),
        ["dynamic_normative", "significance"] => new(T("Normative: significance")),
        ["dynamic_normative", "normatives", .. var rest] => OfNormatives(rest),
        ["stability", .. var rest] => OfStability(rest),
        ["ben_dovbnia", var name] => OfIntegralIndex(name),
        ["early_warning", .. var rest] => OfEarlyWarning(rest),
        ["methods", .. var rest] => OfScorecards(rest),
        _ => null,
    };

    private static PolicyField? OfRating(string[] path) => path switch
    {
        [] => new(Names.Of(Rating.MethodId, "Rating")),
        ["capital"] => new(T("Scale of capital")),
        ["profit"] => new(T("Scale of profit")),
        ["liquidity"] => new(T("Scale of the quick ratio")),
        ["current_liquidity"] => new(T("Scale of the current ratio")),
        ["repayment"] => new(T("Scale of repayment")),
        ["growth"] => new(T("Scale of growth")),
        [_, "knots"] => new(T("Knots")),
        [_, "points"] => new(T("Points")),
        ["grade_bounds"] => new(T("Least scores of grades A to F")),
        ["recovery_points"] => new(T("Greatest recovery in a year, points")),
        ["trend_points"] => new(T("Move that makes a trend, points")),
        ["odds"] => new(T("Chance of failure")),
        ["odds", "chance_at_middle"] => new(T("Chance at 50 points, %"))
        {
            PercentLimits = (FailureOdds.LeastChance, FailureOdds.MostChance),
        },
        ["odds", "doubling_points"] => new(T("Points that double the odds")),
        _ => null,
    };

    private static PolicyField? OfSizes(string[] path) => path switch
    {
        [] => new(T("Classes of size")),
        [var size] when SizeClasses.Find(size) is { } known => new(ReviewWords.Name(known)),
        [_, "total_assets"] => new(T("Total assets up to, €")),
        [_, "revenue"] => new(T("Revenue up to, €")),
        [_, "headcount"] => new(T("Headcount up to")),
        _ => null,
    };

    private static PolicyField? OfLifeCycle(string name) => name switch
    {
        "trim" => new(T("Life cycle: outliers dropped"))
        {
            Options = [("ends", T("A tenth at each end")), ("median", T("The fifth farthest from the median"))],
        },
        "stage_bounds" => new(T("Life cycle: bounds of the stages"))
        {
            Options = [("quartiles", T("The cohort's quartiles")), ("paper", T("Koriahina's own"))],
        },
        "marks" => new(T("Life cycle: the importance of each ratio")),
        "optima" => new(T("Life cycle: the best value of a ratio")),
        _ => null,
    };

    private static PolicyField? OfMargins(string[] path) => path switch
    {
        [] => new(T("Sectors' operating margins")),
        ["sector"] => new(T("Sector")),
        ["year"] => new(T("Year")),
        ["operating_margin"] => new(T("Margin, %")) { PercentLimits = (-1, 1) },
        _ => null,
    };

    private static PolicyField? OfNormatives(string[] path) => path switch
    {
        [] => new(T("Dynamic normatives")),
        ["sector"] => new(T("Sector")),
        ["enterprise"] => new(T("Enterprise's code")),
        ["from"] => new(T("From the quarter")),
        ["items"] => new(T("Order of growth")),
        _ => null,
    };

    private static PolicyField? OfStability(string[] path) => path switch
    {
        [] => new(T("Stability: weights")),
        [var grade] => new(Names.Grade(grade.Replace('_', '-'))),
        [_, "saaty"] => new(T("Saaty matrix")),
        [_, "order"] => new(T("Order of importance")),
        _ => null,
    };

    private static PolicyField? OfIntegralIndex(string name) => name switch
    {
        "mean" => new(T("Integral index: mean")) { Options = [("arithmetic", T("Arithmetic")), ("geometric", T("Geometric"))] },
        "weights" => new(T("Integral index: weights")),
        "critical_values" => new(T("Integral index: critical values")),
        _ => null,
    };

    private static PolicyField? OfEarlyWarning(string[] path) => path switch
    {
        [] => new(Names.Of("early_warning", "Early warning")),
        ["base_rate"] => new(T("Base rate of failure, %")) { PercentLimits = (ModelJson.LeastBaseRate, ModelJson.MostBaseRate) },
        ["watch_odds"] => new(T("Elevated: times the usual odds")),
        ["crisis_odds"] => new(T("High: times the usual odds")),
        _ => null,
    };

    private static PolicyField? OfScorecards(string[] path) => path switch
    {
        [] => new(T("Scorecard")),
        ["name"] => new(T("Name")),
        ["source"] => new(T("Source")),
        ["constant"] => new(T("Constant")),
        ["direction"] => new(T("Better when")) { Options = [("higher_is_better", T("Higher")), ("lower_is_better", T("Lower"))] },
        [.., "log"] => new(T("Logarithm")) { Options = [("none", Show.Unknown), ("ln", "ln"), ("log10", "log₁₀")] },
        ["terms", "weight"] => new(T("Weight")),
        ["terms", "min"] => new(T("At least")),
        ["terms", "max"] => new(T("At most")),
        ["grades"] => new(T("Grade")),
        ["grades", "bound"] => new(T("Bound")),
        ["grades", "level"] => new(T("Level"))
        {
            Options = [.. Enum.GetValues<Analysis.Methods.Level>().Select(level => ($"{level}".ToLowerInvariant(), Names.Level(level)))],
        },
        _ => null,
    };
}

using Monitoring.Analysis.Scoring;

namespace Monitoring.Analysis.Scenarios;

/// <summary>How the enterprises stand, today or a year on. Money is in the tenant's currency, and null if none of it is known.</summary>
/// <param name="Grades">How many have each grade of the rating.</param>
/// <param name="AtCrisis">By the rating, with those that have no assets left.</param>
/// <param name="ExposureAtCrisis">Today's exposure to those.</param>
/// <param name="WithFundingGap">Null for today, like the fields after it.</param>
/// <param name="Breaches">Covenants that are breached and not waived.</param>
/// <param name="Untestable">Covenants that cannot be tested for want of an item or a rate.</param>
public sealed record StressStanding(
    IReadOnlyDictionary<string, int> Grades, int AtCrisis, double? ExposureAtCrisis, int? WithFundingGap, double? FundingGap,
    int? Breaches, int? Untestable);

/// <param name="From">Today's grade.</param>
/// <param name="To">That under the scenario, or <c>no-assets</c>.</param>
public sealed record StressMove(string From, string To, int Enterprises, double? Exposure);

/// <summary>One enterprise in a list of those that account for most. Money is in the tenant's currency, and null without a rate.</summary>
/// <param name="Period">The quarter that it starts from.</param>
/// <param name="Breaches">The names of the covenants that the scenario breaches.</param>
public sealed record StressedEnterprise(
    string Enterprise, string? Name, Quarter Period, Mark Today, Mark Baseline, Mark Stressed, double? Exposure,
    double? BaselineFundingGap, double? FundingGap, IReadOnlyList<string> Breaches, bool Flagged);

/// <param name="Reason"><c>no-statement</c>, or the id of the first needed item that it lacks.</param>
/// <param name="Examples">The codes of the first few.</param>
public sealed record LeftOutOfStress(string Reason, int Enterprises, IReadOnlyList<string> Examples);

/// <summary>What a scenario does to many enterprises, beside today and the baseline.</summary>
/// <param name="Enterprises">How many were stressed.</param>
/// <param name="Periods">How many of them start from each quarter.</param>
/// <param name="ReachingCrisis">How many are at crisis under the scenario, and are not today.</param>
/// <param name="ExposureReachingCrisis">Today's exposure to those.</param>
/// <param name="LargestGaps">The largest funding gaps.</param>
/// <param name="LargestReachingCrisis">The largest exposures that reach crisis.</param>
/// <param name="LargestInBreach">The largest exposures with a breach.</param>
/// <param name="WithoutRate">How many are in the counts but not in the money, for want of an exchange rate.</param>
/// <param name="WithItemsTakenAsZero">How many lack an item that the steps count as 0.</param>
/// <param name="Flagged">How many start from a statement that rests on an open flag.</param>
public sealed record StressSummary(
    string Currency, int Enterprises, IReadOnlyDictionary<string, int> Periods, StressStanding Today, StressStanding Baseline,
    StressStanding Stressed, int ReachingCrisis, double? ExposureReachingCrisis, IReadOnlyList<StressMove> Moves,
    IReadOnlyList<StressedEnterprise> LargestGaps, IReadOnlyList<StressedEnterprise> LargestReachingCrisis,
    IReadOnlyList<StressedEnterprise> LargestInBreach, IReadOnlyList<LeftOutOfStress> LeftOut, int WithoutRate,
    int WithItemsTakenAsZero, int Flagged)
{
    /// <summary>How many of those that reach crisis would do so in the baseline too.</summary>
    public int ReachingCrisisAnyway { get; init; }

    /// <summary>Stands for the grade of one that has no assets left.</summary>
    public const string NoAssets = "no-assets";

    public const string NoStatement = "no-statement";
}

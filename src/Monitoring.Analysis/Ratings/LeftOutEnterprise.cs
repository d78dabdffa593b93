using Monitoring.Analysis.Scoring;

namespace Monitoring.Analysis.Ratings;

/// <summary>An enterprise that a total leaves out.</summary>
/// <param name="Period">The quarter of the statement that would have counted.</param>
/// <param name="MissingRate">The currency whose closing rate is missing for that quarter. Null if it lacks only a rating.</param>
public sealed record LeftOutEnterprise(string Enterprise, Quarter Period, string? MissingRate)
{
    /// <summary>A total of a national population may leave out thousands, and its count says how many.</summary>
    public const int MostNamed = 20;

    /// <summary>Those that lack a rate come first, since a person can mend that.</summary>
    internal static Comparer<LeftOutEnterprise> Order { get; } = Comparer<LeftOutEnterprise>.Create((left, right) =>
    {
        var byRate = (left.MissingRate is null).CompareTo(right.MissingRate is null);
        return byRate != 0 ? byRate : string.CompareOrdinal(left.Enterprise, right.Enterprise);
    });

    /// <summary>The first of them, or null if there is none.</summary>
    /// <param name="lacksRate">Whether the want of a rate is why this one is left out.</param>
    internal static List<LeftOutEnterprise>? Name(IEnumerable<ScoreRow> leftOut, Func<RiskFigures, bool> lacksRate)
    {
        var named = leftOut
            .Select(row => new LeftOutEnterprise(row.Enterprise, row.Period, MissingRateOf(row.RiskFigures)))
            .Order(Order)
            .Take(MostNamed)
            .ToList();
        return named.Count == 0 ? null : named;

        string? MissingRateOf(RiskFigures figures) => lacksRate(figures) ? figures.ForeignCurrency : null;
    }
}

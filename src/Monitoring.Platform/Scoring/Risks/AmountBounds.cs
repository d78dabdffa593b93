using Monitoring.Analysis;
using Monitoring.Analysis.Ratings;
using Monitoring.Platform.Core.Api;

namespace Monitoring.Platform.Scoring.Risks;

/// <summary>The query parameters <c>min</c> and <c>max</c>, as a filter.</summary>
internal sealed class AmountBounds(string[]? min, string[]? max)
{
    private readonly List<AmountBound> least = Parse("min", min);
    private readonly List<AmountBound> most = Parse("max", max);

    /// <summary>An amount that is unknown in the tenant's currency is within no bound.</summary>
    public bool Admit(RiskFigures figures)
    {
        foreach (var bound in least)
        {
            if (!figures[bound.Amount].IsAtLeast(bound.Value))
                return false;
        }

        foreach (var bound in most)
        {
            if (!figures[bound.Amount].IsAtMost(bound.Value))
                return false;
        }

        return true;
    }

    private static List<AmountBound> Parse(string parameter, string[]? given)
    {
        if (AmountBound.ListIn(given) is { } bounds)
            return bounds;

        var text = string.Join(',', given!);
        var ids = KeyAmounts.All.Select(known => known.Id());
        throw new FailureException(Failure.BadRequest(
            "amount-bound-invalid",
            $"{parameter} must be an amount, a colon and a number, such as debt:5000000, and not '{text}'. The amounts are: {ids}."));
    }
}

using System.Globalization;
using Monitoring.Analysis;
using Monitoring.Analysis.Ratings;
using Monitoring.Platform.Core.Api;

namespace Monitoring.Platform.Scoring.Risks;

/// <summary>The query parameters <c>min</c> and <c>max</c>, each an amount's id, a colon and a number: <c>debt:5000000</c>.</summary>
internal sealed class AmountBounds(string[]? min, string[]? max)
{
    private readonly Bound[] least = Array.ConvertAll(min ?? [], text => Parse("min", text));
    private readonly Bound[] most = Array.ConvertAll(max ?? [], text => Parse("max", text));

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

    private static Bound Parse(string parameter, string text)
    {
        if (text.Split(':') is [var id, var number] && KeyAmounts.Find(id) is { } amount
            && double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value))
        {
            return new Bound(amount, value);
        }

        var ids = KeyAmounts.All.Select(known => known.Id());
        throw new FailureException(Failure.BadRequest(
            "amount-bound-invalid",
            $"{parameter} must be an amount, a colon and a number, such as debt:5000000, and not '{text}'. The amounts are: {ids}."));
    }

    private readonly record struct Bound(KeyAmount Amount, double Value);
}

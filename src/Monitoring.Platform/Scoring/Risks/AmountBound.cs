using System.Globalization;
using Monitoring.Analysis.Ratings;

namespace Monitoring.Platform.Scoring.Risks;

/// <summary>A bound on an amount in the tenant's currency. In an address it is the id, a colon and a number: <c>debt:5000000</c>.</summary>
public readonly record struct AmountBound(KeyAmount Amount, double Value)
{
    /// <summary>Reads a parameter that may be repeated, or hold several bounds with commas between. Null if one cannot be read.</summary>
    public static List<AmountBound>? ListIn(string[]? parameter)
    {
        var bounds = new List<AmountBound>();
        foreach (var text in (parameter ?? []).SelectMany(given => given.Split(',')))
        {
            if (text.Split(':') is not [var id, var number] || KeyAmounts.Find(id) is not { } amount)
                return null;
            if (!double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) || !double.IsFinite(value))
                return null;
            bounds.Add(new AmountBound(amount, value));
        }

        return bounds;
    }

    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Amount.Id()}:{Value}");
}

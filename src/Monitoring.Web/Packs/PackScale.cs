using Monitoring.Web.Text;

namespace Monitoring.Web.Packs;

/// <summary>One unit for a whole table of amounts, so that they can be compared down a column.</summary>
/// <param name="Thousands">The power of 1,000 that the unit is.</param>
internal sealed record PackScale(int Thousands, string Currency)
{
    private const int MostThousands = 3;

    /// <summary>Such as "UAH millions".</summary>
    public string Name => Thousands switch
    {
        0 => Currency,
        1 => T("{0} thousands", Currency),
        2 => T("{0} millions", Currency),
        _ => T("{0} billions", Currency),
    };

    /// <summary>The smallest unit in which every amount is below the limit.</summary>
    public static PackScale For(IEnumerable<double?> amounts, string currency, double limit = 100_000)
    {
        var largest = amounts.OfType<double>().Select(Math.Abs).DefaultIfEmpty().Max();
        var thousands = 0;
        while (thousands < MostThousands && largest / Math.Pow(1000, thousands) >= limit)
            thousands++;
        return new(thousands, currency);
    }

    public string Of(double? amount) => Show.Number(InUnits(amount), decimals: 1);

    public string WithSign(double? amount) => Show.WithSign(InUnits(amount), decimals: 1);

    private double? InUnits(double? amount) => amount / Math.Pow(1000, Thousands);
}

namespace Monitoring.Analysis.Figures;

/// <summary>A figure of a term, with what it is multiplied by.</summary>
internal readonly record struct Addend(int Figure, double Factor);

/// <summary>
/// Adds amounts in doubles, with the result that decimals would give many times more slowly. It counts in the last decimal place that
/// any of the amounts has, so that every step is a sum of whole numbers.
/// </summary>
/// <param name="places">The most decimal places that an amount has, once it is multiplied.</param>
internal struct ExactSum(int places)
{
    /// <summary>An amount of up to 15 digits is found again from the nearest double.</summary>
    private const double Limit = 1e15;

    /// <summary>Greater powers of ten are not exact as doubles.</summary>
    private const int MostPlaces = 22;

    private readonly double scale = Numbers.PowerOfTen(Math.Min(places, MostPlaces));
    private double total;
    private double size = places > MostPlaces ? Limit : 0;

    /// <summary>False if the amounts have too many digits, and must be added as decimals. An unknown sum is exact.</summary>
    public readonly bool IsExact => !(size >= Limit);

    public readonly double Value => total / scale;

    public void Add(double amount)
    {
        var whole = Math.Round(amount * scale);
        total += whole;
        size += Math.Abs(whole);
    }
}

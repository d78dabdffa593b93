using Monitoring.Analysis.Documents;

namespace Monitoring.Analysis.Reviews;

/// <summary>From the smallest. The amounts of <see cref="Unknown"/> cannot be turned into euros, or it gives no revenue.</summary>
public enum SizeClass
{
    Micro,
    Small,
    Medium,
    Large,
    Unknown,
}

/// <summary>The most that an enterprise of a class may have. The amounts are in euros.</summary>
public sealed record SizeLimits(double TotalAssets, double Revenue, double Headcount);

/// <param name="HeadcountCouldLower">It gave no headcount, and a low one would put it in a smaller class.</param>
public readonly record struct EnterpriseSize(SizeClass Class, bool HeadcountCouldLower = false);

/// <summary>The classes of size. The defaults are those of Ukraine's law on accounting.</summary>
public sealed record SizePolicy
{
    public const string Currency = "EUR";

    public SizeLimits Micro { get; init; } = new(350_000, 700_000, 10);

    public SizeLimits Small { get; init; } = new(4_000_000, 8_000_000, 50);

    public SizeLimits Medium { get; init; } = new(20_000_000, 40_000_000, 250);

    /// <summary>The smallest class for which two of the three measures are within the limits. Unknown is NaN.</summary>
    /// <param name="euroRate">Euros for one unit of the amounts' currency.</param>
    public EnterpriseSize Classify(double totalAssets, double revenue, double headcount, double euroRate)
    {
        var assetsInEuros = totalAssets * euroRate;
        var revenueInEuros = revenue * euroRate;
        if (!assetsInEuros.IsKnown() || !revenueInEuros.IsKnown())
            return new EnterpriseSize(SizeClass.Unknown);

        var couldLower = false;
        for (var size = SizeClass.Micro; size < SizeClass.Large; size++)
        {
            var limits = LimitsOf(size);
            var within = Within(assetsInEuros, limits.TotalAssets) + Within(revenueInEuros, limits.Revenue)
                + Within(headcount, limits.Headcount);
            if (within >= 2)
                return new EnterpriseSize(size, couldLower);
            couldLower |= within == 1 && !headcount.IsKnown();
        }

        return new EnterpriseSize(SizeClass.Large, couldLower);
    }

    internal void Check(FieldChecks checks)
    {
        var below = new SizeLimits(0, 0, 0);
        for (var size = SizeClass.Micro; size < SizeClass.Large; size++)
        {
            var limits = LimitsOf(size);
            var field = $"sizes.{size.Id()}";
            checks.Range($"{field}.total_assets", limits.TotalAssets, below.TotalAssets, 1e12);
            checks.Range($"{field}.revenue", limits.Revenue, below.Revenue, 1e12);
            checks.Range($"{field}.headcount", limits.Headcount, below.Headcount, 1e6);
            below = limits;
        }
    }

    /// <summary>Rounded, so that an amount which is exactly on its limit stays within it after the division by a rate.</summary>
    private static int Within(double value, double limit) => Math.Round(value, 4) <= limit ? 1 : 0;

    private SizeLimits LimitsOf(SizeClass size) => size switch
    {
        SizeClass.Micro => Micro,
        SizeClass.Small => Small,
        _ => Medium,
    };
}

public static class SizeClasses
{
    private static readonly string[] Ids = ["micro", "small", "medium", "large", "unknown"];

    public static IReadOnlyList<SizeClass> All { get; } = Enum.GetValues<SizeClass>();

    public static string Id(this SizeClass size) => Ids[(int)size];

    public static SizeClass? Find(string? id) => Array.IndexOf(Ids, id) is >= 0 and var index ? (SizeClass)index : null;
}

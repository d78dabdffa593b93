using System.Collections.ObjectModel;

namespace Monitoring.Analysis.Policies;

public enum Trim
{
    /// <summary>A tenth at each end.</summary>
    Ends,

    /// <summary>The fifth farthest from the median.</summary>
    Median,
}

public enum StageBounds
{
    /// <summary>The cohort's own quartiles.</summary>
    Quartiles,

    /// <summary>Those that Koriahina found in her sample.</summary>
    Paper,
}

public enum MeanKind
{
    Arithmetic,
    Geometric,
}

public sealed record LifeCyclePolicy
{
    public Trim Trim { get; init; }

    public StageBounds StageBounds { get; init; }

    /// <summary>By ratio: the best value, for ratios that are best in the middle.</summary>
    public IReadOnlyDictionary<string, double> Optima { get; init; } = new Dictionary<string, double> { ["manoeuvrability"] = 0.5 };

    /// <summary>By ratio: its importance out of 10, from each rater. A ratio that is not listed has 10.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<double>> Marks { get; init; } =
        ReadOnlyDictionary<string, IReadOnlyList<double>>.Empty;
}

public sealed record FinancialPotentialPolicy
{
    /// <summary>The share of a cohort at each end whose values are clamped.</summary>
    public double Tail { get; init; } = 0.05;
}

public sealed record BankruptcyWarningPolicy
{
    /// <summary>Published industry averages, used in place of the cohort's median.</summary>
    public IReadOnlyList<SectorMargin> SectorMargins { get; init; } = [];
}

/// <param name="Sector">A class, division or section, or a sector's text.</param>
/// <param name="OperatingMargin">As a fraction: 0.05 is 5%.</param>
public sealed record SectorMargin(string Sector, int Year, double OperatingMargin);

public sealed record DynamicNormativePolicy
{
    /// <summary>The two-sided p at which the threshold is set.</summary>
    public double Significance { get; init; } = 0.2;

    /// <summary>An enterprise's own wins over its sector's, and that over the tenant's; among equals, the latest that has begun.</summary>
    public IReadOnlyList<Normative> Normatives { get; init; } = [];
}

/// <param name="Items">Ids of figures, in the order in which they should grow, fastest first.</param>
public sealed record Normative(IReadOnlyList<string> Items, string? Sector = null, string? Enterprise = null, Quarter? From = null)
{
    public static Normative Default { get; } = new([
        "net_profit", "operating_profit", "gross_profit", "revenue", "equity", "cash", "current_assets", "total_assets", "receivables",
        "inventories", "current_liabilities", "liabilities",
    ]);
}

/// <summary>The weights of each grade's cells in the 3×3 matrix, top row first. The defaults are Lozovyk's.</summary>
public sealed record StabilityPolicy
{
    public Weighting PreAbsolute { get; init; } = new(Saaty: [[1, 2], [0.5, 1]]);

    public Weighting Normal { get; init; } = new(Saaty: [[1, 0.5, 1], [2, 1, 1], [1, 1, 1]]);

    public Weighting PreCrisis { get; init; } = new(Saaty: [[1, 1.0 / 3], [3, 1]]);
}

public sealed record BenDovbniaPolicy
{
    public MeanKind Mean { get; init; }

    /// <summary>By ratio or group. One that is not listed has 1.</summary>
    public IReadOnlyDictionary<string, double> Weights { get; init; } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>By ratio. One that is not listed keeps its default.</summary>
    public IReadOnlyDictionary<string, double> CriticalValues { get; init; } = ReadOnlyDictionary<string, double>.Empty;
}

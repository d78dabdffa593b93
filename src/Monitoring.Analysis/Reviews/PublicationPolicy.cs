using Monitoring.Analysis.Documents;
using Monitoring.Analysis.Policies;

namespace Monitoring.Analysis.Reviews;

/// <summary>Which cells of a published review would give an enterprise's figures away.</summary>
public sealed record PublicationPolicy
{
    /// <summary>A cell with fewer enterprises is hidden.</summary>
    public int MinEnterprises { get; init; } = 5;

    /// <summary>A cell is hidden if its two largest enterprises hold more than this share of its revenue.</summary>
    public double DominantShare { get; init; } = 0.85;

    internal bool Hides(Concentration cell) =>
        cell.Enterprises < MinEnterprises || (cell.Revenue > 0 && ((cell.Largest + cell.Second) / cell.Revenue).IsAbove(DominantShare));

    /// <summary>For the sum of some hidden cells. An enterprise whose money is unknown adds nothing to it, and so covers nobody.</summary>
    internal bool HidesSum(Concentration sum) => Hides(sum with { Enterprises = sum.WithMoney });

    internal void Check(FieldChecks checks)
    {
        checks.Range("publication.min_enterprises", MinEnterprises, 1, 1000);
        checks.Range("publication.dominant_share", DominantShare, 0.1, 1, PolicyChecks.AsFraction);
    }
}

/// <summary>How many enterprises share a cell's revenue, and how much of it the two largest have.</summary>
internal readonly record struct Concentration(int Enterprises, int WithMoney, double Revenue, double Largest, double Second)
{
    /// <summary>Revenue that is unknown or below 0 gives cover to nobody.</summary>
    public static Concentration OfOne(ReviewedStatement statement)
    {
        var revenue = statement.Revenue > 0 ? statement.Revenue : 0;
        return new(Enterprises: 1, WithMoney: statement.LacksRate ? 0 : 1, revenue, Largest: revenue, Second: 0);
    }

    public Concentration With(Concentration other) => new(
        Enterprises + other.Enterprises,
        WithMoney + other.WithMoney,
        Revenue + other.Revenue,
        Largest: Math.Max(Largest, other.Largest),
        Second: Math.Max(Math.Min(Largest, other.Largest), Math.Max(Second, other.Second)));
}

using System.Text.Json.Serialization;
using Monitoring.Analysis.Methods;

namespace Monitoring.Analysis.Custom;

public enum Direction
{
    HigherIsBetter,

    /// <summary>The score is then the value with its sign changed, so that more is better as for every method.</summary>
    LowerIsBetter,
}

public enum Logarithm
{
    None,
    Ln,
    Log10,
}

/// <summary>Which of its limits a term takes when its denominator leaves it no meaningful value.</summary>
public enum Extreme
{
    /// <summary>The limit that gives the lower score.</summary>
    Worst,
    Best,
}

/// <summary>A tenant's own method: a constant plus a weighted sum. It is data, and nothing in it is ever run.</summary>
public sealed record CustomDefinition(string Id, string Name, IReadOnlyList<CustomTerm> Terms)
{
    public string? Source { get; init; }

    public double Constant { get; init; }

    /// <summary>Taken of the whole sum, with its constant.</summary>
    public Logarithm Log { get; init; }

    public Direction Direction { get; init; }

    /// <summary>Best first. None for a method that only scores.</summary>
    public IReadOnlyList<CustomGrade> Grades { get; init; } = [];
}

/// <summary>A ratio, or else a sum of figures such as <c>net_profit + depreciation</c>, over another if there is one.</summary>
public sealed record CustomTerm(double Weight)
{
    public string? Ratio { get; init; }

    public string? Numerator { get; init; }

    public string? Denominator { get; init; }

    /// <summary>A lower value, even an unbounded one, counts as this. Applied before the logarithm.</summary>
    public double? Min { get; init; }

    /// <summary>A higher value, even an unbounded one, counts as this. Applied before the logarithm.</summary>
    public double? Max { get; init; }

    public Logarithm Log { get; init; }

    /// <summary>What it is when its denominator is below 0. Unless set, a ratio follows its own rule, and a quotient is unknown.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Extreme? NegativeDenominator { get; init; }

    /// <summary>Likewise, when its denominator is 0.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Extreme? ZeroDenominator { get; init; }

    /// <summary>Whether that extreme is <see cref="Max"/>. Otherwise it is <see cref="Min"/>.</summary>
    internal bool IsMax(Extreme extreme, Direction direction)
    {
        var isHigherBetter = Weight >= 0 == (direction == Direction.HigherIsBetter);
        return isHigherBetter == (extreme == Extreme.Best);
    }
}

/// <param name="Bound">The worst value of the formula that still has this grade. The last grade has none.</param>
public sealed record CustomGrade(string Id, Level Level, double? Bound = null);

namespace Monitoring.Analysis.Methods;

/// <summary>How alarming a grade is. The order is that of the alarm.</summary>
public enum Level
{
    Ok,
    Watch,
    Crisis,
}

public sealed record Grade(string Id, Level Level)
{
    /// <summary>The score at which the next worse grade begins, for a method whose grades are fixed bands of its score.</summary>
    public double? Floor { get; private init; }

    /// <summary>Whether a score equal to <see cref="Floor"/> still has this grade.</summary>
    public bool IncludesFloor { get; private init; }

    internal Grade From(double floor) => this with { Floor = floor, IncludesFloor = true };

    internal Grade Above(double floor) => this with { Floor = floor };

    internal bool Admits(double score) => Floor is not { } floor || (IncludesFloor ? score.IsAtLeast(floor) : score.IsAbove(floor));
}

/// <summary>A score, NaN if there is none, and its grade.</summary>
public readonly record struct Verdict(double Score, Grade? Grade)
{
    public static Verdict None { get; } = new(Numbers.Unknown, null);
}

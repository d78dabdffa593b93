namespace Monitoring.Import.Values;

/// <summary>Units written as words.</summary>
internal static class Units
{
    public const decimal Largest = 1e12m;

    /// <summary>A cell or an option that is a unit and nothing else: <c>thousands</c>, <c>тис. грн</c>.</summary>
    public static Measure? Named(string text) => text.Trim().ToLowerInvariant() switch
    {
        "units" => new(1, null),
        "k" => new(1_000, null),
        "m" => new(1_000_000, null),
        var words => Measure.Of(words),
    };

    /// <summary>Whether two figures for one thing are 100 times apart, as when one is in the wrong unit.</summary>
    public static bool LookSlipped(decimal? one, decimal? other) =>
        (Math.Abs(one ?? 0), Math.Abs(other ?? 0)) is ( > 0, > 0) and var (left, right)
        && Math.Min(left, right) * 100 <= Math.Max(left, right);
}

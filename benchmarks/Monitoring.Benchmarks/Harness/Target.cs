namespace Monitoring.Benchmarks.Harness;

/// <summary>What a figure should be, and whether it is.</summary>
internal sealed record Target(string Text, bool IsMet)
{
    /// <summary>Null if there is no limit.</summary>
    public static Target? AtMost(double value, double? limit, string unit) =>
        limit is null ? null : new($"at most {limit:#,0.##} {unit}", value <= limit);

    public static Target AtLeast(double value, double limit, string unit) => new($"at least {limit:#,0.##} {unit}", value >= limit);

    public override string ToString() => $"target {Text}: {(IsMet ? "met" : "MISSED")}";
}

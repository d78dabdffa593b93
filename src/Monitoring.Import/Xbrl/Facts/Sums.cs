namespace Monitoring.Import.Xbrl.Facts;

/// <summary>Ways to choose among tags, since a filer may put only a part under the tag of a total.</summary>
internal static class Sums
{
    /// <summary>A note's figure is often rounded, so it may be a little above the total that it is part of.</summary>
    private const decimal Rounding = 1.05m;

    /// <summary>The sum of those that are tagged, or null if none is.</summary>
    public static TaggedAmount? Sum(params ReadOnlySpan<TaggedAmount?> parts)
    {
        TaggedAmount? sum = null;
        foreach (var part in parts)
            sum = sum?.Plus(part) ?? part;
        return sum;
    }

    /// <summary>One that could not be read counts as the largest, because it may be.</summary>
    public static TaggedAmount? Largest(params TaggedAmount?[] candidates) =>
        candidates.OfType<TaggedAmount>().MaxBy(candidate => candidate.FaultyFact is null ? candidate.Value : decimal.MaxValue);

    /// <summary>The first candidate that matches one of the filing's own sums.</summary>
    public static TaggedAmount? Confirmed(TaggedAmount?[] candidates, params TaggedAmount?[] sums) =>
        Array.Find(candidates, candidate => candidate is not null && sums.Any(candidate.Matches));

    /// <summary>The candidate that the sum confirms, or else the first that is tagged.</summary>
    public static TaggedAmount? Best(TaggedAmount?[] candidates, TaggedAmount? sum) =>
        Confirmed(candidates, sum) ?? Array.Find(candidates, candidate => candidate is not null);

    /// <summary>The total, unless it is not tagged, or one of its parts alone is greater. Then the sum of the parts.</summary>
    public static TaggedAmount? TotalOrParts(TaggedAmount? total, params TaggedAmount?[] parts)
    {
        if (total is null)
            return Sum(parts);
        var isOnlyAPart = total.FaultyFact is null && parts.Any(part => part?.Value > Math.Abs(total.Value) * Rounding);
        return isOnlyAPart ? Sum(parts) : total;
    }

    /// <summary>
    /// 0 if other lines add up to their total, and so leave no room for a line that is not tagged. Some of them may come from a note, and
    /// be within others. So a choice of them counts too, but only if it is exact, which chance would seldom make it.
    /// </summary>
    public static TaggedAmount? ZeroIfExplained(TaggedAmount? total, params TaggedAmount?[] otherLines)
    {
        if (total is not { FaultyFact: null } || Sum(otherLines) is not { FaultyFact: null } all)
            return null;

        List<decimal> choices = [];
        foreach (var line in otherLines.OfType<TaggedAmount>())
            choices = [.. choices, line.Value, .. choices.Select(sum => sum + line.Value)];
        return all.Matches(total) || choices.Contains(total.Value) ? total.Zeroed : null;
    }

    public static TaggedAmount? UnlessNegative(TaggedAmount? amount) => amount is { Value: < 0, FaultyFact: null } ? null : amount;
}

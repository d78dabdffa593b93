namespace Monitoring.Import.Xbrl.Facts;

/// <summary>An amount, with the facts that it was worked out from. A sum or a difference is null if either side is.</summary>
internal sealed record TaggedAmount(decimal Value, IReadOnlyList<Fact> Facts)
{
    public Fact? FaultyFact => Facts.FirstOrDefault(fact => fact.Fault is not null);

    public TaggedAmount Magnitude => this with { Value = Math.Abs(Value) };

    public TaggedAmount Negated => this with { Value = -Value };

    /// <summary>Nothing, as these same facts show.</summary>
    public TaggedAmount Zeroed => this with { Value = 0 };

    public static TaggedAmount? operator +(TaggedAmount? left, TaggedAmount? right) =>
        left is null || right is null ? null : new(left.Value + right.Value, [.. left.Facts, .. right.Facts]);

    public static TaggedAmount? operator -(TaggedAmount? left, TaggedAmount? right) => left + right?.Negated;

    /// <summary>Adds those of the others that are tagged.</summary>
    public TaggedAmount Plus(params ReadOnlySpan<TaggedAmount?> others)
    {
        var sum = this;
        foreach (var other in others)
            sum = (sum + other) ?? sum;
        return sum;
    }

    /// <summary>Subtracts the other if it is tagged.</summary>
    public TaggedAmount Less(TaggedAmount? other) => Plus(other?.Negated);

    /// <summary>Whether the two are equal but for the rounding of a statement's lines.</summary>
    public bool Matches(TaggedAmount? other) =>
        other is { FaultyFact: null } && FaultyFact is null && Math.Abs(Value - other.Value) * 1_000 <= Math.Abs(other.Value);
}

using System.Collections.Concurrent;

namespace Monitoring.Analysis.Checks;

/// <summary>Some kinds of flag, a bit for each. It is kept with each score, so that a list needs no statements to show them.</summary>
public readonly record struct FlagSet(int Bits)
{
    private static readonly ConcurrentDictionary<FlagSet, IReadOnlyList<FlagKind>> Lists = [];

    public bool IsEmpty => Bits == 0;

    /// <summary>Equal sets give the same list, so that records which hold it stay equal.</summary>
    public IReadOnlyList<FlagKind> Kinds => IsEmpty ? [] : Lists.GetOrAdd(this, set => [.. FlagKinds.All.Where(set.Has)]);

    public static FlagSet Of(IEnumerable<FlagKind> kinds) => kinds.Aggregate(default(FlagSet), (set, kind) => set.With(kind));

    public bool Has(FlagKind kind) => (Bits & (1 << (int)kind)) != 0;

    public FlagSet With(FlagKind kind) => new(Bits | (1 << (int)kind));

    public FlagSet With(FlagSet other) => new(Bits | other.Bits);

    /// <summary>The ids with spaces between them, as tables give them.</summary>
    public override string ToString() => IsEmpty ? "" : string.Join(' ', Kinds.Select(FlagKinds.Id));
}

using Monitoring.Analysis.Checks;
using Monitoring.Platform.Core.Api;

namespace Monitoring.Platform.Filings.Flags;

/// <summary>The query parameter <c>flag</c>, as a filter: <c>any</c>, <c>none</c>, or the id of a kind.</summary>
public sealed class FlagFilter
{
    public const string Any = "any";
    public const string None = "none";

    private readonly string? word;
    private readonly FlagKind? kind;

    /// <exception cref="FailureException">It is none of <see cref="Words"/>.</exception>
    internal FlagFilter(string? given)
    {
        word = string.IsNullOrEmpty(given) ? null : given.ToLowerInvariant();
        kind = FlagKinds.Find(word);
        if (word is not null && !Words.Contains(word))
            throw NotAmong("flag", Words);
    }

    public static IReadOnlyList<string> Words { get; } = [Any, None, .. FlagKinds.All.Select(FlagKinds.Id)];

    /// <summary>Reads the parameter <c>kind</c>.</summary>
    /// <exception cref="FailureException">It names no kind.</exception>
    internal static FlagKind KindNamed(string id) =>
        FlagKinds.Find(id.ToLowerInvariant()) ?? throw NotAmong("kind", FlagKinds.All.Select(FlagKinds.Id));

    internal bool Admits(FlagSet flags) => word switch
    {
        null => true,
        Any => !flags.IsEmpty,
        None => flags.IsEmpty,
        _ => flags.Has(kind!.Value),
    };

    private static FailureException NotAmong(string name, IEnumerable<string> words) =>
        new(Failure.BadRequest("parameter-not-a-choice", $"{name} must be one of: {string.Join(", ", words)}."));
}

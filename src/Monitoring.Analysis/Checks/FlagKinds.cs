using System.Text.Json;

namespace Monitoring.Analysis.Checks;

/// <summary>The ids of the kinds of flag.</summary>
public static class FlagKinds
{
    private static readonly string[] Ids = Array.ConvertAll(Enum.GetNames<FlagKind>(), JsonNamingPolicy.KebabCaseLower.ConvertName);

    public static IReadOnlyList<FlagKind> All { get; } = Enum.GetValues<FlagKind>();

    public static string Id(this FlagKind kind) => Ids[(int)kind];

    public static FlagKind? Find(string? id) => Array.IndexOf(Ids, id) is >= 0 and var index ? (FlagKind)index : null;
}

namespace Monitoring.Platform.Filings.Enterprises;

/// <summary>
/// Writes sectors, groups and tags as one kind of text. Each enterprise's row lists all that it has ever had, so that a query of the
/// past can find the few streams that it needs to read.
/// </summary>
internal static class PastLabels
{
    private const string Sector = "sector:";
    private const string GroupPrefix = "group:";

    public static IEnumerable<string> Of(EnterpriseState state) =>
        [Sector + state.Sector, Group(state.Description.Group), .. state.Description.Tags.Select(Tag)];

    public static string Group(string? group) => GroupPrefix + group;

    public static string Tag(string tag) => $"tag:{tag}";

    /// <param name="wanted">Given empty text for no sector.</param>
    public static Func<string, bool> Sectors(Func<string, bool> wanted) =>
        label => label.StartsWith(Sector, StringComparison.Ordinal) && wanted(label[Sector.Length..]);

    /// <param name="wanted">Given empty text for no group.</param>
    public static Func<string, bool> Groups(Func<string, bool> wanted) =>
        label => label.StartsWith(GroupPrefix, StringComparison.Ordinal) && wanted(label[GroupPrefix.Length..]);
}

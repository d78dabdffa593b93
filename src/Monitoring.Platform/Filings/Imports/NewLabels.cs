using Marten;
using Monitoring.Import;
using Monitoring.Platform.Core.Access;

namespace Monitoring.Platform.Filings.Imports;

/// <summary>What Filings needs to hear from Scoring, whose read model lists the enterprises.</summary>
internal interface ILabelsInUse
{
    Task<(List<string> Sectors, List<string> Groups)> ListAsync(IQuerySession session, CancellationToken cancellation);
}

/// <summary>The sectors and groups that an import's files name, and that no enterprise has yet. A slip of the pen makes one.</summary>
public sealed record NewLabels(IReadOnlyList<string> Sectors, IReadOnlyList<string> Groups)
{
    private const int MaxListed = 20;

    /// <returns>Null if there are none. A submitter is not told, since the answer depends on other enterprises.</returns>
    internal static async Task<NewLabels?> FindAsync(
        ImportContents contents, Caller caller, ILabelsInUse labels, IQuerySession session, CancellationToken cancellation)
    {
        if (!caller.Role.Has(Permission.ReadPeers))
            return null;

        var sectors = new HashSet<string?>(StringComparer.OrdinalIgnoreCase);
        var groups = new HashSet<string?>();
        foreach (var sourced in contents.Enterprises.SelectMany(enterprise => enterprise.Filings))
        {
            sectors.Add(sourced.Filing.Statement.Sector);
            groups.Add(sourced.Filing.Group);
        }

        var inUse = await labels.ListAsync(session, cancellation);
        sectors.ExceptWith(inUse.Sectors);
        groups.ExceptWith(inUse.Groups);
        var found = new NewLabels(Listed(sectors), Listed(groups));
        return found.Sectors.Count + found.Groups.Count == 0 ? null : found;
    }

    private static List<string> Listed(HashSet<string?> labels) =>
    [
        .. labels.OfType<string>().Where(label => label.Length <= Analysis.Statements.Labels.MaxLength)
            .Order(StringComparer.Ordinal).Take(MaxListed).Select(label => string.Concat(label.EnumerateRunes())),
    ];
}

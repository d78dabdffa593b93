using Monitoring.Platform.Filings.Enterprises;

namespace Monitoring.Web.Enterprises;

/// <summary>An enterprise's details while they are being edited.</summary>
public sealed class DetailsDraft(EnterpriseView enterprise)
{
    private EnterpriseView stored = enterprise;

    public string? Name { get; set; } = enterprise.Name;

    public string? Sector { get; set; } = enterprise.Sector;

    public string? Group { get; set; } = enterprise.Group;

    public IReadOnlyList<string> Tags { get; set; } = enterprise.Tags;

    public bool Peer { get; set; } = enterprise.Peer;

    public bool Closed { get; set; } = enterprise.Closed;

    public bool EndsWatching => stored is { Peer: false, Closed: false } && (Peer || Closed);

    public void CompareWith(EnterpriseView saved) => stored = saved;

    /// <summary>Holds only what was edited, because a name or sector that is sent overrides every later statement's.</summary>
    public DescribeEnterprise ToCommand() => new(
        Name: Edited(Name, stored.Name),
        Sector: Edited(Sector, stored.Sector),
        Group: Edited(Group, stored.Group),
        Tags: Tags.SequenceEqual(stored.Tags) ? null : [.. Tags],
        Peer: Peer == stored.Peer ? null : Peer,
        Closed: Closed == stored.Closed ? null : Closed);

    private static string? Edited(string? now, string? before) => now == before ? null : now ?? "";
}

namespace Monitoring.Analysis.Methods;

/// <summary>What a value in an explanation rests on, which decides whether those who may not read peers see it.</summary>
internal enum RestsOn
{
    /// <summary>It may be some peer's own figure, and is hidden. This is the default, so an undeclared value is hidden too.</summary>
    Peers,

    /// <summary>Only the enterprise's own statements, the policy and the method's constants.</summary>
    NoPeers,

    /// <summary>The cohort's scores or ranks, but it is no figure or ratio from a peer's statements. It is shown.</summary>
    PeerRanking,
}

/// <summary>Something that a part or a grade was measured against.</summary>
internal readonly record struct BasisValue(string Name, double Value, RestsOn RestsOn = RestsOn.Peers)
{
    public bool IsSafe => RestsOn != RestsOn.Peers;

    public static BasisValue NoPeers(string name, double value) => new(name, value, RestsOn.NoPeers);

    public static BasisValue FromPeers(string name, double value) => new(name, value, RestsOn.Peers);

    public static BasisValue FromPeerRanking(string name, double value) => new(name, value, RestsOn.PeerRanking);
}

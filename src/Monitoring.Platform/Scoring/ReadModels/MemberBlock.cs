using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Figures;
using Monitoring.Analysis.Ratios;

namespace Monitoring.Platform.Scoring.ReadModels;

/// <summary>
/// One row of the table of members: some of the members of one cohort and quarter. A row for each member would take three times the
/// room, and most of an import's time. The ranges of codes of a cohort's blocks may overlap.
/// </summary>
/// <param name="First">The lowest of its members' codes, in ordinal order. With the quarter, it is the row's key.</param>
/// <param name="Last">The highest.</param>
/// <param name="Stamp">New each time that a block is written, so a block with a known stamp need not be read again.</param>
internal sealed record MemberBlock(CohortKey Key, string First, string Last, int Size, Guid Stamp)
{
    /// <summary>Few enough that one statement's filing rewrites little.</summary>
    public const int LargestSize = 256;

    /// <param name="members">Of one cohort and quarter, in the ordinal order of their codes.</param>
    public static MemberBlock Of(Member[] members) =>
        new(members[0].Key, members[0].Enterprise, members[^1].Enterprise, members.Length, Guid.NewGuid());

    /// <param name="codes">In ordinal order.</param>
    public bool MayHoldAnyOf(string[] codes)
    {
        var place = Array.BinarySearch(codes, First, StringComparer.Ordinal);
        return place >= 0 || (~place < codes.Length && string.CompareOrdinal(codes[~place], Last) <= 0);
    }
}

/// <summary>A stretch of each member's values. Each is stored in a column of its own, since many queries need only one.</summary>
internal readonly record struct MemberPart(int Start, int Width)
{
    public static MemberPart Ratios { get; } = new(0, Ratio.All.Count);

    /// <summary>The assets, and then the risk figures.</summary>
    public static MemberPart Risks { get; } = new(Ratio.All.Count, KeptFigures.PlaceInMember - Ratio.All.Count);

    public static MemberPart Figures { get; } = new(KeptFigures.PlaceInMember, KeptFigures.Length);

    public static int KeptStart => Figures.Start + Figures.Width;

    /// <summary>What the methods keep, which depends on the tenant's policy.</summary>
    /// <param name="memberWidth">The number of all a member's values.</param>
    public static MemberPart Kept(int memberWidth) => new(KeptStart, memberWidth - KeptStart);

    public byte[] PackFrom(Member[] members) => Packing.Pack(members.Length, Width, RowsOf(members));

    public void UnpackInto(Member[] members, byte[] packed) => Packing.Unpack(packed, members.Length, Width, RowsOf(members));

    private Packing.RowOf RowsOf(Member[] members)
    {
        var part = this;
        return row => members[row].Values.AsSpan(part.Start, part.Width);
    }
}

/// <summary>The <see cref="MemberPart.Figures"/> of a block's members, still packed.</summary>
internal sealed record BlockFigures(CohortKey Key, string[] Codes, byte[] Packed)
{
    /// <summary>Member by member.</summary>
    public double[] Unpack() => Packing.Unpack(Packed, Codes.Length, MemberPart.Figures.Width);
}

/// <summary>The <see cref="MemberPart.Risks"/> and <see cref="MemberPart.Kept"/> of a block's members, still packed.</summary>
/// <param name="MemberWidth">The number of all a member's values.</param>
internal sealed record BlockVerdicts(CohortKey Key, string[] Codes, int MemberWidth, byte[] Risks, byte[] Kept);

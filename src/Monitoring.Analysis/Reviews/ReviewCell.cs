using System.Text.Json.Serialization;
using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Statements;

namespace Monitoring.Analysis.Reviews;

/// <summary>What a review can be split by.</summary>
public enum Dimension
{
    /// <summary>The division of a NACE or KVED code, or a sector's word.</summary>
    Sector,

    /// <summary>The section of a NACE or KVED code, or a sector's word.</summary>
    Section,
    Size,
    Region,
    Group,
}

/// <summary>The enterprises that have all these labels. A label that is not set stands for any, so one with none is the total.</summary>
public sealed record ReviewCell
{
    /// <summary>The label of those that have no sector, region or group.</summary>
    public const string None = Sectors.None;

    private const JsonIgnoreCondition IfUnset = JsonIgnoreCondition.WhenWritingNull;

    public static ReviewCell Total { get; } = new();

    /// <summary>A division, such as 10, or a sector's word.</summary>
    [JsonIgnore(Condition = IfUnset)]
    public string? Sector { get; init; }

    /// <summary>A section's letter, such as c.</summary>
    [JsonIgnore(Condition = IfUnset)]
    public string? Section { get; init; }

    /// <summary>micro, small, medium, large or unknown.</summary>
    [JsonIgnore(Condition = IfUnset)]
    public string? Size { get; init; }

    [JsonIgnore(Condition = IfUnset)]
    public string? Region { get; init; }

    [JsonIgnore(Condition = IfUnset)]
    public string? Group { get; init; }

    /// <summary>All the labels of an enterprise but its size.</summary>
    public static ReviewCell Of(string? sector, string? region, string? group) => new()
    {
        Sector = Sectors.CohortOf(sector, CohortBy.Division),
        Section = Sectors.CohortOf(sector, CohortBy.Section),
        Region = region ?? None,
        Group = group ?? None,
    };

    public string? LabelOf(Dimension dimension) => dimension switch
    {
        Dimension.Sector => Sector,
        Dimension.Section => Section,
        Dimension.Size => Size,
        Dimension.Region => Region,
        _ => Group,
    };

    public ReviewCell With(Dimension dimension, string? label) => dimension switch
    {
        Dimension.Sector => this with { Sector = label },
        Dimension.Section => this with { Section = label },
        Dimension.Size => this with { Size = label },
        Dimension.Region => this with { Region = label },
        _ => this with { Group = label },
    };

    /// <summary>Whether every enterprise of the other is in this one.</summary>
    public bool Holds(ReviewCell other) => HoldsSomeSizeOf(other) && (Size is null || Size == other.Size);

    /// <summary>Brings labels that a person typed to the form that cells have: <c>1</c> is the division 01, and <c>C</c> is c.</summary>
    public ReviewCell Tidied()
    {
        var tidied = new ReviewCell
        {
            Sector = Labels.Tidy(Sector) is { } sector ? Sectors.CohortOf(sector, CohortBy.Division) : null,
            Section = Labels.Tidy(Section) is { } section ? Sectors.CohortOf(section, CohortBy.Section) : null,
            Size = Labels.Tidy(Size)?.ToLowerInvariant(),
            Region = Labels.Tidy(Region),
            Group = Labels.Tidy(Group),
        };

        // Elsewhere a section's letter may stand for a sector, so it does here too.
        return tidied is { Sector: [>= 'a' and <= 'u'], Section: null } ? tidied with { Sector = null, Section = tidied.Sector } : tidied;
    }

    /// <summary><see cref="Holds"/>, whatever the other's size. Size is the only label that differs from quarter to quarter.</summary>
    public bool HoldsSomeSizeOf(ReviewCell other) =>
        (Sector is null || Sector == other.Sector)
        && (Section is null || Section == other.Section)
        && (Region is null || Region == other.Region)
        && (Group is null || Group == other.Group);

    /// <summary>The wider cell that has only these labels.</summary>
    internal ReviewCell Keeping(IEnumerable<Dimension> dimensions) =>
        dimensions.Aggregate(Total, (cell, dimension) => cell.With(dimension, LabelOf(dimension)));
}

public static class Dimensions
{
    private static readonly string[] Ids = ["sector", "section", "size", "region", "group"];

    public static IReadOnlyList<Dimension> All { get; } = Enum.GetValues<Dimension>();

    public static string Id(this Dimension dimension) => Ids[(int)dimension];

    public static Dimension? Find(string? id) => Array.IndexOf(Ids, id) is >= 0 and var index ? (Dimension)index : null;

    /// <summary>By each dimension in turn: sizes from the smallest, other labels by their text, and those with none last.</summary>
    public static Comparer<ReviewCell> Order(IReadOnlyList<Dimension> by) => Comparer<ReviewCell>.Create((left, right) =>
    {
        var differences = by.Select(dimension => Compare(dimension, left.LabelOf(dimension), right.LabelOf(dimension)));
        return differences.FirstOrDefault(difference => difference != 0);
    });

    private static int Compare(Dimension dimension, string? left, string? right)
    {
        if (dimension == Dimension.Size)
            return Nullable.Compare(SizeClasses.Find(left), SizeClasses.Find(right));
        if ((left == ReviewCell.None) != (right == ReviewCell.None))
            return left == ReviewCell.None ? 1 : -1;

        var byAlphabet = StringComparer.InvariantCulture.Compare(left, right);
        return byAlphabet != 0 ? byAlphabet : string.CompareOrdinal(left, right);
    }
}

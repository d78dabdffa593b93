using System.Text.Json.Serialization;
using Monitoring.Import.Tables;

namespace Monitoring.Import.Mappings;

/// <summary>What a person has said that their own captions and headings mean.</summary>
public sealed record Mapping
{
    public const int LatestFormat = 1;

    /// <summary>The most captions, and the most headings, in one mapping.</summary>
    public const int MaxEntries = 2_000;

    /// <summary>Only so much of a caption or a heading is compared.</summary>
    public const int MaxTextLength = 300;

    public static Mapping Empty { get; } = new();

    public int Format { get; init; } = LatestFormat;

    public IReadOnlyList<MappedCaption> Captions { get; init; } = [];

    public IReadOnlyList<MappedHeading> Headings { get; init; } = [];

    [JsonIgnore]
    public bool IsEmpty => Captions.Count + Headings.Count == 0;

    /// <summary>Texts are the same if their letters and digits are, in any letter case.</summary>
    public static string KeyOf(string? text) => text is null ? "" : Heading.KeyOf(text[..Math.Min(text.Length, MaxTextLength)]);

    /// <summary>Adds the other's entries. Each replaces the entry for the same text.</summary>
    public Mapping With(Mapping other)
    {
        var kept = Without(other);
        return new() { Captions = [.. kept.Captions, .. other.Captions], Headings = [.. kept.Headings, .. other.Headings] };
    }

    /// <summary>Drops the entries for the texts that the other has, whatever it says of them.</summary>
    public Mapping Without(Mapping other) => new()
    {
        Captions = [.. Captions.ExceptBy(other.Captions.Select(caption => caption.Key), caption => caption.Key)],
        Headings = [.. Headings.ExceptBy(other.Headings.Select(heading => heading.Key), heading => heading.Key)],
    };

    /// <summary>The entries that the other lacks, or has with another meaning.</summary>
    public Mapping NotIn(Mapping other) =>
        new() { Captions = [.. Captions.Except(other.Captions)], Headings = [.. Headings.Except(other.Headings)] };
}

/// <summary>The caption of a row, or the header of a table's column. The captions of one item are added up.</summary>
public sealed record MappedCaption(string Caption)
{
    /// <summary>What a column of a table can hold besides an item.</summary>
    public static IReadOnlyList<string> Labels { get; } = ["enterprise", "name", "sector", "period", "months", "unit", "currency"];

    /// <summary>If set, it holds only under this heading or in this section, for a caption that a sheet has twice.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Under { get; init; }

    /// <summary>An item's id, or enterprise, name, sector, period, months, unit or currency.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Item { get; init; }

    /// <summary>Whether its amounts count with the opposite sign.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Subtract { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Ignore { get; init; }

    /// <summary>The same for every entry that is about this caption in this place.</summary>
    [JsonIgnore]
    public string Key => $"{Mapping.KeyOf(Caption)}/{Mapping.KeyOf(Under)}";
}

/// <summary>The heading over a column of amounts, or the name of a sheet.</summary>
public sealed record MappedHeading(string Heading)
{
    /// <summary>The period that the sheet's title or the import names.</summary>
    public const string Current = "current";

    /// <summary>A year before <see cref="Current"/>. Such a column is read as comparatives.</summary>
    public const string Previous = "previous";

    /// <summary>current, previous, or a period in any spelling that a file may use.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Period { get; init; }

    /// <summary>An enterprise's code.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Enterprise { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Skip { get; init; }

    /// <summary>The same for every entry that is about this heading.</summary>
    [JsonIgnore]
    public string Key => Mapping.KeyOf(Heading);
}

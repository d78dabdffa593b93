using Monitoring.Analysis.Statements;
using Monitoring.Import.Tables;

namespace Monitoring.Import.Mappings;

/// <summary>Looks up a mapping's entries while files are read.</summary>
internal sealed class MappingIndex
{
    private readonly Dictionary<string, MappedCaption> captions = [];
    private readonly Dictionary<string, MappedHeading> headings = [];

    public MappingIndex(Mapping? mapping)
    {
        foreach (var caption in mapping?.Captions ?? [])
            captions[caption.Key] = caption;
        foreach (var heading in mapping?.Headings ?? [])
            headings[heading.Key] = heading;
    }

    /// <param name="places">The heading and the section that it is under. An entry for one of them comes before a general one.</param>
    public MappedCaption? FindCaption(string text, params ReadOnlySpan<string?> places)
    {
        if (captions.Count == 0)
            return null;
        foreach (var place in places)
        {
            if (place is not null && captions.TryGetValue(new MappedCaption(text) { Under = place }.Key, out var found))
                return found;
        }

        return captions.GetValueOrDefault(new MappedCaption(text).Key);
    }

    public MappedHeading? FindHeading(string? text) => headings.Count == 0 ? null : headings.GetValueOrDefault(Mapping.KeyOf(text));

    /// <summary>What a header cell of a table means, by the mapping or else by its usual name.</summary>
    public (Heading? Heading, Values.Measure? Measure) HeaderOf(string text)
    {
        if (FindCaption(text) is not { } mapped)
            return Heading.WithMeasure(text);
        if (Item.Find(mapped.Item) is { } item)
            return (new ItemHeading(item), item.IsMoney ? Values.Measure.Ending(text, out _) : null);
        var field = mapped.Item is null ? null : Heading.Of(mapped.Item) as FieldHeading;
        return (field is null ? null : field with { Rank = -1 }, null);
    }
}

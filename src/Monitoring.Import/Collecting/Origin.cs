using Monitoring.Analysis.Statements;

namespace Monitoring.Import.Collecting;

/// <summary>What the filings of one table or form have in common.</summary>
/// <param name="Order">Its place among the import's files and sheets.</param>
/// <param name="ColumnOf">From an item's id or a field to the header or element as written.</param>
internal sealed record Origin(string File, int Order, Func<string, string?> ColumnOf)
{
    /// <inheritdoc cref="Filing.Covers"/>
    public IReadOnlySet<Item>? Covers { get; init; }

    /// <summary>Of two forms that both have one, the greater replaces the other.</summary>
    public long? Version { get; init; }

    /// <summary>The forms that were joined into this one.</summary>
    public IReadOnlyList<(Origin Origin, int? Row)> Parts { get; init; } = [];

    /// <summary>Whether the span of its flows came from the option. It is known only once the table has been read.</summary>
    public bool HasAssumedSpan { get; set; }

    public bool SpeaksFor(Item item) => Covers?.Contains(item) ?? true;

    public (Origin Origin, int? Row)? PartWith(string? field) =>
        Item.Find(field) is { } item && Parts.FirstOrDefault(part => part.Origin.SpeaksFor(item)) is { Origin: not null } found
            ? found
            : null;
}

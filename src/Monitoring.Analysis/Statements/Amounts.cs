using System.Numerics;

namespace Monitoring.Analysis.Statements;

/// <summary>Reported items in currency units, each flow with its own span. Immutable; made with an <see cref="AmountsBuilder"/>.</summary>
public sealed class Amounts : IEquatable<Amounts>
{
    // An import holds very many of these. So only the given items take room, and half as much if all are whole.
    private readonly ulong given;
    private readonly long[]? wholes;
    private readonly decimal[]? values;
    private readonly FlowMonths months;

    internal Amounts(ulong given, ReadOnlySpan<decimal> values, FlowMonths months)
    {
        (this.given, this.months) = (given, months);
        Span<long> wholes = stackalloc long[values.Length];
        var count = 0;
        while (count < values.Length && Numbers.IsWhole(values[count], out wholes[count]))
            count++;
        if (count == values.Length)
            this.wholes = wholes.ToArray();
        else
            this.values = values.ToArray();
    }

    public static Amounts Empty { get; } = new(0, [], default);

    public int Count => BitOperations.PopCount(given);

    /// <summary>As given, or else what the balance leaves for it.</summary>
    public decimal? NoncurrentAssets => this[Item.NoncurrentAssets] ?? AtLeastZero(this[Item.TotalAssets] - this[Item.CurrentAssets]);

    /// <inheritdoc cref="NoncurrentAssets"/>
    public decimal? NoncurrentLiabilities =>
        this[Item.NoncurrentLiabilities] ?? AtLeastZero(this[Item.TotalAssets] - this[Item.Equity] - this[Item.CurrentLiabilities]);

    /// <summary>As given, or else 0 if there are no non-current liabilities for it to be a part of.</summary>
    public decimal? LongTermDebt => this[Item.LongTermDebt] ?? (NoncurrentLiabilities == 0 ? 0 : null);

    /// <summary>
    /// The stored text of items that only a later release knows, or null. Nothing is computed from it. It is kept so that a
    /// statement which is written back, as an undo does, loses no figure.
    /// </summary>
    internal string? UnknownEntries { get; init; }

    /// <summary>Null if not given.</summary>
    public decimal? this[Item item] => Has(item) ? ValueAt(Slot(item)) : null;

    /// <summary>Reads what <see cref="ToString"/> wrote.</summary>
    /// <exception cref="FormatException">The text is malformed, or names an item that this release does not know.</exception>
    public static Amounts Parse(ReadOnlySpan<char> text) => AmountsText.Read(text, keepUnknown: false);

    /// <summary>
    /// Reads a stored event's amounts, which a later release may have written. An item that this release does not know is passed
    /// over, and <see cref="ToString"/> writes it again. Anything from outside goes through <see cref="Parse"/> instead.
    /// </summary>
    public static Amounts ParseStored(ReadOnlySpan<char> text) => AmountsText.Read(text, keepUnknown: true);

    public bool Has(Item item) => (given & (1UL << item.Index)) != 0;

    /// <summary>The span of a given flow; 0 for a balance or an item not given.</summary>
    public int MonthsOf(Item item) => Has(item) && item.IsFlow ? months[item] : 0;

    /// <summary>These amounts, with the chosen items as <paramref name="other"/> has them, or lacks them.</summary>
    public Amounts Replacing(Func<Item, bool> chosen, Amounts other)
    {
        var builder = new AmountsBuilder();
        foreach (var item in Item.Stored)
        {
            var source = chosen(item) ? other : this;
            if (source[item] is { } value)
                builder.Set(item, value, source.MonthsOf(item));
        }

        return builder.Build(UnknownEntries);
    }

    /// <summary>These amounts, with every item that <paramref name="other"/> gives taken from there.</summary>
    public Amounts OverlaidWith(Amounts other) => Replacing(other.Has, other);

    public bool Equals(Amounts? other) => other is not null && given == other.given && months == other.months
        && UnknownEntries == other.UnknownEntries
        && Enumerable.Range(0, Count).All(slot => ValueAt(slot) == other.ValueAt(slot));

    public override bool Equals(object? obj) => Equals(obj as Amounts);

    public override int GetHashCode() => HashCode.Combine(given, Count == 0 ? 0 : ValueAt(0));

    /// <inheritdoc cref="AmountsText"/>
    public override string ToString() => AmountsText.Write(this);

    private static decimal? AtLeastZero(decimal? value) => value < 0 ? 0 : value;

    private decimal ValueAt(int slot) => wholes is null ? values![slot] : wholes[slot];

    private int Slot(Item item) => BitOperations.PopCount(given & ((1UL << item.Index) - 1));
}

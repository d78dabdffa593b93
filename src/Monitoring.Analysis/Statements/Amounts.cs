using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Monitoring.Analysis.Statements;

/// <summary>Reported items in currency units, each flow with its own span. Immutable; made with an <see cref="AmountsBuilder"/>.</summary>
public sealed class Amounts : IEquatable<Amounts>
{
    // An import holds very many of these, and half of a statement's amounts are 0. So only the others take room.
    private readonly ulong given;
    private readonly ulong held;
    private readonly FlowMonths months;

    /// <summary>One for each item of <see cref="held"/>. Null if an amount has too many digits.</summary>
    private readonly PackedAmount[]? packed;

    /// <summary>Stands in where <see cref="packed"/> is null.</summary>
    private readonly decimal[]? values;

    /// <param name="values">One for each of <see cref="Item.Stored"/>. Only those that are given are read.</param>
    internal Amounts(ulong given, ReadOnlySpan<decimal> values, FlowMonths months)
    {
        this.given = given;
        this.months = months;
        Span<PackedAmount> all = stackalloc PackedAmount[Count];
        var count = 0;
        var fits = true;
        for (var rest = given; rest != 0; rest &= rest - 1)
        {
            var index = BitOperations.TrailingZeroCount(rest);
            if (!PackedAmount.TryPack(values[index], out all[count]))
                fits = false;
            else if (all[count].Bits == 0)
                continue;
            held |= 1UL << index;
            count++;
        }

        if (fits)
            packed = all[..count].ToArray();
        else
            this.values = Select(values, held);
    }

    private Amounts(BinaryReader reader)
    {
        given = reader.ReadUInt64();
        held = reader.ReadUInt64();
        months = new FlowMonths(reader.ReadUInt64(), reader.ReadUInt64());
        var count = BitOperations.PopCount(held);
        if (reader.ReadBoolean())
            packed = new PackedAmount[count];
        else
            values = new decimal[count];
        reader.ReadExactly(packed is null ? MemoryMarshal.AsBytes(values.AsSpan()) : MemoryMarshal.AsBytes(packed.AsSpan()));
        UnknownEntries = reader.ReadString() is { Length: > 0 } unknown ? unknown : null;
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
    public decimal? this[Item item] => Has(item) ? ValueOf(item) : null;

    /// <summary>Reads what <see cref="ToString"/> wrote.</summary>
    /// <exception cref="FormatException">The text is malformed, or names an item that this release does not know.</exception>
    public static Amounts Parse(ReadOnlySpan<char> text) => AmountsText.Read(text, keepUnknown: false);

    /// <summary>
    /// Reads a stored event's amounts, which a later release may have written. An item that this release does not know is passed
    /// over, and <see cref="ToString"/> writes it again. Anything from outside goes through <see cref="Parse"/> instead.
    /// </summary>
    public static Amounts ParseStored(ReadOnlySpan<char> text) => AmountsText.Read(text, keepUnknown: true);

    /// <summary>Reads what <see cref="WriteScratch"/> wrote in this process.</summary>
    public static Amounts ReadScratch(BinaryReader reader) => new(reader);

    /// <summary>Writes them as they lie in memory, for a temporary file. This form is not fit to be stored.</summary>
    public void WriteScratch(BinaryWriter writer)
    {
        writer.Write(given);
        writer.Write(held);
        writer.Write(months.Ones);
        writer.Write(months.Twos);
        writer.Write(packed is not null);
        writer.Write(packed is null ? MemoryMarshal.AsBytes(values.AsSpan()) : MemoryMarshal.AsBytes(packed.AsSpan()));
        writer.Write(UnknownEntries ?? "");
    }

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
        && HasSameValues(other);

    public override bool Equals(object? obj) => Equals(obj as Amounts);

    public override int GetHashCode() => HashCode.Combine(given, this[Item.TotalAssets]);

    /// <inheritdoc cref="AmountsText"/>
    public override string ToString() => AmountsText.Write(this);

    /// <summary>Much shorter than <see cref="ToString"/>, and parsed the same way. Release 0.1.0 cannot read it.</summary>
    public string ToCompactString() => CompactAmounts.Write(this);

    /// <summary>The item as a double, and 0 if it is not given.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal double NumberOf(Item item, out int places)
    {
        places = 0;
        if (!IsHeld(item))
            return 0;
        var slot = SlotOf(item);
        places = packed is null ? values![slot].Scale : packed[slot].Places;
        return packed is null ? (double)values![slot] : packed[slot].ToDouble();
    }

    /// <summary>Whether any of these items is below 0.</summary>
    internal bool HasNegative(ReadOnlySpan<Item> items)
    {
        foreach (var item in items)
        {
            if (NumberOf(item, out _) < 0)
                return true;
        }

        return false;
    }

    /// <summary>The sum of those of the items that are given.</summary>
    internal decimal SumOf(ReadOnlySpan<Item> items)
    {
        var sum = 0m;
        foreach (var item in items)
        {
            if (IsHeld(item))
                sum += ValueOf(item);
        }

        return sum;
    }

    private static decimal[] Select(ReadOnlySpan<decimal> values, ulong items)
    {
        var selected = new decimal[BitOperations.PopCount(items)];
        for (var slot = 0; items != 0; items &= items - 1)
            selected[slot++] = values[BitOperations.TrailingZeroCount(items)];
        return selected;
    }

    private static decimal? AtLeastZero(decimal? value) => value < 0 ? 0 : value;

    private bool HasSameValues(Amounts other)
    {
        foreach (var item in Item.Stored)
        {
            if (ValueOf(item) != other.ValueOf(item))
                return false;
        }

        return true;
    }

    private int SlotOf(Item item) => BitOperations.PopCount(held & ((1UL << item.Index) - 1));

    private bool IsHeld(Item item) => (held & (1UL << item.Index)) != 0;

    /// <summary>0 if it is not given.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private decimal ValueOf(Item item)
    {
        if (!IsHeld(item))
            return 0;
        var slot = SlotOf(item);
        return packed is null ? values![slot] : packed[slot].ToDecimal();
    }
}

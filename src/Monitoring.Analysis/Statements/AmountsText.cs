using System.Globalization;
using Monitoring.Analysis.Messages;

namespace Monitoring.Analysis.Statements;

/// <summary>
/// The form that events store, <c>cash=30 revenue=2000/12</c>: exact, and keyed by id so that any release reads it. Reading also
/// takes <see cref="CompactAmounts"/>.
/// </summary>
internal static class AmountsText
{
    /// <summary>Room for a sign, 29 digits, a point, a span and the separators.</summary>
    private const int LongestValue = 40;

    private static readonly int Longest = Item.Stored.ToArray().Sum(item => item.Id.Length + LongestValue);

    /// <summary>A builder takes several times the room of what it builds, so each thread keeps one.</summary>
    [ThreadStatic]
    private static AmountsBuilder? reused;

    private static CultureInfo Invariant => CultureInfo.InvariantCulture;

    public static string Write(Amounts amounts)
    {
        Span<char> text = stackalloc char[Longest];
        var end = 0;
        foreach (var item in Item.Stored)
        {
            if (amounts[item] is not { } value)
                continue;
            text[end++] = ' ';
            item.Id.CopyTo(text[end..]);
            end += item.Id.Length;
            text[end++] = '=';
            end += Write(value, text[end..]);
            if (!item.IsFlow)
                continue;
            text[end++] = '/';
            end += Write(amounts.MonthsOf(item), text[end..]);
        }

        var known = end == 0 ? "" : new string(text[1..end]);
        return amounts.UnknownEntries is { } unknown ? Joined(known, unknown) : known;
    }

    public static Amounts Read(ReadOnlySpan<char> text, bool keepUnknown)
    {
        var builder = reused ??= new AmountsBuilder();
        builder.Clear();
        Item? item = null;
        List<string>? unknown = null;
        foreach (var range in text.Split(' '))
        {
            var entry = text[range];
            if (entry.IsEmpty)
                continue;
            if (entry[0] == CompactAmounts.Mark)
            {
                CompactAmounts.ReadInto(builder, entry);
                continue;
            }

            var (equals, slash) = (entry.IndexOf('='), entry.IndexOf('/'));
            var hasId = equals > 0;
            item = hasId ? Find(entry[..equals], item) : null;
            if (item is null)
            {
                if (!hasId || !keepUnknown)
                    throw new FormatException($"'{Quoted(entry)}' names no item.");
                unknown ??= [];
                unknown.Add(entry.ToString());
                continue;
            }

            var value = ReadAmount(entry[(equals + 1)..(slash < 0 ? entry.Length : slash)]);
            var months = 0;
            var isSpanRead = slash < 0 || TryReadSpan(entry[(slash + 1)..], out months);
            if (value is null)
                throw new FormatException($"'{Quoted(entry)}' has no amount, or one that is too large.");
            if (!isSpanRead || (item.IsFlow && !AmountsBuilder.IsSpan(months)))
                throw new FormatException($"'{Quoted(entry)}' needs a span of 3, 6, 9 or 12 months.");
            builder.Set(item, value.Value, months);
        }

        return builder.Build(unknown is null ? null : string.Join(' ', unknown));
    }

    /// <summary>Items are written in their order, so one of the next few is nearly always the one.</summary>
    private static Item? Find(ReadOnlySpan<char> id, Item? previous)
    {
        foreach (var item in Item.Stored[(previous is null ? 0 : previous.Index + 1)..])
        {
            if (id.SequenceEqual(item.Id))
                return item;
        }

        return Item.FindStored(id);
    }

    private static bool TryReadSpan(ReadOnlySpan<char> digits, out int months)
    {
        months = 12;
        return digits is "12" || int.TryParse(digits, Invariant, out months);
    }

    public static decimal? ReadAmount(ReadOnlySpan<char> digits)
    {
        if (AmountsBuilder.TryParsePlain(digits, out var plain))
            return plain;
        return decimal.TryParse(digits, Invariant, out var value) && Math.Abs(value) <= AmountsBuilder.Limit ? value : null;
    }

    private static string Quoted(ReadOnlySpan<char> entry) => LongText.Shorten(entry.ToString(), 100);

    private static string Joined(string? entries, ReadOnlySpan<char> more) =>
        string.IsNullOrEmpty(entries) ? more.ToString() : $"{entries} {more}";

    public static int Write(decimal value, Span<char> text)
    {
        if (PackedAmount.TryPack(value, out var packed))
            return packed.WriteTo(text);
        return value.TryFormat(text, out var length, default, Invariant)
            ? length
            : throw new InvalidOperationException($"There is no room for {value}.");
    }
}

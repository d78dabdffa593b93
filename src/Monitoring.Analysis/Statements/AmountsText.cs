using System.Globalization;

namespace Monitoring.Analysis.Statements;

/// <summary>
/// The form that events store, <c>cash=30 revenue=2000/12</c>: exact, compact, and keyed by id so that any release reads it.
/// </summary>
/// <remarks>Whole numbers, which most are, go as <see cref="long"/>: that gives the same text several times faster.</remarks>
internal static class AmountsText
{
    /// <summary>Room for a sign, 29 digits, a point, a span and the separators.</summary>
    private const int LongestValue = 40;

    private static readonly int Longest = Item.All.ToArray().Sum(item => item.Id.Length + LongestValue);

    private static CultureInfo Invariant => CultureInfo.InvariantCulture;

    public static string Write(Amounts amounts)
    {
        Span<char> text = stackalloc char[Longest];
        var end = 0;
        foreach (var item in Item.All)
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
        var builder = new AmountsBuilder();
        string? unknown = null;
        foreach (var range in text.Split(' '))
        {
            var entry = text[range];
            if (entry.IsEmpty)
                continue;
            var (equals, slash) = (entry.IndexOf('='), entry.IndexOf('/'));
            var hasId = equals > 0;
            var item = hasId ? Item.Find(entry[..equals]) : null;
            if (item is null)
            {
                if (!hasId || !keepUnknown)
                    throw new FormatException($"'{entry}' names no item.");
                unknown = Joined(unknown, entry);
                continue;
            }

            var digits = entry[(equals + 1)..(slash < 0 ? entry.Length : slash)];
            var value = long.TryParse(digits, NumberStyles.AllowLeadingSign, Invariant, out var whole)
                ? whole
                : decimal.Parse(digits, Invariant);
            builder.Set(item, value, slash < 0 ? 0 : int.Parse(entry[(slash + 1)..], Invariant));
        }

        return builder.Build(unknown);
    }

    private static string Joined(string? entries, ReadOnlySpan<char> more) =>
        string.IsNullOrEmpty(entries) ? more.ToString() : $"{entries} {more}";

    private static int Write(decimal value, Span<char> text) =>
        (Numbers.IsWhole(value, out var whole)
            ? whole.TryFormat(text, out var length, default, Invariant)
            : value.TryFormat(text, out length, default, Invariant))
            ? length
            : throw new InvalidOperationException($"There is no room for {value}.");
}

using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Text.Json.Serialization;

namespace Monitoring.Analysis;

/// <summary>A calendar quarter, written <c>2024Q1</c>.</summary>
/// <param name="Index">Quarters since the start of year 0. Read models store it.</param>
[JsonConverter(typeof(QuarterJsonConverter))]
public readonly record struct Quarter(int Index) : IComparable<Quarter>
{
    public const int MinYear = 1900;
    public const int MaxYear = 2999;

    public Quarter(int year, int number) : this((year * 4) + number - 1)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(number, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(number, 4);
    }

    public int Year => Index / 4;

    /// <summary>1 to 4.</summary>
    public int Number => (Index % 4) + 1;

    public DateOnly LastDay => new(Year, Number * 3, Number is 1 or 4 ? 31 : 30);

    public Quarter YearBefore => this - 4;

    public static Quarter Containing(DateOnly date) => new(date.Year, (date.Month + 2) / 3);

    /// <summary>The quarter whose last day is nearest, the earlier one on a tie: fiscal periods seldom end on the day.</summary>
    public static Quarter EndingNearest(DateOnly date)
    {
        var containing = Containing(date);
        var before = containing - 1;
        return date.DayNumber - before.LastDay.DayNumber <= containing.LastDay.DayNumber - date.DayNumber ? before : containing;
    }

    public static bool TryParse([NotNullWhen(true)] string? text, out Quarter quarter)
    {
        quarter = default;
        if (text is not [_, _, _, _, 'Q' or 'q', >= '1' and <= '4']
            || !int.TryParse(text.AsSpan(0, 4), NumberStyles.None, CultureInfo.InvariantCulture, out var year)
            || year is < MinYear or > MaxYear)
        {
            return false;
        }

        quarter = new Quarter(year, text[5] - '0');
        return true;
    }

    public static Quarter Parse(string text) =>
        TryParse(text, out var quarter) ? quarter : throw new FormatException($"'{text}' is not a quarter such as 2024Q1.");

    public int CompareTo(Quarter other) => Index.CompareTo(other.Index);

    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Year:D4}Q{Number}");

    public static Quarter operator +(Quarter quarter, int quarters) => new(quarter.Index + quarters);

    public static Quarter operator -(Quarter quarter, int quarters) => new(quarter.Index - quarters);

    public static int operator -(Quarter left, Quarter right) => left.Index - right.Index;

    public static bool operator <(Quarter left, Quarter right) => left.Index < right.Index;

    public static bool operator >(Quarter left, Quarter right) => left.Index > right.Index;

    public static bool operator <=(Quarter left, Quarter right) => left.Index <= right.Index;

    public static bool operator >=(Quarter left, Quarter right) => left.Index >= right.Index;
}

using System.Numerics;

namespace Monitoring.Analysis.Statements;

/// <summary>Collects items into <see cref="Amounts"/>. One builder can serve every row of a table.</summary>
public sealed class AmountsBuilder
{
    /// <summary>Far above any real amount, and far enough below the range of a decimal that no formula can overflow.</summary>
    public const decimal Limit = 1e21m;

    private readonly decimal[] values = new decimal[Item.Stored.Length];
    private FlowMonths months;
    private ulong given;

    public static bool IsSpan(int months) => months is 3 or 6 or 9 or 12;

    /// <summary>A reported number in currency units, or null if that is beyond <see cref="Limit"/>.</summary>
    public static decimal? Scale(Item item, decimal reported, decimal unit)
    {
        var factor = item.IsMoney ? unit : 1;
        if (Numbers.IsWhole(reported, out var whole) && Numbers.IsWhole(factor, out var times) && times is > 0 and < 1 << 18)
            return whole * times;
        var size = Math.Abs(Numbers.ToDouble(reported) * Numbers.ToDouble(factor));
        return size < (double)Limit / 2 || (size < 2 * (double)Limit && Math.Abs(reported * factor) <= Limit) ? reported * factor : null;
    }

    /// <param name="amount">In currency units, within <see cref="Limit"/>.</param>
    /// <param name="spanMonths">3, 6, 9 or 12 for a flow; ignored for a balance.</param>
    public AmountsBuilder Set(Item item, decimal amount, int spanMonths = 0)
    {
        var isWhole = Numbers.IsWhole(amount, out var whole);
        if (!isWhole)
            ArgumentOutOfRangeException.ThrowIfGreaterThan(Math.Abs(amount), Limit, nameof(amount));
        if (item.IsFlow && !IsSpan(spanMonths))
            throw new ArgumentOutOfRangeException(nameof(spanMonths), $"{item} needs a span of 3, 6, 9 or 12 months.");

        values[item.Index] = item.IsMagnitude || (isWhole ? whole == 0 : amount == 0) ? Math.Abs(amount) : amount;
        if (item.IsFlow)
            months = months.With(item, spanMonths);
        given |= 1UL << item.Index;
        return this;
    }

    public void Clear() => (given, months) = (0, default);

    public Amounts Build() => Build(null);

    /// <param name="unknownEntries">See <see cref="Amounts.UnknownEntries"/>.</param>
    internal Amounts Build(string? unknownEntries)
    {
        Span<decimal> packed = stackalloc decimal[BitOperations.PopCount(given)];
        var slot = 0;
        for (var rest = given; rest != 0; rest &= rest - 1)
            packed[slot++] = values[BitOperations.TrailingZeroCount(rest)];
        return new Amounts(given, packed, months) { UnknownEntries = unknownEntries };
    }
}

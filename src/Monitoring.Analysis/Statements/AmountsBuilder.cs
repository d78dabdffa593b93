using System.Numerics;

namespace Monitoring.Analysis.Statements;

/// <summary>Collects items into <see cref="Amounts"/>. One builder can serve every row of a table.</summary>
public sealed class AmountsBuilder
{
    /// <summary>Far above any real amount, and far enough below the range of a decimal that no formula can overflow.</summary>
    public const decimal Limit = 1e21m;

    private readonly decimal[] values = new decimal[Item.All.Length];
    private readonly byte[] months = new byte[Item.All.Length];
    private ulong given;

    public static bool IsSpan(int months) => months is 3 or 6 or 9 or 12;

    /// <summary>A reported number in currency units, or null if that is beyond <see cref="Limit"/>.</summary>
    public static decimal? Scale(Item item, decimal reported, decimal unit)
    {
        var factor = item.IsMoney ? unit : 1;
        var size = Math.Abs(Numbers.ToDouble(reported) * Numbers.ToDouble(factor));
        return size < (double)Limit / 2 || (size < 2 * (double)Limit && Math.Abs(reported * factor) <= Limit) ? reported * factor : null;
    }

    /// <param name="amount">In currency units, within <see cref="Limit"/>.</param>
    /// <param name="spanMonths">3, 6, 9 or 12 for a flow; ignored for a balance.</param>
    public AmountsBuilder Set(Item item, decimal amount, int spanMonths = 0)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(Math.Abs(amount), Limit, nameof(amount));
        if (item.IsFlow && !IsSpan(spanMonths))
            throw new ArgumentOutOfRangeException(nameof(spanMonths), $"{item} needs a span of 3, 6, 9 or 12 months.");

        values[item.Index] = item.IsMagnitude || amount == 0 ? Math.Abs(amount) : amount;
        months[item.Index] = (byte)(item.IsFlow ? spanMonths : 0);
        given |= 1UL << item.Index;
        return this;
    }

    public void Clear() => given = 0;

    public Amounts Build()
    {
        var count = BitOperations.PopCount(given);
        var (packedValues, packedMonths) = (new decimal[count], new byte[count]);
        var slot = 0;
        for (var rest = given; rest != 0; rest &= rest - 1, slot++)
        {
            var index = BitOperations.TrailingZeroCount(rest);
            (packedValues[slot], packedMonths[slot]) = (values[index], months[index]);
        }

        return new Amounts(given, packedValues, packedMonths);
    }
}

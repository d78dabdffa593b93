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

    /// <summary>
    /// Reads digits with at most a minus and a point, as nearly every amount is written, several times faster than a decimal does.
    /// </summary>
    /// <returns>False for any other text, and for more than 17 digits.</returns>
    public static bool TryParsePlain(ReadOnlySpan<char> text, out decimal amount)
    {
        var isPlain = PackedAmount.TryParse(text, out var packed);
        amount = packed.ToDecimal();
        return isPlain;
    }

    /// <summary>A reported number in currency units, or null if that is beyond <see cref="Limit"/>.</summary>
    public static decimal? Scale(Item item, decimal reported, decimal unit)
    {
        var factor = item.IsMoney ? unit : 1;
        if (PackedAmount.TryPack(reported, out var packed) && PackedAmount.TryPack(factor, out var times)
            && packed.TryMultiply(times, out var product))
        {
            return product.ToDecimal();
        }

        var size = Math.Abs(Numbers.ToDouble(reported) * Numbers.ToDouble(factor));
        return size < (double)Limit / 2 || (size < 2 * (double)Limit && Math.Abs(reported * factor) <= Limit) ? reported * factor : null;
    }

    /// <param name="amount">In currency units, within <see cref="Limit"/>.</param>
    /// <param name="spanMonths">3, 6, 9 or 12 for a flow; ignored for a balance.</param>
    public AmountsBuilder Set(Item item, decimal amount, int spanMonths = 0)
    {
        var isPacked = PackedAmount.TryPack(amount, out var packed);
        if (!isPacked)
            ArgumentOutOfRangeException.ThrowIfGreaterThan(Math.Abs(amount), Limit, nameof(amount));
        if (item.IsFlow && !IsSpan(spanMonths))
            throw new ArgumentOutOfRangeException(nameof(spanMonths), $"{item} needs a span of 3, 6, 9 or 12 months.");

        values[item.Index] = item.IsMagnitude || (isPacked && packed.Digits == 0) ? Math.Abs(amount) : amount;
        if (item.IsFlow)
            months = months.With(item, spanMonths);
        given |= 1UL << item.Index;
        return this;
    }

    public void Clear() => (given, months) = (0, default);

    public Amounts Build() => Build(null);

    /// <param name="unknownEntries">See <see cref="Amounts.UnknownEntries"/>.</param>
    internal Amounts Build(string? unknownEntries) => new(given, values, months) { UnknownEntries = unknownEntries };
}

namespace Monitoring.Analysis.Statements;

/// <summary>The span of each flow, in two bits an item: its number of quarters, less one.</summary>
internal readonly record struct FlowMonths(ulong Ones, ulong Twos)
{
    public int this[Item item] => 3 * (1 + (int)((Ones >> item.Index) & 1) + (2 * (int)((Twos >> item.Index) & 1)));

    /// <param name="months">3, 6, 9 or 12.</param>
    public FlowMonths With(Item item, int months)
    {
        var bit = 1UL << item.Index;
        return new(months is 6 or 12 ? Ones | bit : Ones & ~bit, months is 9 or 12 ? Twos | bit : Twos & ~bit);
    }
}

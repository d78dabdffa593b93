using System.Globalization;
using Monitoring.Analysis.Figures;
using Monitoring.Analysis.Statements;

namespace Monitoring.Analysis.Tests.Figures;

public sealed class ExactSumTests
{
    private static readonly Item[] Items = [Item.Cash, Item.Inventories, Item.Receivables];

    [Fact]
    public void A_term_is_the_double_that_decimals_give_whatever_the_digits_and_places()
    {
        var bracketed = Item.Cash - (Item.Inventories + Item.Receivables);
        var random = new Random(19);
        for (var trial = 0; trial < 20_000; trial++)
        {
            var now = AmountsOf(random);
            var before = AmountsOf(random);
            var (cash, inventories, receivables) = (now[Item.Cash], now[Item.Inventories], now[Item.Receivables]);
            var figures = FiguresOf(now);

            Assert.Equal((double)cash!, Item.Cash.NumberIn(figures));
            Assert.Equal((double)(cash - (inventories + receivables))!, bracketed.NumberIn(figures));
            Assert.Equal((double)(cash + (0.3m * inventories))!, (Item.Cash + (0.3m * Item.Inventories)).NumberIn(figures));
            Assert.Equal((double)(365 * cash), (365 * Item.Cash).NumberIn(figures));
            Assert.Equal((double)(cash - before[Item.Cash])!, Term.Difference(Item.Cash, figures, Item.Cash, FiguresOf(before)));
        }
    }

    [Fact]
    public void Amounts_that_cancel_leave_exactly_nothing()
    {
        var figures = FiguresOf(Amounts.Parse("cash=0.3 inventories=0.1 receivables=0.2"));

        Assert.Equal(0, (Item.Cash - Item.Inventories - Item.Receivables).NumberIn(figures));
        Assert.Equal(double.NaN, (Item.Cash - Item.Equity).NumberIn(figures));
    }

    [Fact]
    public void An_amount_keeps_its_digits_and_places_as_text_and_in_a_scratch_file()
    {
        var random = new Random(19);
        for (var trial = 0; trial < 5_000; trial++)
        {
            var amount = AmountOf(random);
            var text = $"cash={amount.ToString(CultureInfo.InvariantCulture)} equity=0 revenue=0.00/6";
            using var scratch = new MemoryStream();
            Amounts.Parse(text).WriteScratch(new BinaryWriter(scratch));
            scratch.Position = 0;

            Assert.Equal(text, Amounts.ReadScratch(new BinaryReader(scratch)).ToString());
        }
    }

    private static FigureSet FiguresOf(Amounts amounts) => new(default, amounts, _ => amounts);

    private static Amounts AmountsOf(Random random)
    {
        var builder = new AmountsBuilder();
        foreach (var item in Items)
            builder.Set(item, AmountOf(random));
        return builder.Build();
    }

    /// <summary>From 1 to 20 digits, which lie on both sides of every limit.</summary>
    private static decimal AmountOf(Random random)
    {
        var digits = (UInt128)(1 + (random.NextDouble() * Math.Pow(10, random.Next(1, 21))));
        var places = random.Next(2) == 0 ? 0 : random.Next(random.Next(10) == 0 ? 29 : 9);
        return new decimal((int)digits, (int)(digits >> 32), (int)(digits >> 64), random.Next(4) == 0, (byte)places);
    }
}

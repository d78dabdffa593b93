using Monitoring.Analysis.Statements;

namespace Monitoring.Analysis.Tests.Statements;

/// <summary>Amounts that a later release stored, with items that this one does not know.</summary>
public sealed class StoredAmountsTests
{
    private const string Later = "later_balance=5 cash=30 later_flow=7.5/6 revenue=2000/12";

    [Fact]
    public void Unknown_items_are_passed_over()
    {
        var amounts = Amounts.ParseStored(Later);

        Assert.Equal((2, 30m, 2000m), (amounts.Count, amounts[Item.Cash], amounts[Item.Revenue]));
    }

    [Theory]
    [InlineData(Later, "cash=30 revenue=2000/12 later_balance=5 later_flow=7.5/6")]
    [InlineData("later_balance=5", "later_balance=5")]
    public void They_are_written_back(string stored, string written)
    {
        Assert.Equal(written, Amounts.ParseStored(stored).ToString());
        Assert.Equal(Amounts.ParseStored(stored), Amounts.ParseStored(written));
    }

    [Fact]
    public void They_outlast_a_filing_that_replaces_other_items() => Assert.Equal(
        "cash=1 later_balance=5",
        Amounts.ParseStored("cash=30 later_balance=5").Replacing(item => item == Item.Cash, Amounts.Parse("cash=1")).ToString());

    [Fact]
    public void Amounts_that_differ_only_in_them_are_not_the_same() =>
        Assert.NotEqual(Amounts.ParseStored("cash=30"), Amounts.ParseStored("cash=30 later_balance=5"));

    [Fact]
    public void The_strict_reading_refuses_them() =>
        Assert.Equal("'later_balance=5' names no item.", Assert.Throws<FormatException>(() => Amounts.Parse(Later)).Message);

    [Theory]
    [InlineData("cash")]
    [InlineData("=5")]
    [InlineData("cash=much")]
    [InlineData("cash=1e99")]
    [InlineData("cash=99999999999999999999999999999999")]
    [InlineData("cash=9999999999999999999999999")]
    [InlineData("revenue=5")]
    [InlineData("revenue=5/99999999999")]
    public void Damaged_text_is_still_refused(string text) => Assert.Throws<FormatException>(() => Amounts.ParseStored(text));
}

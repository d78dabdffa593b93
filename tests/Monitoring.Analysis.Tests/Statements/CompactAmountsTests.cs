using Monitoring.Analysis.Statements;

namespace Monitoring.Analysis.Tests.Statements;

public sealed class CompactAmountsTests
{
    [Fact]
    public void Each_place_keeps_the_item_that_stored_events_mean_by_it()
    {
        const string Ids =
            "total_assets noncurrent_assets fixed_assets fixed_assets_gross long_term_receivables current_assets inventories receivables "
            + "trade_receivables overdue_receivables current_investments cash equity share_capital retained_earnings "
            + "noncurrent_liabilities long_term_debt noncurrent_provisions current_liabilities short_term_debt trade_payables "
            + "current_provisions headcount market_cap revenue cost_of_sales selling_admin_expenses operating_profit investment_result "
            + "finance_income finance_costs pretax_profit net_profit depreciation operating_cash_flow cash_inflows cash_outflows "
            + "line_1200 line_1605 line_1700 line_1800 lines_other_assets lines_other_current line_2070 lines_gross_gap "
            + "lines_other_income lines_other_expenses lines_micro_other";

        var amounts = Amounts.Parse($"~{string.Join(',', Enumerable.Range(1, 48))}");

        var byPlace = Item.Stored.ToArray().Where(amounts.Has).OrderBy(item => amounts[item]);
        Assert.Equal(Ids, string.Join(' ', byPlace.Select(item => item.Id)));
    }

    [Fact]
    public void Thousands_and_spans_are_short_and_an_item_of_a_later_release_is_kept()
    {
        var amounts = Amounts.ParseStored("total_assets=900000 fixed_assets=12.5000 revenue=40000/6 cost_of_sales=7/6 later_item=3");

        Assert.Equal($"~900k,,12.5000{new string(',', 22)}40k/6,7 later_item=3", amounts.ToCompactString());
        Assert.Equal(amounts, Amounts.ParseStored(amounts.ToCompactString()));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Any_amounts_come_back_as_they_do_from_the_named_form(int seed)
    {
        var random = new Random(seed);
        decimal[] odd = [0, 1_000, -1_000, 0.001m, 1_000.000m, 1.5000m, 1e21m, -1e21m, 9_223_372_036_854_775_000m, 1m / 3];
        for (var trial = 0; trial < 500; trial++)
        {
            var builder = new AmountsBuilder();
            foreach (var item in Item.Stored.ToArray().Where(_ => random.Next(10) < trial % 11))
            {
                var value = random.Next(2) == 0 ? odd[random.Next(odd.Length)] : random.Next(-9_999, 9_999) * 100m;
                builder.Set(item, value, 3 * random.Next(1, 5));
            }
            var amounts = builder.Build();

            Assert.Equal(Amounts.Parse(amounts.ToString()).ToString(), Amounts.Parse(amounts.ToCompactString()).ToString());
            Assert.Equal(amounts, Amounts.Parse(amounts.ToCompactString()));
        }
    }

    [Theory]
    [InlineData("~lots")]
    [InlineData("~k")]
    [InlineData("~1.5k")]
    [InlineData("~5/12")]
    [InlineData("~9223372036854775807k")]
    [InlineData("~,,,,,,,,,,,,,,,,,,,,,,,,5/7")]
    [InlineData("~,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,1")]
    public void Damaged_text_is_refused(string text) => Assert.Throws<FormatException>(() => Amounts.ParseStored(text));
}

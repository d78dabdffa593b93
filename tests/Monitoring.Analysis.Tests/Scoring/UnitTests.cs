using System.Text.Json;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Tests.Support;

namespace Monitoring.Analysis.Tests.Scoring;

public sealed class UnitTests
{
    [Theory]
    [InlineData("cash", Unit.Money)]
    [InlineData("headcount", Unit.People)]
    [InlineData("working_capital", Unit.Money)]
    [InlineData("net_margin", Unit.Return)]
    [InlineData("autonomy", Unit.Share)]
    [InlineData("current_ratio", Unit.Times)]
    [InlineData("payable_days", Unit.Days)]
    [InlineData("revenue_per_head", Unit.MoneyPerPerson)]
    [InlineData("taffler", Unit.Score)]
    [InlineData("our_margin", Unit.Number)]
    public void A_figure_ratio_or_score_has_its_declared_unit(string id, Unit unit) => Assert.Equal(unit, Units.Of(id));

    [Theory]
    [InlineData("bankruptcy_warning", "return_on_equity", Unit.Return)]
    [InlineData("bankruptcy_warning", "asset_turnover_growth", Unit.Growth)]
    [InlineData("bankruptcy_warning", "inflow_to_outflow_growth", Unit.Times)]
    [InlineData("dynamic_normative", "revenue", Unit.Growth)]
    [InlineData("dynamic_normative", "spearman", Unit.Number)]
    [InlineData("life_cycle", "revenue_growth", Unit.Growth)]
    [InlineData("balance_liquidity", "a1_p1", Unit.Surplus)]
    [InlineData("early_warning", "revenue_size", Unit.Money)]
    [InlineData("early_warning", "operating_margin_change", Unit.ReturnChange)]
    [InlineData("early_warning", "taffler", Unit.Score)]
    [InlineData("own", "x1", Unit.Number)]
    public void A_part_is_found_by_its_method_and_id(string method, string part, Unit unit) => Assert.Equal(unit, Units.Of(method, part));

    [Fact]
    public void Every_part_has_the_unit_that_its_ids_give_and_only_terms_and_changes_have_none()
    {
        var parts = EveryMethod.Assessments[0].Methods.SelectMany(method => method.Value.Parts.Select(part => (method.Key, part))).ToList();

        Assert.All(parts, each => Assert.Equal(each.part.Unit, Units.Of(each.Key, each.part.Id)));
        Assert.All(parts.Where(each => each.part.Unit == Unit.Number), each => Assert.Matches(@"^x\d+$|_change$", each.part.Id));
    }

    [Fact]
    public void A_part_keeps_its_unit_out_of_its_JSON()
    {
        var part = EveryMethod.Assessments[0].Methods["korobov"].Parts[0];
        var fields = JsonSerializer.SerializeToElement(part, PublicJson.Options).EnumerateObject();

        Assert.Equal(
            ["basis", "group", "id", "name", "points", "reason", "reason_code", "state", "value", "weight"],
            fields.Select(field => field.Name).Order(StringComparer.Ordinal));
    }
}

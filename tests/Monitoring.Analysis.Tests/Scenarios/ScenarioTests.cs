using System.Text;
using Monitoring.Analysis.Documents;
using Monitoring.Analysis.Scenarios;
using Monitoring.Analysis.Statements;
using Monitoring.Analysis.Tests.Support;

namespace Monitoring.Analysis.Tests.Scenarios;

public sealed class ScenarioTests
{
    private const string Layered = """
        {"volume": -0.1, "costs": 0.05, "sectors": {"10.71": {"volume": -0.4}, "C": {"volume": -0.2, "prices": 0.1}, "10": {"volume": -0.3}},
         "enterprises": {"MILL": {"volume": 0}}}
        """;

    [Theory]
    [InlineData("X", "46.11", -0.1, 0)]
    [InlineData("X", null, -0.1, 0)]
    [InlineData("X", "25.11", -0.2, 0.1)]
    [InlineData("X", "10.11", -0.3, 0.1)]
    [InlineData("X", "10.71", -0.4, 0.1)]
    [InlineData("MILL", "10.71", 0, 0.1)]
    public void The_closest_terms_win_one_by_one(string code, string? sector, double volume, double prices)
    {
        var scenario = Read(Layered).Value!;
        Assert.Equal(new Shocks { Volume = volume, Prices = prices, Costs = 0.05 }, scenario.For(code, sector));
        Assert.Equal(scenario.For(code, sector), ScenarioJson.ReadStored(ScenarioJson.Write(scenario)).ForMany()(code, sector));
    }

    [Theory]
    [InlineData("""{"volume": -20}""", "volume", "0.05 is 5%")]
    [InlineData("""{"volumes": -0.2}""", "volumes", "is not a field")]
    [InlineData("""{"sectors": {"10": {"tax_rate": 18}}}""", "sectors.10.tax_rate", "from 0 to 1")]
    [InlineData("""{"sectors": {"1": {}, "01": {}}}""", "sectors.01", "repeats")]
    [InlineData("""{"enterprises": {"A": {"sectors": {}}}}""", "enterprises.A.sectors", "is not a field")]
    [InlineData("""{"format": 2}""", "format", "up to 1")]
    public void A_slip_is_refused_by_its_field(string json, string field, string cause)
    {
        var finding = Assert.Single(Read(json).Findings);
        Assert.Equal((Severity.Refused, field), (finding.Severity, finding.Field));
        Assert.Contains(cause, finding.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Terms_that_can_change_nothing_are_pointed_out()
    {
        Assert.Equal("no-foreign-debt", Assert.Single(Read("""{"devaluation": 0.3}""").Findings).Code);

        var unused = Read(Layered).Value!.UnusedAmong([("MIL", "10.11")]).Select(notice => notice.Text);
        Assert.Equal(
            ["The scenario has terms for sectors that nobody is in: 10.71.", "The scenario has terms for codes that nobody has: MILL."],
            unused);
    }

    [Fact]
    public void The_ready_made_ones_are_sound() =>
        Assert.All(ReadyScenarios.All, ready => Assert.Empty(Read(ScenarioJson.Write(ready.Scenario)).Findings));

    [Fact]
    public Task Damaged_json_is_refused_without_throwing() =>
        Fuzzer.Run(Encoding.UTF8.GetBytes(Layered), damaged => ScenarioJson.Read(damaged));

    private static Checked<Scenario> Read(string json) => ScenarioJson.Read(Encoding.UTF8.GetBytes(json));
}

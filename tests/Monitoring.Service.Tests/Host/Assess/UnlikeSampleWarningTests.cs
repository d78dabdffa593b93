using Monitoring.Service.Tests.Support;

namespace Monitoring.Service.Tests.Host.Assess;

public sealed class UnlikeSampleWarningTests
{
    private const string Model = """
        {"format": 1, "base_rate": null, "intercept": 0, "slope": 1, "trees": [],
         "fit": {"seed": 1, "horizon_months": 24, "failures": 40, "survivors": 160, "from": "2020Q4", "to": "2023Q4", "folds": 5,
                 "cross_validated": {"auc": 0.8}, "later_years": null, "drivers": [], "currencies": ["USD"]},
         "inputs": [{"id": "autonomy", "known": 1, "knots": [0, 1], "curve": [1, -1]}]}
        """;

    [Theory]
    [InlineData("USD", false)]
    [InlineData("UAH", true)]
    public async Task Assess_warns_on_standard_error_of_a_currency_that_the_model_has_not_seen(string currency, bool warns)
    {
        using var folder = new ScratchFolder();
        var model = Path.Combine(folder.Path, "model.json");
        var statements = Path.Combine(folder.Path, "statements.csv");
        var table = $"enterprise,period,currency,total_assets,current_assets,equity,current_liabilities\nA,2024,{currency},9,5,5,4";
        await File.WriteAllTextAsync(model, Model, TestContext.Current.CancellationToken);
        await File.WriteAllTextAsync(statements, table, TestContext.Current.CancellationToken);

        var run = await Run.OfAsync("assess", statements, "--model", model, "--format", "csv");

        Assert.Equal(0, run.Code);
        Assert.Equal(warns, run.Error.Contains("1 of 1 enterprises checked are unlike", StringComparison.Ordinal));
        Assert.DoesNotContain("unlike", run.Output, StringComparison.Ordinal);
    }
}

using System.CommandLine;
using System.Text;
using System.Text.Json.Nodes;
using Monitoring.Host;
using Monitoring.Host.Accuracy;
using Monitoring.Host.Assess;
using Monitoring.Service.Tests.Support;
using Monitoring.Service.Tests.Tuning.Fitting;

namespace Monitoring.Service.Tests.Host.Accuracy;

/// <summary><c>fit</c>, <c>backtest</c> and <c>--model</c>, as they are typed.</summary>
public sealed class OfflineTests : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("monitoring-fit-");

    public void Dispose() => folder.Delete(recursive: true);

    [Fact]
    public async Task A_fit_is_seeded_calibrated_and_used_by_assess_and_backtest()
    {
        var fit = await RunAsync("fit s.csv --outcomes o.csv --out m.json --format json", Failing.Codes);
        await RunAsync("fit s.csv --outcomes o.csv --out again.json", Failing.Codes);
        var backtest =
            JsonNode.Parse((await RunAsync("backtest s.csv --outcomes o.csv --model m.json --format json", Failing.Codes)).Output)!;
        var latest = JsonNode.Parse((await RunAsync("assess s.csv --model m.json --format json", [])).Output)!.List("items")
            .Where(row => row.Text("period") == "2024Q4");

        Assert.Equal(0, fit.Code);
        Assert.Matches("at crisis .* early_warning", (await RunAsync("assess s.csv --model m.json", [])).Output);
        Assert.InRange(JsonNode.Parse(fit.Output)!.Number("cross_validated.auc"), 0.75, 0.95);
        Assert.Equal(File.ReadAllBytes(PathOf("m.json")), File.ReadAllBytes(PathOf("again.json")));
        Assert.DoesNotContain("GEN-", File.ReadAllText(PathOf("m.json")), StringComparison.Ordinal);
        Assert.Equal(Failing.Codes.Length / 300.0, latest.Average(row => 1 - row.Number("methods.early_warning.score")), 0.03);
        Assert.Equal("fitted-on-these-years", backtest.Text("methods.early_warning.notes.0"));
        Assert.Equal(backtest.Number("methods.rating.auc"), backtest.Number("rules.rating-crisis.auc"));
        Assert.Equal("Downgrade", backtest.Text("rules.downgrade.name"));
        Assert.True(backtest.Number("methods.early_warning.hit_rate") > backtest.Number("methods.early_warning.false_alarm_rate"));
    }

    [Fact]
    public async Task An_unknown_code_is_reported_once()
    {
        var error = (await RunAsync("backtest s.csv --outcomes o.csv", [Failing.Codes[0], "NOBODY"])).Error;

        Assert.Contains("Codes that no statement has: NOBODY.", error, StringComparison.Ordinal);
        Assert.DoesNotContain("no earlier statement", error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Outcomes_drawn_by_chance_give_a_model_that_says_it_knows_nothing()
    {
        var fit = await RunAsync("fit s.csv --outcomes o.csv --out m.json --base-rate 0,02", Failing.ByChance);
        var model = JsonNode.Parse(File.ReadAllText(PathOf("m.json")))!;

        Assert.InRange(model.Number("fit.cross_validated.auc"), 0.35, 0.6);
        Assert.Equal(0.02, model.Number("base_rate"));
        Assert.Contains("not shown to be better than guessing", fit.Output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(29, 1)]
    [InlineData(30, 0)]
    public async Task A_fit_needs_thirty_failures(int failures, int code)
    {
        var fit = await RunAsync("fit s.csv --outcomes o.csv --out m.json", Failing.Codes[..failures]);

        Assert.Equal((code, code == 0), (fit.Code, File.Exists(PathOf("m.json"))));
        Assert.Equal(code == 1, fit.Error.Contains("needs 30 failures", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("backtest s.csv --outcomes o.csv", 0, "Enterprises observed: 1 that failed, 299 that did not.")]
    [InlineData("backtest s.csv", 2, "--outcomes")]
    [InlineData("backtest s.csv --outcomes o.csv --horizon 0", 2, "--horizon must be")]
    [InlineData("backtest s.csv --outcomes o.csv --horizon 5", 1, "no statement in the 5 months before: 1")]
    [InlineData("backtest s.csv --outcomes s.csv", 1, "needs the columns enterprise and failed_on")]
    [InlineData("backtest s.csv --outcomes absent.csv", 1, "no such file")]
    [InlineData("assess s.csv --model o.csv", 1, "not valid JSON")]
    [InlineData("fit s.csv --outcomes o.csv --out m.json --base-rate 2", 2, "0.02 is 2%")]
    public async Task Each_command_says_what_it_made_of_its_input(string line, int code, string message)
    {
        var result = await RunAsync(line, Failing.Codes[..1]);

        Assert.Equal((code, code == 0), (result.Code, result.Output.Length > 0));
        Assert.Contains(message, result.Error, StringComparison.Ordinal);
    }

    private string PathOf(string name) => Path.Combine(folder.FullName, name);

    private async Task<(int Code, string Output, string Error)> RunAsync(string line, string[] failed)
    {
        File.WriteAllText(PathOf("s.csv"), Failing.Statements);
        File.WriteAllText(PathOf("o.csv"), Failing.Table(failed));
        using StringWriter output = new(), error = new();
        using var bytes = new MemoryStream();
        var clock = TimeProvider.System;
        var root = new RootCommand { new AssessCommand(clock, () => bytes), new BacktestCommand(clock), new FitCommand(clock) };
        string[] words = [.. line.Split(' ').Select(word => Path.HasExtension(word) ? PathOf(word) : word)];
        var code = await root.Parse(words).Run(new() { Output = output, Error = error });
        return (code, output + Encoding.UTF8.GetString(bytes.ToArray()), error.ToString());
    }
}

using System.CommandLine;
using System.Text.Json;
using Monitoring.Analysis;
using Monitoring.Analysis.Backtests;
using Monitoring.Host.Assess;
using Monitoring.Platform.Backtests;

namespace Monitoring.Host.Accuracy;

/// <summary><c>monitoring backtest</c>: how each method would have warned of known failures.</summary>
internal sealed class BacktestCommand : Command
{
    private readonly Option<string> format =
        new("--format") { Description = "json adds the ROC curves.", DefaultValueFactory = _ => "table" };
    private readonly OutcomeInput outcomes;
    private readonly RuleOptions ruleOptions;
    private readonly FileInput input;

    public BacktestCommand(TimeProvider clock) : base(
        "backtest", "Measures how well each method warned of known failures, with no database.")
    {
        format.AcceptOnlyFromAmong("table", "json");
        outcomes = new(this, clock);
        Options.Add(format);
        ruleOptions = new(this);
        input = new(this, clock);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        var (output, error) = (parsed.InvocationConfiguration.Output, parsed.InvocationConfiguration.Error);
        if (ruleOptions.Load(parsed) is not { } rules || outcomes.Load(parsed) is not { } table || input.Load(parsed) is not { } loaded)
            return ExitCode.Failed;

        var engine = rules.EngineFor(loaded.HomeCurrency);
        var observations = Observations.Of(engine, loaded.ForEngine(), table.ByEnterprise(), outcomes.Horizon(parsed));
        outcomes.Describe(observations.Counts, table, loaded, parsed);
        if (observations.Counts.Failures == 0 || observations.Counts.Survivors == 0)
        {
            error.WriteLine("A backtest needs both. Check that the two tables write the codes alike, and the dates of the failures.");
            return ExitCode.Failed;
        }

        var backtest = Backtest.Of(observations, BacktestQueries.DefaultRules);
        if (parsed.GetValue(format) == "json")
            output.WriteLine(JsonSerializer.Serialize(backtest, PublicJson.Options));
        else
            AccuracyText.Write(backtest, output);
        return table.Refused > 0 ? ExitCode.SomeRefused : loaded.ExitCode();
    }
}

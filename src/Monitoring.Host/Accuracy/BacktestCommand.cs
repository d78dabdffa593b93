using System.CommandLine;
using System.Text.Json;
using Monitoring.Analysis;
using Monitoring.Analysis.Backtests;
using Monitoring.Platform.Tuning.Backtests;

namespace Monitoring.Host.Accuracy;

/// <summary><c>monitoring backtest</c>: how each method would have warned of known failures.</summary>
internal sealed class BacktestCommand : Command
{
    private readonly Option<string> format =
        new("--format") { Description = "json adds the ROC curves.", DefaultValueFactory = _ => "table" };
    private readonly LabelledDataInput input;

    public BacktestCommand(TimeProvider clock) : base(
        "backtest", "Measures how well each method warned of known failures, with no database.")
    {
        format.AcceptOnlyFromAmong("table", "json");
        input = new(this, clock, takesModel: true);
        Options.Add(format);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        var output = parsed.InvocationConfiguration.Output;
        var error = parsed.InvocationConfiguration.Error;
        if (input.Load(parsed) is not { } data)
            return ExitCode.Failed;

        var observations = Observations.Of(data.Engine, data.Enterprises, data.Failures, data.Horizon);
        data.Describe(observations.Counts, error);
        if (observations.Counts.Failures == 0 || observations.Counts.Survivors == 0)
        {
            error.WriteLine("A backtest needs both. Check that the two tables write the codes alike, and the dates of the failures.");
            return ExitCode.Failed;
        }

        var backtest = Backtest.Of(observations, BacktestQueries.DefaultRulesFor(data.Engine));
        if (parsed.GetValue(format) == "json")
            output.WriteLine(JsonSerializer.Serialize(backtest, PublicJson.Options));
        else
            AccuracyText.Write(backtest, output);
        return data.ExitCode;
    }
}

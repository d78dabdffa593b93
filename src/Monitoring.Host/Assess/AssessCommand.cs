using System.CommandLine;
using Monitoring.Import.Exports;

namespace Monitoring.Host.Assess;

/// <summary><c>monitoring assess</c>: scores files with no database.</summary>
internal sealed class AssessCommand : Command
{
    private readonly Option<bool> ratios = new("--ratios") { Description = "Add every ratio." };
    private readonly Option<bool> money = new("--money")
    {
        Description = "For csv and xlsx: add the chance of failure, the rating's trend and reasons, key amounts and money at risk.",
    };

    private readonly Option<bool> explain = new("--explain") { Description = "With --format json: add figures, parts, notes and reasons." };
    private readonly Option<string[]> show =
        new("--show") { HelpName = "CODE", Description = "Only this enterprise; all still count as peers." };
    private readonly FileInput input;
    private readonly ConfigurationOptions configurationOptions;
    private readonly RateOptions rateOptions;
    private readonly BenchmarkOutput benchmark;
    private readonly OutputOptions output;

    public AssessCommand(TimeProvider clock, Func<Stream> openOutput) : base("assess", "Scores statements in files, with no database.")
    {
        output = new(this, openOutput, "table is for reading; the others hold every quarter.");
        foreach (var option in new Option[] { ratios, money, explain, show })
            Options.Add(option);
        configurationOptions = new(this);
        rateOptions = new(this, clock);
        benchmark = new(this);
        input = new(this, clock);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        var error = parsed.InvocationConfiguration.Error;
        if (parsed.GetValue(explain) && output.FormatOf(parsed) != "json")
            return Stop(ExitCode.WrongUsage, "--explain needs --format json.");
        if (!output.IsUsable(parsed, "scores.xlsx"))
            return ExitCode.WrongUsage;

        if (configurationOptions.Load(parsed) is not { } configuration)
            return ExitCode.Failed;
        using var loaded = input.Load(parsed);
        if (loaded is null)
            return ExitCode.Failed;

        var shown = parsed.GetValue(show) ?? [];
        if (Array.Find(shown, code => !loaded.Enterprises.Any(enterprise => enterprise.Code == code)) is { } absent)
            return Stop(ExitCode.Failed, $"No statement of '{absent}' was accepted, so there is nothing to show.");

        if (rateOptions.Load(parsed, loaded.HomeCurrency) is not { } rates)
            return ExitCode.Failed;

        var engine = configuration.EngineFor(loaded.HomeCurrency).WithRates(rates);
        var enterprises = loaded.Enterprises;
        if (rates.Count > 0 || parsed.GetValue(money) || output.FormatOf(parsed) == "table")
            RateOptions.WarnOfMissing(rates, enterprises, error);
        var results = Results.Of(engine, enterprises, shown, parsed.GetValue(ratios), parsed.GetValue(money));
        if (benchmark.Write(parsed, results) is { } notWritten)
            return Stop(ExitCode.Failed, notWritten);
        if (!output.TryWrite(parsed, stream => Write(results, parsed, stream)))
            return ExitCode.Failed;

        UnlikeSampleWarning.Write(results, error);
        return rateOptions.HasRefusedSome ? ExitCode.SomeRefused : loaded.ExitCode();

        int Stop(int code, string message)
        {
            error.WriteLine(message);
            return code;
        }
    }

    private void Write(Results results, ParseResult parsed, Stream stream)
    {
        switch (output.FormatOf(parsed))
        {
            case "csv":
                CsvOutput.Write(results, stream);
                break;
            case "json":
                JsonOutput.Write(results, parsed.GetValue(explain), stream);
                break;
            case "xlsx":
                var rows = results.Completed(results.Rows).ToAsyncEnumerable();
                ScoreSheet.WriteAsync(stream, results.Table, rows, results.NameOf, default).GetAwaiter().GetResult();
                break;
            default:
                TableOutput.Write(results, stream, output.IsTerminal(parsed));
                break;
        }
    }
}

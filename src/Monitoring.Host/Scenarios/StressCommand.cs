using System.CommandLine;
using System.Text;
using System.Text.Json;
using Monitoring.Analysis;
using Monitoring.Analysis.Scenarios;
using Monitoring.Analysis.Scoring;
using Monitoring.Host.Assess;
using Monitoring.Import;
using Monitoring.Import.Exports;

namespace Monitoring.Host.Scenarios;

/// <summary><c>monitoring stress</c>: runs a scenario on files, with no database.</summary>
internal sealed class StressCommand : Command
{
    private static readonly string ReadyIds = string.Join(", ", ReadyScenarios.All.Select(ready => ready.Id));

    private readonly Option<string> scenario = new("--scenario")
    {
        HelpName = "S",
        Required = true,
        Description = $"A JSON file, JSON itself, or one of: {ReadyIds}.",
    };

    private readonly Option<string> show = new("--show")
    {
        HelpName = "CODE",
        Description = "Only this enterprise. As a table or JSON, it comes with its cash bridge and breaking points.",
    };

    private readonly OutputOptions output;
    private readonly ConfigurationOptions configurationOptions;
    private readonly RateOptions rateOptions;
    private readonly FileInput input;

    public StressCommand(TimeProvider clock, Func<Stream> openOutput)
        : base("stress", "Carries statements twelve months on under a scenario, from the quarter --period or else from the latest.")
    {
        Options.Add(scenario);
        Options.Add(show);
        output = new(this, openOutput, "table and json sum the results up; csv and xlsx have a row for each enterprise.");
        configurationOptions = new(this, takesModel: false);
        rateOptions = new(this, clock);
        input = new(this, clock);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        var error = parsed.InvocationConfiguration.Error;
        if (!output.IsUsable(parsed, "stress.xlsx"))
            return ExitCode.WrongUsage;
        if (ReadScenario(parsed.GetRequiredValue(scenario), error) is not { } chosen)
            return ExitCode.Failed;
        if (configurationOptions.Load(parsed) is not { } configuration)
            return ExitCode.Failed;
        using var loaded = input.Load(parsed);
        if (loaded is null || rateOptions.Load(parsed, loaded.HomeCurrency) is not { } rates)
            return ExitCode.Failed;

        var engine = configuration.EngineFor(loaded.HomeCurrency).WithRates(rates);
        var enterprises = loaded.Enterprises.ToList();
        WarnOfUnusedTerms(chosen, enterprises, error);
        var shown = parsed.GetValue(show);
        if (shown is not null && enterprises.RemoveAll(enterprise => enterprise.Code != shown) == loaded.Enterprises.Count)
        {
            error.WriteLine($"No statement of '{shown}' was accepted, so there is nothing to show.");
            return ExitCode.Failed;
        }

        var tally = new StressTally(chosen, engine);
        var runs = RunAll(enterprises, input.PeriodIn(parsed), engine, tally);
        var summary = tally.Summary();
        StressText.WriteLeftOut(summary, error);
        if (runs.Count == 0)
        {
            error.WriteLine("No enterprise could be stressed.");
            return ExitCode.Failed;
        }

        var detail = shown is null ? null : StressDetail.Of(runs[0].Subject, runs[0].Shocks, engine);
        var isWritten = output.TryWrite(parsed, stream => Write(stream, parsed, chosen, runs, summary, detail));
        if (!isWritten)
            return ExitCode.Failed;
        return rateOptions.HasRefusedSome ? ExitCode.SomeRefused : loaded.ExitCode();
    }

    private static Scenario? ReadScenario(string given, TextWriter error)
    {
        if (given.TrimStart().StartsWith('{'))
            return ConfigurationOptions.Report("--scenario", ScenarioJson.Read(Encoding.UTF8.GetBytes(given)), error);
        if (File.Exists(given))
            return ConfigurationOptions.Read(given, ScenarioJson.Read, error);

        var ready = ReadyScenarios.Find(given);
        if (ready is null)
            error.WriteLine($"--scenario '{given}' is no file, and none of: {ReadyIds}.");
        return ready;
    }

    /// <summary>A misspelt code or sector would otherwise leave its shocks out in silence.</summary>
    private static void WarnOfUnusedTerms(Scenario scenario, List<AdmittedEnterprise> enterprises, TextWriter error)
    {
        var labels = enterprises.Select(enterprise => (enterprise.Code, enterprise.Sector));
        foreach (var notice in scenario.UnusedAmong(labels))
            error.WriteLine($"note: {notice}");
    }

    /// <param name="period">Null for each enterprise's latest.</param>
    private static List<StressRun> RunAll(List<AdmittedEnterprise> enterprises, Quarter? period, Engine engine, StressTally tally)
    {
        var runs = new List<StressRun>();
        foreach (var enterprise in enterprises.OrderBy(enterprise => enterprise.Code, StringComparer.Ordinal))
        {
            var start = period ?? enterprise.Periods[^1];
            if (!enterprise.Periods.Contains(start))
                tally.AddWithoutStatement(enterprise.Code);
            else if (tally.Add(StressSubject.Of(engine, enterprise.Load(), enterprise.Name, start)) is { } run)
                runs.Add(run);
        }

        return runs;
    }

    private void Write(
        Stream stream, ParseResult parsed, Scenario chosen, List<StressRun> runs, StressSummary summary, StressDetail? detail)
    {
        switch (output.FormatOf(parsed))
        {
            case "csv":
                StressSheet.WriteCsvAsync(stream, runs.ToAsyncEnumerable(), default).GetAwaiter().GetResult();
                break;
            case "xlsx":
                StressSheet.WriteXlsxAsync(stream, runs.ToAsyncEnumerable(), default).GetAwaiter().GetResult();
                break;
            case "json":
                JsonSerializer.Serialize<object>(stream, detail is null ? summary : detail, PublicJson.Options);
                stream.Write("\n"u8);
                break;
            default:
                using (var writer = new StreamWriter(stream, leaveOpen: true))
                {
                    var text = new StressText(writer, output.IsTerminal(parsed));
                    if (detail is null)
                        text.Write(summary, chosen);
                    else
                        text.Write(detail);
                }
                break;
        }
    }
}

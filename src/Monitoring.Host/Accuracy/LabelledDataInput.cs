using System.CommandLine;
using Monitoring.Analysis.Backtests;
using Monitoring.Host.Assess;
using Monitoring.Import.Outcomes;

namespace Monitoring.Host.Accuracy;

/// <summary>The files and options that <c>backtest</c> and <c>fit</c> share.</summary>
internal sealed class LabelledDataInput
{
    private readonly Option<string> file = new("--outcomes")
    {
        HelpName = "FILE",
        Description = "A table of failures: enterprise, failed_on.",
        Required = true,
    };

    private readonly Option<int> horizon = new("--horizon")
    {
        HelpName = "MONTHS",
        Description = "A failure counts if its last statement is at most this old.",
        DefaultValueFactory = _ => Observations.UsualHorizon,
    };

    private readonly TimeProvider clock;
    private readonly ConfigurationOptions configurationOptions;
    private readonly FileInput input;

    public LabelledDataInput(Command command, TimeProvider clock, bool takesModel)
    {
        this.clock = clock;
        command.Options.Add(file);
        command.Options.Add(horizon);
        horizon.Validators.Add(result =>
        {
            if (result.Tokens is [.., var last] && int.TryParse(last.Value, out var n) && n is < 1 or > Observations.LongestHorizon)
                result.AddError($"--horizon must be from 1 to {Observations.LongestHorizon} months.");
        });
        configurationOptions = new(command, takesModel);
        input = new(command, clock);
    }

    /// <summary>Reads the files, and writes their problems to standard error.</summary>
    /// <returns>Null if there is nothing to work on, and the command has failed.</returns>
    public LabelledData? Load(ParseResult parsed)
    {
        if (configurationOptions.Load(parsed) is not { } configuration)
            return null;
        if (LoadOutcomes(parsed) is not { } outcomes)
            return null;
        using var statements = input.Load(parsed);
        if (statements is null)
            return null;
        return new(configuration.EngineFor(statements.HomeCurrency), statements, outcomes, parsed.GetValue(horizon));
    }

    private OutcomeTable? LoadOutcomes(ParseResult parsed)
    {
        var error = parsed.InvocationConfiguration.Error;
        var path = parsed.GetRequiredValue(file);
        using var given = GivenFiles.At([path], error);
        if (given is null)
            return null;

        var table = OutcomeTable.Read(given.Files, DateOnly.FromDateTime(clock.GetUtcNow().UtcDateTime));
        ProblemText.Write(table.Problems, error);
        if (table.Rows.Count == 0 || table.HasUnreadableFile)
        {
            error.WriteLine($"{path}: {(table.Rows.Count == 0 ? "No failure was read." : "Not all of it could be read.")}");
            return null;
        }

        if (table.Refused > 0)
            error.WriteLine($"Rows of {path} refused: {table.Refused}. Until they are mended, their enterprises count as not failed.");
        return table;
    }
}

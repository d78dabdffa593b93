using System.CommandLine;
using Monitoring.Analysis;
using Monitoring.Analysis.Statements;
using Monitoring.Import;

namespace Monitoring.Host.Assess;

/// <summary>From files to admitted enterprises: the first step of every command that works with no database.</summary>
/// <param name="command">Gets the argument <c>FILE…</c> and the reading options.</param>
internal sealed class FileInput(Command command, TimeProvider clock)
{
    private readonly ReadingOptions reading = new(command);
    private readonly Option<string> homeCurrency = AddHomeCurrency(command);

    /// <summary>The value of <c>--period</c>.</summary>
    public Quarter? PeriodIn(ParseResult parsed) => reading.Parsed(parsed).Period;

    /// <summary>Reads and admits the files, and writes their problems to standard error.</summary>
    /// <returns>Null if there is nothing to work on, and the command has failed.</returns>
    public AdmittedFiles? Load(ParseResult parsed)
    {
        var error = parsed.InvocationConfiguration.Error;
        using var given = GivenFiles.At(reading.Paths(parsed), error);
        if (given is null || reading.LoadMapping(parsed) is not { } mapping)
            return null;

        var home = parsed.GetValue(homeCurrency)?.ToUpperInvariant();
        var options = reading.Parsed(parsed) with { Mapping = mapping };
        var loaded = AdmittedFiles.Load(given.Files, options, home, DateOnly.FromDateTime(clock.GetUtcNow().UtcDateTime));
        Report(loaded, error);
        if (loaded.Accepted + loaded.Refused == 0)
        {
            loaded.Dispose();
            return null;
        }

        HeapSweeper.SweepIfGrown();
        return loaded;
    }

    private static void Report(AdmittedFiles loaded, TextWriter error)
    {
        var problems = loaded.TakeProblems();
        ProblemText.Write(problems, error);
        if (loaded.Accepted + loaded.Refused == 0)
            error.WriteLine("No statement was read.");
        else if (problems.Count > 0)
            error.WriteLine(FormattableString.Invariant($"Statements: {loaded.Accepted:N0} accepted, {loaded.Refused:N0} refused."));
    }

    private static Option<string> AddHomeCurrency(Command command)
    {
        var option = new Option<string>("--home-currency")
        {
            HelpName = "CODE",
            Description = "The currency of totals and of money at risk. Default: the one that most enterprises use.",
        };
        option.Validators.Add(given =>
        {
            if (!Labels.IsCurrency(given.GetValueOrDefault<string>()?.ToUpperInvariant()))
                given.AddError("--home-currency must be a code of three letters, such as UAH.");
        });
        command.Options.Add(option);
        return option;
    }
}

internal static class AdmittedFilesExtensions
{
    /// <summary>The exit code of a command that finished its work on these files.</summary>
    public static int ExitCode(this AdmittedFiles loaded) =>
        loaded.Refused > 0 || loaded.HasUnreadableFile ? Host.ExitCode.SomeRefused : Host.ExitCode.Done;
}

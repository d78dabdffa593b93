using System.CommandLine;
using Monitoring.Analysis.Backtests;
using Monitoring.Host.Assess;
using Monitoring.Import;
using Monitoring.Import.Outcomes;

namespace Monitoring.Host.Accuracy;

/// <summary>The failures, and how far ahead a statement may warn of one: what <c>backtest</c> and <c>fit</c> add to their files.</summary>
internal sealed class OutcomeInput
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

    public OutcomeInput(Command command, TimeProvider clock)
    {
        this.clock = clock;
        command.Options.Add(file);
        command.Options.Add(horizon);
        horizon.Validators.Add(result =>
        {
            if (result.Tokens is [.., var last] && int.TryParse(last.Value, out var n) && n is < 1 or > Observations.LongestHorizon)
                result.AddError($"--horizon must be from 1 to {Observations.LongestHorizon} months.");
        });
    }

    /// <summary>Writes to standard error who is observed, and which failures are not.</summary>
    public void Describe(ObservationCounts counts, OutcomeTable table, LoadedFiles loaded, ParseResult parsed)
    {
        var error = parsed.InvocationConfiguration.Error;
        error.WriteLine(
            FormattableString.Invariant($"Enterprises observed: {counts.Failures:N0} that failed, {counts.Survivors:N0} that did not."));
        if (counts.FailuresTooLate > 0)
            error.WriteLine($"Failures left out, with no statement in the {Horizon(parsed)} months before: {counts.FailuresTooLate}.");
        var absent = table.Rows.Select(row => row.Enterprise).Except(loaded.Enterprises.Select(each => each.Code)).ToList();
        if (counts.FailuresUnseen - absent.Count is > 0 and var onlyLater)
            error.WriteLine($"Failures left out, with no earlier statement at all: {onlyLater}.");
        if (absent.Count > 0)
            error.WriteLine($"Codes that no statement has: {string.Join(", ", absent.Take(10))}{More(absent.Count - 10)}.");

        static string More(int count) => count > 0 ? $" and {count} more" : "";
    }

    public int Horizon(ParseResult parsed) => parsed.GetValue(horizon);

    /// <summary>Reads the table, and writes its problems to standard error.</summary>
    /// <returns>Null if it gives no failure, and the command has failed.</returns>
    public OutcomeTable? Load(ParseResult parsed)
    {
        var (error, path) = (parsed.InvocationConfiguration.Error, parsed.GetRequiredValue(file));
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

internal static class OutcomeTableExtensions
{
    public static Dictionary<string, DateOnly> ByEnterprise(this OutcomeTable table) =>
        table.Rows.ToDictionary(row => row.Enterprise, row => row.FailedOn);
}

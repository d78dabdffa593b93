using Monitoring.Analysis.Backtests;
using Monitoring.Analysis.Scoring;
using Monitoring.Host.Assess;
using Monitoring.Import;
using Monitoring.Import.Outcomes;

namespace Monitoring.Host.Accuracy;

/// <summary>Statements and known failures: what <c>backtest</c> and <c>fit</c> work on.</summary>
/// <param name="Horizon">How many months ahead a statement may warn of a failure.</param>
internal sealed record LabelledData(Engine Engine, AdmittedFiles Statements, OutcomeTable Outcomes, int Horizon)
{
    /// <summary>The exit code of a command that finished its work on these files.</summary>
    public int ExitCode => Outcomes.Refused > 0 ? Host.ExitCode.SomeRefused : Statements.ExitCode();

    public List<Enterprise> Enterprises { get; } = [.. Statements.Enterprises.Select(enterprise => enterprise.Load())];

    public Dictionary<string, DateOnly> Failures { get; } = Outcomes.Rows.ToDictionary(row => row.Enterprise, row => row.FailedOn);

    /// <summary>Writes how many enterprises are observed, and which failures are left out.</summary>
    public void Describe(ObservationCounts counts, TextWriter error)
    {
        error.WriteLine(
            FormattableString.Invariant($"Enterprises observed: {counts.Failures:N0} that failed, {counts.Survivors:N0} that did not."));
        if (counts.FailuresTooLate > 0)
            error.WriteLine($"Failures left out, with no statement in the {Horizon} months before: {counts.FailuresTooLate}.");
        var absent = Outcomes.Rows.Select(row => row.Enterprise).Except(Enterprises.Select(each => each.Code)).ToList();
        if (counts.FailuresUnseen - absent.Count is > 0 and var onlyLater)
            error.WriteLine($"Failures left out, with no earlier statement at all: {onlyLater}.");
        if (absent.Count > 0)
            error.WriteLine($"Codes that no statement has: {string.Join(", ", absent.Take(10))}{More(absent.Count - 10)}.");

        static string More(int count) => count > 0 ? $" and {count} more" : "";
    }
}

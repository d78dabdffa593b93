using System.Globalization;
using Monitoring.Analysis.Backtests;
using Monitoring.Analysis.Warning;
using Monitoring.Host.Assess;
using Figures = Monitoring.Analysis.Backtests.Accuracy;

namespace Monitoring.Host.Accuracy;

/// <summary>Backtests and fits for a person to read. A hit rate never appears without its false alarms.</summary>
internal static class AccuracyText
{
    private static readonly GridCell[] Header = ["scored", "AUC", "95% interval", "hits", "false alarms", "hits at 5/10/20%"];

    public static void Write(Backtest backtest, TextWriter output)
    {
        GridCell[][] grid =
        [
            ["method", .. Header, "warning", "Altman"],
            .. backtest.Methods.OrderByDescending(method => method.Value.Auc).Select(method => Line(method.Key, method.Value)),
            .. backtest.Rules.Select(rule => Line($"rule {rule.Key}", rule.Value)),
        ];
        TextGrid.Write(grid, output, inColour: false);
        output.WriteLine();
        output.WriteLine("AUC: the chance that a failure scored below a survivor; 0.5 is guessing.");
        output.WriteLine(
            "Hits and false alarms: the shares of failures and of survivors at crisis; then the hits at fixed shares of false alarms.");
        output.WriteLine("Warning: the median time at crisis before a failure that was caught.");
        output.WriteLine(
            "Altman: the AUC of his 1968 or 1983 model, whichever scores more of the rows, against the method's on just those.");
        if (backtest.RatingFit is { Odds: { } odds })
        {
            var chance = Number(odds.ChanceAtMiddle, "0.###%");
            var doubling = Number(odds.DoublingPoints, "0.#");
            output.WriteLine($"Fitted to these failures, the rating's chance of failure is {chance} a year at 50 points, "
                + $"and its odds double every {doubling} points. The policy takes these as rating.odds.");
        }

        var notes = backtest.Methods.Values.SelectMany(result => result.Notes).ToList();
        if (notes.Contains("unlike-sample"))
            output.WriteLine("Most of these enterprises are unlike those that early_warning was fitted on. Do not trust its grades here.");
        if (backtest.Model is { } fit && notes.Contains("fitted-on-these-years"))
        {
            output.WriteLine($"early_warning was fitted on {fit.From} to {fit.To}. If on these very enterprises, its line flatters it: "
                + $"its cross-validated AUC is {Number(fit.CrossValidated.Auc)}.");
        }

        output.WriteLine();
        output.WriteLine("The share that failed in each grade, and how many had that grade:");
        foreach (var (id, result) in backtest.Methods.Where(method => method.Value is { Scored: > 0, Grades.Count: > 0 }))
            output.WriteLine($"{id}: {string.Join(", ", result.Grades.Where(grade => grade.Observed > 0).Select(Describe))}");
    }

    public static void Write(WarningModel model, TextWriter output)
    {
        var fit = model.Fit;
        List<GridCell[]> grid = [["tried on", .. Header], [$"held-out enterprises, {fit.Folds} folds", .. Cells(fit.CrossValidated)]];
        if (fit.LaterYears is { } later)
            grid.Add([$"{later.From} on, fitted before it", .. Cells(later.Accuracy)]);
        if (fit.Fallback is { } fallback)
            grid.Add(["held out, with no market value or peers", .. Cells(fallback)]);
        TextGrid.Write(grid, output, inColour: false);
        output.WriteLine();
        TextGrid.Write([["input", "share"], .. fit.Drivers.Select(driver =>
            (GridCell[])[driver.Name, Percent(driver.Share)])], output, inColour: false);
        output.WriteLine();
        if (!fit.BeatsGuessing)
            output.WriteLine("This model is not shown to be better than guessing. Do not rely on it.");
        if (model.BaseRate is null)
            output.WriteLine(
                $"Probabilities assume that {Percent(fit.SampleRate)} fail, as in these files. If life differs, give --base-rate.");
    }

    private static string Describe(GradeOutcome grade) =>
        $"{grade.Grade} {Number(grade.FailedShare, "0.0%")} of {Number(grade.Observed, "#,0")}";

    private static GridCell[] Line(string name, BacktestResult result) =>
        [name, .. Cells(result), Number(result.MedianQuartersOfWarning, "0.# qtr"), Altman(result)];

    private static GridCell[] Cells(Figures figures) =>
    [
        Number(figures.Scored, "#,0"), Number(figures.Auc),
        figures.AucLow is null ? "-" : $"{Number(figures.AucLow)}-{Number(figures.AucHigh)}",
        Percent(figures.HitRate), Percent(figures.FalseAlarmRate),
        figures.HitRates.Count == 0 ? "-" : string.Join(' ', figures.HitRates.Select(rate => Percent(rate.HitRate))),
    ];

    private static string Altman(BacktestResult result) => result.Altman.Values.MaxBy(baseline => baseline.Scored) is { Auc: not null } same
        ? $"{Number(same.Auc)} vs {Number(same.OwnAuc)}"
        : "-";

    private static string Number(double? value, string format = "0.000") => value?.ToString(format, CultureInfo.InvariantCulture) ?? "-";

    private static string Percent(double? share) => Number(share, "0.0%").PadLeft(5);
}

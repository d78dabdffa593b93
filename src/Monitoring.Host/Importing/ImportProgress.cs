using Monitoring.Platform.Filings.Imports;
using Spectre.Console;

namespace Monitoring.Host.Importing;

/// <summary>Shows an import's progress as a bar in a terminal, and elsewhere as a line for each stage.</summary>
/// <param name="show">Gets the stage, and the share of it that is done, if that is known.</param>
internal sealed class ImportProgress(Action<string, double?> show)
{
    public static Task ShowAsync(TextWriter error, Func<ImportProgress, Task> work)
    {
        var isTerminal = error == Console.Error && !Console.IsErrorRedirected;
        return isTerminal ? ShowBarAsync(error, work) : ShowLinesAsync(error, work);
    }

    public void ShowUpload(long bytes, long total) => show("Uploading", (double)bytes / total);

    public void ShowStatus(ImportView import)
    {
        var counted = import.Accepted + import.Restated + import.Unchanged + import.Refused + import.Pending;
        if (import.Status == ImportStatus.Queued)
            show("Reading", null);
        else if (import.Status == ImportStatus.Running)
            show(import.DryRun ? "Checking" : "Storing", (double)counted / Math.Max(1, import.Total ?? 1));
        else if (import.Status == ImportStatus.Scoring)
            show("Scoring", null);
    }

    private static Task ShowLinesAsync(TextWriter error, Func<ImportProgress, Task> work)
    {
        var shownStages = new HashSet<string>();
        return work(new((stage, _) =>
        {
            if (shownStages.Add(stage))
                error.Write($"{stage}…{Environment.NewLine}");
        }));
    }

    private static Task ShowBarAsync(TextWriter error, Func<ImportProgress, Task> work)
    {
        var console = AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(error), Interactive = InteractionSupport.Yes });
        var display = console.Progress()
            .AutoClear(true)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new ElapsedTimeColumn());
        return display.StartAsync(context =>
        {
            var bar = context.AddTask("Preparing");
            return work(new((stage, share) =>
            {
                bar.Description = stage;
                bar.IsIndeterminate = share is null;

                // A bar that reaches 100 counts as finished, and the next stage still needs it.
                bar.Value = 99.9 * (share ?? 0);
            }));
        });
    }
}

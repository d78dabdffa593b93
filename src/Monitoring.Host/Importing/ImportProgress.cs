using Monitoring.Platform.Filings.Imports;
using Spectre.Console;

namespace Monitoring.Host.Importing;

/// <summary>A bar in a terminal; elsewhere, a line for each stage.</summary>
/// <param name="show">Gets the stage, and the share of it that is done, if that is known.</param>
internal sealed class ImportProgress(Action<string, double?> show)
{
    public static Task ShowAsync(TextWriter error, Func<ImportProgress, Task> work)
    {
        if (error != Console.Error || Console.IsErrorRedirected)
        {
            var shownStages = new HashSet<string>();
            return work(new((stage, _) => error.Write(shownStages.Add(stage) ? $"{stage}…{Environment.NewLine}" : "")));
        }

        var console = AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(error), Interactive = InteractionSupport.Yes });
        return console.Progress().AutoClear(true)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new ElapsedTimeColumn())
            .StartAsync(context =>
            {
                var bar = context.AddTask("Preparing");
                return work(
                    new((stage, share) => (bar.Description, bar.IsIndeterminate, bar.Value) = (stage, share is null, 99.9 * (share ?? 0))));
            });
    }

    public void ShowUpload(long bytes, long total) => show("Uploading", (double)bytes / total);

    public void ShowStatus(ImportView import)
    {
        var counted = import.Accepted + import.Restated + import.Unchanged + import.Refused;
        if (import.Status == ImportStatus.Queued)
            show("Reading", null);
        else if (import.Status == ImportStatus.Running)
            show(import.DryRun ? "Checking" : "Storing", (double)counted / Math.Max(1, import.Total ?? 1));
        else if (import.Status == ImportStatus.Scoring)
            show("Scoring", null);
    }
}

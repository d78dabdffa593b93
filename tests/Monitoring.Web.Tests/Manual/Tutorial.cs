using System.Text.RegularExpressions;
using Monitoring.Host.Database;
using Monitoring.Service.Tests.Support;
using Xunit.Sdk;

namespace Monitoring.Web.Tests.Manual;

/// <summary>
/// Follows a tutorial under docs/ in a scratch folder that stands for a fresh clone. It runs the page's shell blocks in order, and
/// compares their output, and the texts that the page says are on the screen, with what really appeared.
/// </summary>
/// <remarks>
/// Only two things are substituted. The port is a free one, and <c>dotnet publish</c> becomes a link to the tests' output folder, which
/// holds the built program. The page's data folder is relative, so it falls inside the scratch folder as written.
/// </remarks>
internal sealed partial class Tutorial : IAsyncDisposable
{
    private const string AddressInPage = "127.0.0.1:5080";
    private const string PublishCommand = "dotnet publish src/Monitoring.Host --output artifacts/published";

    private readonly string address = $"127.0.0.1:{Loopback.FreePort()}";
    private readonly ScratchFolder clone = new();
    private readonly Queue<TutorialStep> steps;
    private readonly Queue<ShellBlock> blocks = new();
    private readonly List<string> screens = [];
    private readonly List<string> differences = [];
    private readonly Terminal serverTerminal;
    private readonly Terminal terminal;
    private TutorialStep? step;

    private Tutorial(string page)
    {
        steps = new(TutorialStep.ReadAll(page));
        Directory.CreateSymbolicLink(clone["samples"], Checkout.PathOf("samples"));
        serverTerminal = new(clone.Path);
        terminal = new(clone.Path);
    }

    /// <param name="walk">Takes every step of the page in turn.</param>
    public static async Task FollowAsync(string page, Func<Tutorial, Task> walk)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The tutorials are written for bash on Linux or macOS.");
        await using var tutorial = new Tutorial(page);
        try
        {
            await walk(tutorial);
        }
        catch (SkipException)
        {
            // There is no browser. No command depends on a step in the browser, so the commands are still checked.
            await tutorial.RunRemainingCommandsAsync();
            tutorial.AssertNoDifferences();
            throw;
        }

        tutorial.FinishStep();
        Assert.Empty(tutorial.steps);
        tutorial.AssertNoDifferences();
    }

    /// <summary>Checks the step before, and begins the next, which must have this title.</summary>
    public void Begin(string title)
    {
        FinishStep();
        TakeNextStep();
        Assert.Equal(title, step!.Title);
    }

    /// <summary>Runs the current step's shell blocks.</summary>
    /// <returns>What the last of them printed.</returns>
    public async Task<string> RunCommandsAsync()
    {
        var printed = "";
        while (blocks.TryDequeue(out var block))
        {
            var shown = WithRealAddress(block.Output);
            printed = await RunAsync(WithRealAddress(block.Commands), shown);
            if (!Matches(shown, printed))
                differences.Add($"'{step!.Title}' shows:\n{shown}\nbut its commands printed:\n{printed}");
        }

        return printed;
    }

    /// <summary>Notes the text of a screen that the reader has seen during the current step.</summary>
    public void Saw(string screen) => screens.Add(TutorialStep.OnOneLine(screen));

    /// <summary>Fails unless the current step has this text, so that the test does only what the page says.</summary>
    public void AssertSays(string text) => Assert.Contains(text, step!.Prose, StringComparison.Ordinal);

    /// <summary>Where a file is that the page names by its path from the root of the clone.</summary>
    public string PathOf(string file) => clone[file];

    public async ValueTask DisposeAsync()
    {
        await terminal.DisposeAsync();
        await serverTerminal.DisposeAsync();
        clone.Dispose();
    }

    /// <summary>In the page, "…" stands for any text within a line, or for any number of lines if it is alone on the first.</summary>
    private static bool Matches(string shown, string printed)
    {
        var pattern = Regex.Escape(shown).Replace("…", ".+", StringComparison.Ordinal);
        if (shown.StartsWith("…\n", StringComparison.Ordinal))
            pattern = $@"(.*\n)*{pattern[@".+\n".Length..]}";

        // In a terminal an import shows a bar that disappears. In a pipe it prints a line for each stage instead.
        return Regex.IsMatch(ProgressLine().Replace(printed, ""), $@"\A{pattern}\z");
    }

    private Task<string> RunAsync(string commands, string shown)
    {
        if (commands == PublishCommand)
            return serverTerminal.RunAsync($"mkdir artifacts && ln -s '{AppContext.BaseDirectory}' artifacts/published");
        if (commands.Contains("monitoring serve", StringComparison.Ordinal))
            return serverTerminal.StartServerAsync(commands, lastLine: shown.Split('\n')[^1]);
        return terminal.RunAsync(commands);
    }

    private async Task RunRemainingCommandsAsync()
    {
        await RunCommandsAsync();
        while (steps.Count > 0)
        {
            TakeNextStep();
            await RunCommandsAsync();
        }
    }

    private void TakeNextStep()
    {
        step = steps.Dequeue();
        screens.Clear();
        foreach (var block in step.Blocks)
            blocks.Enqueue(block);
    }

    private void FinishStep()
    {
        if (step is null)
            return;

        Assert.True(blocks.Count == 0, $"The commands of '{step.Title}' were not run.");
        var seen = string.Join('\n', screens.Distinct());
        var missing = step.ScreenTexts.Where(text => !seen.Contains(text, StringComparison.Ordinal)).ToList();
        if (missing.Count > 0)
            differences.Add($"'{step.Title}' names [{string.Join(" | ", missing)}], but the screens showed:\n{seen}");
    }

    private void AssertNoDifferences() => Assert.True(differences.Count == 0, string.Join("\n\n", differences));

    private string WithRealAddress(string text) => text.Replace(AddressInPage, address, StringComparison.Ordinal);

    [GeneratedRegex(@"^\w+…\n", RegexOptions.Multiline)]
    private static partial Regex ProgressLine();
}

using System.CommandLine;

namespace Monitoring.Host.Assess;

/// <summary>The options <c>--format</c> and <c>--out</c>.</summary>
internal sealed class OutputOptions
{
    private readonly Option<string> format = new("--format");
    private readonly Option<string> destination = new("--out") { HelpName = "FILE", Description = "Write here, not to standard output." };
    private readonly Func<Stream> openOutput;

    /// <param name="formats">A sentence on what the formats hold.</param>
    public OutputOptions(Command command, Func<Stream> openOutput, string formats)
    {
        this.openOutput = openOutput;
        format.Description = $"{formats} Default: by the extension of --out, or else table.";
        format.AcceptOnlyFromAmong("table", "csv", "json", "xlsx");
        command.Options.Add(format);
        command.Options.Add(destination);
    }

    public string FormatOf(ParseResult parsed)
    {
        if (parsed.GetValue(format) is { } chosen)
            return chosen;
        var extension = Path.GetExtension(parsed.GetValue(destination))?.ToLowerInvariant();
        return extension is ".csv" or ".json" or ".xlsx" ? extension[1..] : "table";
    }

    public bool IsTerminal(ParseResult parsed) => parsed.GetValue(destination) is null && !Console.IsOutputRedirected;

    /// <summary>Says so on standard error if a workbook would go to a terminal.</summary>
    /// <param name="example">A name for the file.</param>
    public bool IsUsable(ParseResult parsed, string example)
    {
        if (FormatOf(parsed) != "xlsx" || !IsTerminal(parsed) || openOutput != Console.OpenStandardOutput)
            return true;
        parsed.InvocationConfiguration.Error.WriteLine($"A workbook cannot be shown in a terminal. Add --out {example}.");
        return false;
    }

    /// <summary>False if the output could not be written. The cause is then on standard error.</summary>
    public bool TryWrite(ParseResult parsed, Action<Stream> write)
    {
        try
        {
            using var output = parsed.GetValue(destination) is { } path ? File.Create(path) : openOutput();
            write(output);
            return true;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            parsed.InvocationConfiguration.Error.WriteLine($"The results could not be written: {fault.Message}");
            return false;
        }
    }
}

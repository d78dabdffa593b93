using System.CommandLine;
using Monitoring.Analysis;

namespace Monitoring.Host.Demo;

/// <summary><c>monitoring generate</c>: a dataset's statements on standard output.</summary>
internal sealed class GenerateCommand : Command
{
    private readonly Option<string> kind = new("--scenario")
    {
        Description = "Whose statements to invent.",
        DefaultValueFactory = _ => "regulator",
    };

    private readonly Option<int?> enterprises = new("--enterprises") { Description = "How many. Default: 1000, 15 or 120, by scenario." };
    private readonly Option<int> quarters = new("--quarters") { Description = "How many for each.", DefaultValueFactory = _ => 16 };
    private readonly Option<int?> sectors = new("--sectors") { Description = "How many sectors the regulator has. Default: 12." };
    private readonly Option<string?> last = new("--last")
    {
        Description = "The last quarter, as 2024Q4. Default: the last that has ended.",
    };

    private readonly Option<int> seed = new("--seed") { Description = "The same seed gives the same file.", DefaultValueFactory = _ => 1 };
    private readonly TimeProvider clock;

    public GenerateCommand(TimeProvider clock)
        : base("generate", "Writes invented statements as CSV, to try the program on or to measure it.")
    {
        this.clock = clock;
        kind.AcceptOnlyFromAmong("regulator", "holding", "holding-peers");
        foreach (var option in new Option[] { kind, enterprises, quarters, sectors, last, seed })
            Options.Add(option);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        var lastEnded = Quarter.Containing(DateOnly.FromDateTime(clock.GetUtcNow().UtcDateTime)) - 1;
        var end = lastEnded;
        if (parsed.GetValue(last) is { } text && !Quarter.TryParse(text, out end))
            return WrongUsage(parsed, $"--last must be a quarter such as 2024Q4, not '{text}'.");
        if (end > lastEnded)
            return WrongUsage(parsed, $"{end} has not ended yet, so its statements would be refused.");

        var usual = parsed.GetValue(kind) switch
        {
            "holding" => Dataset.Holding(end),
            "holding-peers" => Dataset.HoldingPeers(end),
            _ => Dataset.Regulator(end),
        };
        if (usual.Kind != DatasetKind.Regulator && parsed.GetValue(sectors) is not null)
            return WrongUsage(parsed, "--sectors is only for the regulator: the holding's sectors are fixed.");

        var dataset = usual with
        {
            Enterprises = parsed.GetValue(enterprises) ?? usual.Enterprises,
            Quarters = parsed.GetValue(quarters),
            Sectors = parsed.GetValue(sectors) ?? usual.Sectors,
            Seed = parsed.GetValue(seed),
        };
        if (dataset.Fault() is { } fault)
            return WrongUsage(parsed, fault);

        Generator.WriteCsv(dataset, parsed.InvocationConfiguration.Output);
        return ExitCode.Done;
    }

    private static int WrongUsage(ParseResult parsed, string message)
    {
        parsed.InvocationConfiguration.Error.WriteLine(message);
        return ExitCode.WrongUsage;
    }
}

using System.CommandLine;
using System.CommandLine.Parsing;

namespace Monitoring.Benchmarks;

/// <summary>The command line of <see cref="CountryBenchmark"/>.</summary>
internal sealed class CountryCommand : Command
{
    private static readonly string PartNames = string.Join(',', Enum.GetNames<CountryPart>()).ToLowerInvariant();

    private readonly Argument<FileInfo[]> files = new("FILE") { Description = "The statements. Without any, they are generated." };
    private readonly Option<FileInfo> rates = new("--rates") { Description = "Exchange rates, which sizes need." };
    private readonly Option<FileInfo> outcomes = new("--outcomes") { Description = "Failures. Without them, some are invented." };
    private readonly Option<FileInfo> panel = new("--panel") { Description = "Fewer statements, to time assess against." };

    private readonly Option<int> enterprises = new("--enterprises")
    {
        Description = "How many to generate if there is no file, with 4 quarters each.",
        DefaultValueFactory = _ => 300_000,
    };

    private readonly Option<CountryPart[]> only = new("--only")
    {
        Description = "The parts to run, with commas between them.",
        HelpName = PartNames,
        Arity = ArgumentArity.ExactlyOne,
        CustomParser = ParseParts,
    };

    public CountryCommand() : base("country", "A whole country in one tenant, and what another tenant notices of it.")
    {
        Add(files.AcceptExistingOnly());
        Add(rates.AcceptExistingOnly());
        Add(outcomes.AcceptExistingOnly());
        Add(panel.AcceptExistingOnly());
        Add(enterprises);
        Add(only);
    }

    public Task RunAsync(string program, ParseResult parsed)
    {
        var parts = parsed.GetValue(only) is { Length: > 0 } chosen ? chosen : Enum.GetValues<CountryPart>();
        var benchmark = new CountryBenchmark(
            program, parts, parsed.GetValue(rates), parsed.GetValue(outcomes), parsed.GetValue(panel)?.FullName);
        return parsed.GetValue(files) is { Length: > 0 } given
            ? benchmark.RunAsync(Array.ConvertAll(given, file => file.FullName))
            : benchmark.RunGeneratedAsync(parsed.GetValue(enterprises));
    }

    private static CountryPart[] ParseParts(ArgumentResult argument)
    {
        var parts = new List<CountryPart>();
        foreach (var name in argument.Tokens.SelectMany(token => token.Value.Split(',')))
        {
            if (Enum.TryParse<CountryPart>(name, ignoreCase: true, out var part) && Enum.IsDefined(part))
                parts.Add(part);
            else
                argument.AddError($"'{name}' is not one of {PartNames}.");
        }

        return [.. parts];
    }
}

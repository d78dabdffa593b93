using System.CommandLine;
using System.CommandLine.Parsing;
using Monitoring.Import;
using Monitoring.Import.Mappings;

namespace Monitoring.Host.Assess;

/// <summary>The files that a command reads, and the options that supply what they lack.</summary>
internal sealed class ReadingOptions
{
    private readonly Argument<string[]> files = new("FILE")
    {
        Description = "Tables, statutory forms, XBRL reports, SEC company facts; a folder, .zip or .gz of them; - for standard input.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string> flows =
        Text("--flows", "ytd|quarter|year", "The span of the flows, where a file does not give it. year is twelve months to any date.");
    private readonly Option<string> unit =
        Text("--unit", "N", "What an amount of 1 stands for, such as 1000, where a table has no 'unit'.");
    private readonly Option<string> currency = Text("--currency", "CODE", "The currency, where a table names none.");
    private readonly Option<string> enterprise = Text("--enterprise", "CODE", "The enterprise, where a file names none.");
    private readonly Option<string> period = Text("--period", "2024Q1", "The period, where a file names none.");
    private readonly Option<string> sector = Text("--sector", "CODE", "The sector, where a file names none, as SEC files never do.");
    private readonly Option<string> decimalMark =
        Text("--decimal", "point|comma", "The decimal mark, where 1,234 could be read both ways.");
    private readonly Option<string> mapping = Text("--mapping", "FILE", "What your own captions and headings mean: the JSON of the API.");

    /// <summary>Adds the argument and the options to the command.</summary>
    public ReadingOptions(Command command)
    {
        command.Arguments.Add(files);
        foreach (var option in new[] { flows, unit, currency, enterprise, period, sector, decimalMark, mapping })
            command.Options.Add(option);
        command.Validators.Add(Validate);
    }

    public IReadOnlyList<string> Paths(ParseResult parsed) => parsed.GetRequiredValue(files);

    public WrittenOptions Written(ParseResult parsed) => Written(parsed.CommandResult);

    public ReadOptions Parsed(ParseResult parsed) =>
        Written(parsed).TryParse(out var options, out var fault) ? options : throw new InvalidOperationException(fault.Message);

    /// <summary>Reads the file of <c>--mapping</c>, and writes its faults to standard error.</summary>
    /// <returns>Null if it is refused, and the command has failed.</returns>
    public Mapping? LoadMapping(ParseResult parsed) => parsed.GetValue(mapping) is { } path
        ? ConfigurationOptions.Read(path, MappingJson.Read, parsed.InvocationConfiguration.Error)
        : Mapping.Empty;

    private static Option<string> Text(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };

    private WrittenOptions Written(CommandResult result)
    {
        return new(Of(flows), Of(unit), Of(currency), Of(enterprise), Of(period), Of(decimalMark), Of(sector));

        string? Of(Option option) => result.GetResult(option)?.Tokens is [.., var last] ? last.Value : null;
    }

    private void Validate(CommandResult result)
    {
        if (!Written(result).TryParse(out _, out var fault))
            result.AddError($"--{fault.Message}");

        // The parser takes a mistyped option for one more file.
        foreach (var token in result.GetResult(files)?.Tokens ?? [])
        {
            if (token.Value is ['-', _, ..] && !Path.Exists(token.Value))
                result.AddError($"There is no option {token.Value}.");
        }
    }
}

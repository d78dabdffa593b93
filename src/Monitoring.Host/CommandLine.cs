using System.CommandLine;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;

namespace Monitoring.Host;

internal static class CommandLine
{
    private static readonly string[] PathOptions = ["--out", "--data-dir", "--outcomes", "--write-benchmark"];

    /// <summary>Runs what was asked for. Wrong usage has its own exit code, and leaves standard output empty.</summary>
    public static async Task<int> Run(this ParseResult parsed, InvocationConfiguration configuration)
    {
        if (parsed.CommandResult.Children.FirstOrDefault(IsEmptyPath) is { } empty)
        {
            await configuration.Error.WriteLineAsync($"{(empty as OptionResult)?.Option.Name ?? "FILE"} is empty. Give a path.");
            return ExitCode.WrongUsage;
        }

        if (parsed.Action is not ParseErrorAction wrong)
            return await parsed.InvokeAsync(configuration);

        wrong.ShowHelp = parsed.Tokens.Count == 0;
        configuration.Output = configuration.Error;
        await parsed.InvokeAsync(configuration);
        if (!wrong.ShowHelp)
            await configuration.Error.WriteLineAsync("Add --help to see the usage.");
        return ExitCode.WrongUsage;
    }

    /// <summary>An unset shell variable leaves an empty path, for which the file system would throw.</summary>
    private static bool IsEmptyPath(SymbolResult given) => given.Tokens.Any(token => token.Value.Length == 0)
        && (given is not OptionResult named || PathOptions.Contains(named.Option.Name));
}

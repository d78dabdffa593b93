using System.CommandLine;
using System.CommandLine.Invocation;

namespace Monitoring.Host;

internal static class CommandLine
{
    /// <summary>Runs what was asked for. Wrong usage has its own exit code, and leaves standard output empty.</summary>
    public static async Task<int> Run(this ParseResult parsed, InvocationConfiguration configuration)
    {
        if (parsed.Action is not ParseErrorAction wrong)
            return await parsed.InvokeAsync(configuration);

        wrong.ShowHelp = parsed.Tokens.Count == 0;
        configuration.Output = configuration.Error;
        await parsed.InvokeAsync(configuration);
        if (!wrong.ShowHelp)
            await configuration.Error.WriteLineAsync("Add --help to see the usage.");
        return ExitCode.WrongUsage;
    }
}

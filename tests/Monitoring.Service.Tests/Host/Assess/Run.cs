using System.CommandLine;
using System.Text;
using Monitoring.Host;
using Monitoring.Host.Assess;
using Monitoring.Host.Importing;
using Monitoring.Host.Reviews;
using Monitoring.Host.Scenarios;

namespace Monitoring.Service.Tests.Host.Assess;

/// <summary>What came of a command line.</summary>
internal sealed record Run(int Code, byte[] Bytes, string Error)
{
    public string Output => Encoding.UTF8.GetString(Bytes);

    public static async Task<Run> OfAsync(params string[] arguments)
    {
        var output = new MemoryStream();
        var text = new StringWriter();
        var error = new StringWriter();
        var root = new RootCommand
        {
            new AssessCommand(TimeProvider.System, () => output),
            new StressCommand(TimeProvider.System, () => output),
            new ReviewCommand(TimeProvider.System, () => output),
            new ImportCommand(),
        };
        var code = await root.Parse(arguments).Run(new() { Output = text, Error = error, ProcessTerminationTimeout = null });
        return new(code, [.. output.ToArray(), .. Encoding.UTF8.GetBytes(text.ToString())], error.ToString());
    }
}

using System.CommandLine;

namespace Monitoring.Host.Remote;

internal sealed class RebuildCommand()
    : RemoteCommand("rebuild", "Computes every score and alert again from the events.", "The operator's key")
{
    protected override async Task<int> RunAsync(ParseResult parsed, PlatformClient platform, CancellationToken cancellation)
    {
        await parsed.InvocationConfiguration.Error.WriteLineAsync("Rebuilding. Until it is done, reads of scores answer 503.");
        using var done = await platform.OpenAsync(HttpMethod.Post, "rebuilds?wait=true", null, cancellation);
        return Stop(parsed, ExitCode.Done, "Rebuilt.");
    }
}

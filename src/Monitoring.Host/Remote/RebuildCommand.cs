using System.CommandLine;
using System.Net;

namespace Monitoring.Host.Remote;

internal sealed class RebuildCommand()
    : RemoteCommand("rebuild", "Computes every score and alert again from the events.", "The operator's key")
{
    protected override async Task<int> RunAsync(ParseResult parsed, PlatformClient platform, CancellationToken cancellation)
    {
        await parsed.InvocationConfiguration.Error.WriteLineAsync(
            "Asking for a rebuild. Once begun it goes on without this command, and until it is done reads of scores answer 503.");
        using var done = await platform.OpenAsync(HttpMethod.Post, "rebuilds?wait=true", null, cancellation);
        return done.StatusCode == HttpStatusCode.NoContent
            ? Stop(parsed, ExitCode.Done, "Rebuilt.")
            : Stop(parsed, ExitCode.Failed, "The answer is not the platform's. Check --url.");
    }
}

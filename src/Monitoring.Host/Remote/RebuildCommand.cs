using System.CommandLine;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Host.Remote;

internal sealed class RebuildCommand()
    : RemoteCommand("rebuild", "Computes every score and alert again from the events.", "The operator's key")
{
    protected override async Task<int> RunAsync(ParseResult parsed, PlatformClient platform, CancellationToken cancellation)
    {
        // A rebuild answers with an empty body, as any other server might. So first ask for something that only the platform has.
        var tenants = await platform.SendAsync<Page<Tenant>>(HttpMethod.Get, "tenants?limit=1", null, cancellation);
        if (tenants.Items is null)
            return Stop(parsed, ExitCode.Failed, "The answer is not the platform's. Check --url.");

        await parsed.InvocationConfiguration.Error.WriteLineAsync(
            "Rebuilding. It goes on without this command, and until it is done reads of scores answer 503.");
        using var done = await platform.OpenAsync(HttpMethod.Post, "rebuilds?wait=true", null, cancellation);
        return Stop(parsed, ExitCode.Done, "Rebuilt.");
    }
}

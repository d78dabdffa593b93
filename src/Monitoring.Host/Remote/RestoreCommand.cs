using System.CommandLine;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Host.Remote;

internal sealed class RestoreCommand : RemoteCommand
{
    private readonly Argument<string> file = new("FILE") { Description = "What 'backup' wrote." };
    private readonly Option<string?> tenant = new("--tenant") { Description = "The new tenant's id. Default: the one in the backup." };

    public RestoreCommand() : base("restore", "Makes a new tenant from a backup, and prints its first admin key.", "The operator's key")
    {
        Arguments.Add(file);
        Options.Add(tenant);
    }

    protected override async Task<int> RunAsync(ParseResult parsed, PlatformClient platform, CancellationToken cancellation)
    {
        using var backup = new StreamContent(File.OpenRead(parsed.GetRequiredValue(file)));
        var query = parsed.GetValue(tenant) is { } id ? QueryString.Create("id", id) : QueryString.Empty;
        var restored = await platform.SendAsync<TenantKey>(HttpMethod.Post, $"restores{query}", backup, cancellation);
        await parsed.InvocationConfiguration.Error.WriteLineAsync($"Restored the tenant {restored.Id}. Its admin key, shown this once:");
        await parsed.InvocationConfiguration.Output.WriteLineAsync(restored.ApiKey);
        return ExitCode.Done;
    }
}

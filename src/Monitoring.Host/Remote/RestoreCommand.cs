using System.CommandLine;
using Monitoring.Platform.Operations.Backups.Complete;

namespace Monitoring.Host.Remote;

internal sealed class RestoreCommand : RemoteCommand
{
    private readonly Argument<string> file = new("FILE") { Description = "What 'backup' wrote." };
    private readonly Option<string?> tenant = new("--tenant") { Description = "The new tenant's id. Default: the one in the backup." };
    private readonly PassphraseOption passphrase = new();

    private readonly Option<bool> quiet = new("--quiet-subscriptions")
    {
        Description = "Turn a complete backup's subscriptions off, for a copy of a tenant that still runs elsewhere.",
    };

    public RestoreCommand() : base("restore", "Makes a new tenant from a backup, and prints its first admin key.", "The operator's key")
    {
        Arguments.Add(file);
        Options.Add(tenant);
        Options.Add(passphrase);
        Options.Add(quiet);
    }

    protected override async Task<int> RunAsync(ParseResult parsed, PlatformClient platform, CancellationToken cancellation)
    {
        var source = File.OpenRead(parsed.GetRequiredValue(file));
        var isComplete = source.CanSeek ? BackupEncryption.IsEncrypted(source) : parsed.GetValue(passphrase) is not null;
        using var backup = new StreamContent(source);
        if (isComplete && !passphrase.TryAddTo(backup, parsed))
            return Stop(parsed, ExitCode.WrongUsage, PassphraseOption.Missing);

        var query = parsed.GetValue(tenant) is { } id ? QueryString.Create("id", id) : QueryString.Empty;
        if (isComplete && parsed.GetValue(quiet))
            query = query.Add("quiet", "true");
        var route = isComplete ? "complete-restores" : "restores";
        var restored = await platform.SendAsync<RestoredTenant>(HttpMethod.Post, $"{route}{query}", backup, cancellation);
        foreach (var note in isComplete ? restored.Notes : [])
            await parsed.InvocationConfiguration.Error.WriteLineAsync(note);
        await parsed.InvocationConfiguration.Error.WriteLineAsync($"Restored the tenant {restored.Id}. Its admin key, shown this once:");
        await parsed.InvocationConfiguration.Output.WriteLineAsync(restored.ApiKey);
        return ExitCode.Done;
    }
}

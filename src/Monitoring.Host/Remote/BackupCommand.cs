using System.CommandLine;
using Monitoring.Host.Database;

namespace Monitoring.Host.Remote;

internal sealed class BackupCommand : RemoteCommand
{
    private readonly Option<string> output = new("--out") { Description = "The file to write.", Required = true };

    private readonly Option<bool> complete = new("--complete")
    {
        Description = "Also save keys, people, subscriptions and the record of imports, under a passphrase.",
    };

    private readonly Option<string?> tenant = new("--tenant") { Description = "With --complete: the tenant's id." };
    private readonly PassphraseOption passphrase = new();

    public BackupCommand() : base(
        "backup", "Saves a tenant to a file, while the platform runs.", "An admin key of the tenant (with --complete, the operator's key)")
    {
        Options.Add(output);
        Options.Add(complete);
        Options.Add(tenant);
        Options.Add(passphrase);
    }

    protected override async Task<int> RunAsync(ParseResult parsed, PlatformClient platform, CancellationToken cancellation)
    {
        var id = parsed.GetValue(tenant);
        if (!parsed.GetValue(complete))
        {
            if (id is not null || parsed.GetValue(passphrase) is not null)
                return Stop(parsed, ExitCode.WrongUsage, "--tenant and --passphrase-file are only for a backup with --complete.");
            using var plain = await platform.OpenAsync(HttpMethod.Get, "backup", null, cancellation);
            return await SaveAsync(parsed, plain, "application/gzip", cancellation);
        }

        if (string.IsNullOrEmpty(id))
            return Stop(parsed, ExitCode.WrongUsage, "--complete needs --tenant, since the operator's key belongs to no tenant.");
        using var request = new ByteArrayContent([]);
        if (!passphrase.TryAddTo(request, parsed))
            return Stop(parsed, ExitCode.WrongUsage, PassphraseOption.Missing);
        var route = $"tenants/{Uri.EscapeDataString(id)}/complete-backup";
        using var response = await platform.OpenAsync(HttpMethod.Post, route, request, cancellation);
        return await SaveAsync(parsed, response, "application/octet-stream", cancellation);
    }

    private async Task<int> SaveAsync(ParseResult parsed, HttpResponseMessage response, string mediaType, CancellationToken cancellation)
    {
        if (response.Content.Headers.ContentType?.MediaType != mediaType)
            return Stop(parsed, ExitCode.Failed, "The answer is no backup. Check --url.");

        // The file is written under another name and then moved, so that a failure never destroys an earlier backup.
        var path = Path.GetFullPath(parsed.GetRequiredValue(output));
        var draft = $"{path}.{Guid.NewGuid():N}.part";
        try
        {
            await using (var file = DataDirectory.CreatePrivate(draft))
            {
                await response.Content.CopyToAsync(file, cancellation);
                file.Flush(flushToDisk: true);
            }

            File.Move(draft, path, overwrite: true);
        }
        catch (Exception fault) when (IsFault(fault))
        {
            if (File.Exists(draft))
                File.Delete(draft);
            var cause = CauseOf(fault).Replace(draft, path, StringComparison.Ordinal);
            return Stop(parsed, ExitCode.Failed, $"No backup was saved. {cause}");
        }

        return Stop(parsed, ExitCode.Done, FormattableString.Invariant($"Saved {new FileInfo(path).Length:N0} bytes to {path}."));
    }
}

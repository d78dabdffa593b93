using System.CommandLine;
using Monitoring.Host.Database;

namespace Monitoring.Host.Remote;

internal sealed class BackupCommand : RemoteCommand
{
    private readonly Option<string> output = new("--out") { Description = "The file to write.", Required = true };

    public BackupCommand() : base("backup", "Saves a tenant's events to a file, while the platform runs.", "An admin key of the tenant") =>
        Options.Add(output);

    protected override async Task<int> RunAsync(ParseResult parsed, PlatformClient platform, CancellationToken cancellation)
    {
        // The file is written under another name and then moved, so that a failure never destroys an earlier backup.
        var path = Path.GetFullPath(parsed.GetRequiredValue(output));
        var draft = $"{path}.{Guid.NewGuid():N}.part";

        using var response = await platform.OpenAsync(HttpMethod.Get, "backup", null, cancellation);
        if (response.Content.Headers.ContentType?.MediaType != "application/gzip")
            return Stop(parsed, ExitCode.Failed, "The answer is no backup. Check --url.");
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

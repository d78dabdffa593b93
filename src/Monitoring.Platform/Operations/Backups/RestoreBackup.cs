using Marten;
using Microsoft.AspNetCore.Http.Features;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Operations.Backups.Complete;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Operations.Backups;

/// <summary>Takes in a plain backup.</summary>
internal static class RestoreBackup
{
    /// <param name="id">The new tenant's; by default, the one in the backup.</param>
    public static async Task<Answer<TenantKey>> HandleAsync(
        HttpContext http, Requires<Can.Operate> access, IDocumentStore store, TenantRestorer restorer,
        CancellationToken cancellation, string? id = null)
    {
        access.Check();
        await using var file = await ReceiveAsync(http, cancellation);
        if (BackupEncryption.IsEncrypted(file))
        {
            return Failure.Invalid(
                BackupFile.Field, "backup-is-complete",
                "This is a complete backup, which needs its passphrase. Send it to POST /complete-restores.");
        }

        var restored = await restorer.RestoreAsync(new BackupReader(file, store), id, quiet: false, cancellation);
        if (restored.Failed)
            return restored.Failure;
        return new TenantKey(restored.Value.Id, restored.Value.ApiKey);
    }

    /// <summary>A backup is read more than once, to check it and then to store it, so it goes to a temporary file.</summary>
    public static async Task<FileStream> ReceiveAsync(HttpContext http, CancellationToken cancellation)
    {
        if (http.Features.Get<IHttpMaxRequestBodySizeFeature>() is { IsReadOnly: false } limit)
            limit.MaxRequestBodySize = null;
        var file = TemporaryFile();
        try
        {
            await http.Request.Body.CopyToAsync(file, cancellation);
            return file;
        }
        catch
        {
            await file.DisposeAsync();
            throw;
        }
    }

    /// <summary>Only its owner can read it. Where the system allows, it has no name, so that not even a crash leaves it behind.</summary>
    public static FileStream TemporaryFile()
    {
        var isNameNeeded = OperatingSystem.IsWindows();
        var options = isNameNeeded ? FileOptions.DeleteOnClose : FileOptions.None;
        var file = new FileStream(Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, 1 << 16, options);
        if (!isNameNeeded)
            File.Delete(file.Name);
        return file;
    }
}

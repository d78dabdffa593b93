using Marten;
using Microsoft.AspNetCore.Mvc;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;

namespace Monitoring.Platform.Operations.Backups.Complete;

/// <param name="ApiKey">A new admin's key, shown this once.</param>
/// <param name="Notes">What was left out or changed, and why.</param>
public sealed record RestoredTenant(string Id, string ApiKey, IReadOnlyList<string> Notes);

internal static class RestoreCompleteBackup
{
    /// <param name="id">The new tenant's; by default, the one in the backup.</param>
    /// <param name="quiet">Turn every subscription off, for a copy of a tenant that still runs elsewhere.</param>
    public static async Task<Answer<RestoredTenant>> HandleAsync(
        HttpContext http, Requires<Can.Operate> access, IDocumentStore store, TenantRestorer restorer, CancellationToken cancellation,
        [FromHeader(Name = Passphrase.Header)] string? passphrase = null, string? id = null, bool quiet = false)
    {
        access.Check();
        if (Passphrase.Fault(passphrase) is { } fault)
            return fault;

        await using var decrypted = RestoreBackup.TemporaryFile();
        await using (var encrypted = await RestoreBackup.ReceiveAsync(http, cancellation))
        {
            if (await BackupEncryption.DecryptAsync(encrypted, decrypted, passphrase!, cancellation) is { } unreadable)
                return unreadable;
        }

        return await restorer.RestoreAsync(new BackupReader(decrypted, store, isComplete: true), id, quiet, cancellation);
    }
}

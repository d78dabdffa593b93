using System.IO.Pipelines;
using Marten;
using Microsoft.AspNetCore.Mvc;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Operations.Backups.Complete;

/// <summary>
/// A tenant's events and all that goes with them, encrypted. Only the operator may take it, because the hash of a person's password is
/// a way into that person's other tenants too.
/// </summary>
internal static class WriteCompleteBackup
{
    public static async Task<IResult> HandleAsync(
        string id, Requires<Can.Operate> access, IDocumentStore store, CancellationToken cancellation,
        [FromHeader(Name = Passphrase.Header)] string? passphrase = null)
    {
        access.Check();
        if (Passphrase.Fault(passphrase) is { } fault)
            return fault;
        if (!await TenantDirectory.IsListedAsync(store, id, cancellation))
            return TenantDirectory.NoSuchTenant;
        if (!await TenantDirectory.HasEventsAsync(store, id, cancellation))
            throw PlacementCheck.Refusal;
        return TypedResults.Stream(
            body => WriteAsync(store, id, passphrase!, body, cancellation),
            contentType: "application/octet-stream",
            fileDownloadName: $"{id}.backup");
    }

    private static async Task WriteAsync(
        IDocumentStore store, string tenant, string passphrase, Stream body, CancellationToken cancellation)
    {
        var pipe = new Pipe();
        await Task.WhenAll(FillAsync(), EncryptAsync());

        async Task FillAsync()
        {
            try
            {
                await WriteBackup.WriteAsync(store, tenant, CarriedTable.All, pipe.Writer.AsStream(leaveOpen: true), cancellation);
                await pipe.Writer.CompleteAsync();
            }
            catch (Exception error)
            {
                // The error is thrown again in the encryption, so that half a backup never gets a last chunk.
                await pipe.Writer.CompleteAsync(error);
            }
        }

        async Task EncryptAsync()
        {
            await using var plain = pipe.Reader.AsStream();
            await BackupEncryption.EncryptAsync(plain, body, passphrase, cancellation);
        }
    }
}

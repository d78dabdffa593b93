using Marten;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Files;
using Monitoring.Platform.Core.Jobs;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Filings.Imports;

public sealed class StartImport(IDocumentStore store, Outbox outbox, IScoringProgress progress, TimeProvider clock)
{
    private const int MaxFiles = 10_000;

    /// <summary>Once this has answered, the import finishes whatever happens to the process.</summary>
    public async Task<Answer<ImportView>> HandleAsync(
        IAsyncEnumerable<IncomingFile> files, ImportRequest request, Requires<Can.File> access, bool wait,
        CancellationToken cancellation)
    {
        var caller = access.Check();
        var options = request.OptionsFor(caller);
        if (options.Failed)
            return options.Failure;

        var id = Guid.CreateVersion7();
        var (session, bus) = outbox.Open(caller.Tenant);
        await using (session)
        {
            var birth = await TenantDirectory.FirstEventAsync(session, caller.Tenant, cancellation);
            var stored = await StoreAsync(session, id, files, cancellation);

            // An upload can take long enough for its tenant to be deleted, and for another to get the id.
            await using var turn = await TenantDirectory.LockAsync(store, caller.Tenant, cancellation);
            if (birth == 0 || birth != await TenantDirectory.FirstEventAsync(session, caller.Tenant, cancellation))
            {
                await DiscardAsync(session, id);
                throw TenantDirectory.Deleted;
            }

            session.Insert(new ImportJob(id, caller, stored, options.Value, request.Peer, clock.GetUtcNow()) { DryRun = request.DryRun });
            await bus.PublishAsync(new RunImports(caller.Tenant));
            await session.SaveChangesAsync(cancellation);
        }

        return await ImportQueries.GetAsync(id, caller, store, progress, cancellation, wait);
    }

    /// <param name="name">What problems should call a file sent raw.</param>
    /// <param name="wait">Answer only when scores reflect it.</param>
    internal static async Task<Answer<ImportView>> FromRequestAsync(
        HttpRequest http, [AsParameters] ImportRequest request, Requires<Can.File> access, StartImport start,
        CancellationToken cancellation, string? name = null, bool wait = false)
    {
        var answer = await start.HandleAsync(RequestFiles.ReadAsync(http, name, cancellation), request, access, wait, cancellation);
        if (!answer.Failed)
            http.HttpContext.Response.Headers.Location = $"/api/v1/imports/{answer.Value.Id}";
        return answer;
    }

    private static async Task<List<UploadedFile>> StoreAsync(
        IDocumentSession session, Guid id, IAsyncEnumerable<IncomingFile> files, CancellationToken cancellation)
    {
        var (writer, stored) = (new Uploads.Writer(session, id), new List<UploadedFile>());
        try
        {
            await foreach (var file in files)
            {
                if (stored.Count == MaxFiles)
                    throw new BadHttpRequestException($"An upload may have {MaxFiles} files at most. Send a .zip of them.");
                var name = Labels.Tidy(file.Name) ?? "upload";
                stored.Add(await writer.AddAsync(string.Concat(name.EnumerateRunes().TakeLast(200)), file.Content, cancellation));
            }

            return stored.Exists(file => file.Bytes > 0)
                ? stored
                : throw new BadHttpRequestException("The request holds no file, or only empty ones.");
        }
        catch (Exception error) when (error is IOException or InvalidDataException or OperationCanceledException)
        {
            await DiscardAsync(session, id);
            if (error is BadHttpRequestException or OperationCanceledException)
                throw;
            throw new BadHttpRequestException("The upload is cut short or malformed. Nothing was imported.", error);
        }
    }

    private static Task DiscardAsync(IDocumentSession session, Guid id)
    {
        Uploads.Delete(session, id);
        return session.SaveChangesAsync(CancellationToken.None);
    }
}

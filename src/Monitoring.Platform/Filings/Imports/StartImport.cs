using Marten;
using Monitoring.Import.Mappings;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Files;
using Monitoring.Platform.Core.Jobs;
using Monitoring.Platform.Filings.Mappings;

namespace Monitoring.Platform.Filings.Imports;

/// <summary>Takes an upload, and queues its import. <see cref="RunImportsHandler"/> does the work.</summary>
public sealed class StartImport(IDocumentStore store, Outbox outbox, IScoringProgress progress, TimeProvider clock)
{
    /// <summary>A file in this part of an upload is a mapping, which adds to the stored one for this import only.</summary>
    public const string MappingPart = "mapping";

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
            var stored = await StoredMappings.LoadAsync(session, asOf: null, cancellation);
            var (uploaded, given) = await StoreFilesAsync(session, id, files, cancellation);

            // The job keeps the mapping, so that an import which is resumed reads its files as it first did.
            var mapping = stored.ForImportsOf(caller).With(given);
            var reading = options.Value with { Mapping = mapping.IsEmpty ? null : mapping, Preview = request.DryRun };

            // The job and the message that starts it commit together. The tenant's scope refuses both if it was deleted meanwhile.
            var job = new ImportJob(id, caller, uploaded, reading, request.Peer, clock.GetUtcNow())
            {
                DryRun = request.DryRun,
                RecordsRepeats = true,
            };
            session.Insert(job);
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
        var files = RequestFiles.ReadAsync(http, name, cancellation);
        var answer = await start.HandleAsync(files, request, access, wait, cancellation);
        if (!answer.Failed)
            http.HttpContext.Response.Headers.Location = $"/api/v1/imports/{answer.Value.Id}";
        return answer;
    }

    /// <summary>Stores all the files, or leaves none of them behind.</summary>
    private static async Task<(List<UploadedFile> Files, Mapping Mapping)> StoreFilesAsync(
        IDocumentSession session, Guid id, IAsyncEnumerable<IncomingFile> files, CancellationToken cancellation)
    {
        try
        {
            return await WriteFilesAsync(new UploadWriter(session, id), files, cancellation);
        }
        catch (Exception error) when (error is FailureException or BadHttpRequestException or OperationCanceledException)
        {
            await DiscardFilesAsync(session, id);
            throw;
        }
        catch (Exception error) when (error is IOException or InvalidDataException)
        {
            await DiscardFilesAsync(session, id);
            throw new FailureException(
                Failure.BadRequest("import-upload-cut-short", "The upload is cut short or malformed. Nothing was imported."));
        }
    }

    private static async Task<(List<UploadedFile> Files, Mapping Mapping)> WriteFilesAsync(
        UploadWriter writer, IAsyncEnumerable<IncomingFile> files, CancellationToken cancellation)
    {
        var uploaded = new List<UploadedFile>();
        var mapping = Mapping.Empty;
        await foreach (var file in files)
        {
            if (file.Part == MappingPart)
            {
                mapping = await WithFileAsync(mapping, file, cancellation);
                continue;
            }

            if (uploaded.Count == MaxFiles)
            {
                throw new FailureException(
                    Failure.BadRequest("upload-too-many-files", $"An upload may have {MaxFiles} files at most. Send a .zip of them."));
            }
            uploaded.Add(await writer.AddAsync(file.TidyName, file.Content, cancellation));
        }

        if (!uploaded.Exists(file => file.Bytes > 0))
            throw new FailureException(Failure.BadRequest("upload-empty", "The request holds no file, or only empty ones."));
        return (uploaded, mapping);
    }

    private static async Task<Mapping> WithFileAsync(Mapping mapping, IncomingFile file, CancellationToken cancellation)
    {
        var read = await MappingCommands.ReadAsync(file, cancellation);
        if (read.Failed)
            throw new FailureException(read.Failure);

        var both = MappingJson.Check(mapping.With(read.Value));
        return both.Value ?? throw new FailureException(Failure.Invalid(both.Findings));
    }

    /// <summary>This takes no token, because the request may have been cancelled already.</summary>
    private static Task DiscardFilesAsync(IDocumentSession session, Guid id)
    {
        Uploads.Delete(session, id);
        return session.SaveChangesAsync(CancellationToken.None);
    }
}

using Marten;
using Monitoring.Analysis.Warning;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Files;
using Monitoring.Platform.Filings;
using Monitoring.Platform.Scoring.Configuration;
using Monitoring.Platform.Scoring.Projection;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Tuning.Models;

public static class ModelCommands
{
    public const int MaxBytes = 5_000_000;

    /// <summary>Puts a file from <c>monitoring fit</c> in force. The one that already is changes nothing.</summary>
    /// <param name="wait">Answer only when scores reflect it.</param>
    public static async Task<Answer<ModelView>> UploadAsync(
        IAsyncEnumerable<IncomingFile> files, Requires<Can.Administer> access, IDocumentStore store,
        ProjectionProgress progress, CancellationToken cancellation, bool wait = false)
    {
        var caller = access.Check();
        var upload = await SmallFiles.ReadAsync(files, MaxBytes, cancellation);
        if (upload.Failed)
            return upload.Failure;
        if (upload.Value is not [var file])
            return Failure.Invalid("file", "model-several-files", "Send one model file at a time.");
        var read = ModelJson.Read(file.Bytes);
        if (read.IsRefused)
            return Failure.Invalid(read.Findings);

        var adoption = new ModelAdopted(ModelJson.Write(read.Value), Fit: null) { By = caller.Author };
        var view = await AdoptAsync(adoption, caller.Tenant, store, cancellation);
        await progress.WaitIfAsync(wait, caller.Tenant, cancellation);
        return view;
    }

    /// <param name="wait">Answer only when scores reflect it.</param>
    public static async Task<Answer<Done>> RemoveAsync(
        Requires<Can.Administer> access, IDocumentStore store, ProjectionProgress progress,
        CancellationToken cancellation, bool wait = false)
    {
        var caller = access.Check();
        await using (var writer = await TenantWriter.BeginAsync(store, caller.Tenant, cancellation))
        {
            if (ModelAdopted.InForce(writer.Events) is null)
                return ModelQueries.NoModel;
            await writer.CommitAsync(new ModelRemoved { By = caller.Author }, cancellation);
        }

        await progress.WaitIfAsync(wait, caller.Tenant, cancellation);
        return Done.Value;
    }

    /// <param name="wait">Answer only when scores reflect it.</param>
    internal static Task<Answer<ModelView>> FromRequestAsync(
        HttpRequest http, Requires<Can.Administer> access, IDocumentStore store, ProjectionProgress progress,
        CancellationToken cancellation, bool wait = false) =>
        UploadAsync(RequestFiles.ReadAsync(http, null, cancellation), access, store, progress, cancellation, wait);

    /// <param name="onlyOnce">
    /// Set by a fit, which may run again after a crash. It must not bring back a model that someone has since replaced or removed.
    /// </param>
    internal static async Task<ModelView> AdoptAsync(
        ModelAdopted adoption, string tenant, IDocumentStore store, CancellationToken cancellation, bool onlyOnce = false)
    {
        await using var writer = await TenantWriter.BeginAsync(store, tenant, cancellation);
        var earlier = writer.Events.LastOrDefault(recorded => recorded.Data is ModelAdopted same && same.Model == adoption.Model);
        if (earlier?.Data is ModelAdopted earlierAdoption)
        {
            var isInForce = earlier == ModelAdopted.InForce(writer.Events);
            var isRepeat = onlyOnce && earlierAdoption.Fit == adoption.Fit;
            if (isInForce || isRepeat)
                return ModelView.Of(earlier);
        }

        await writer.CommitAsync(adoption, cancellation);
        return ModelView.Of(writer.Events[^1]);
    }
}

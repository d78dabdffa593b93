using System.Text;
using System.Text.Json.Serialization;
using JasperFx.Events;
using Marten;
using Microsoft.AspNetCore.Mvc;
using Monitoring.Analysis.Warning;
using Monitoring.Platform.Alerting.Rules;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Files;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings;
using Monitoring.Platform.Scoring.Configuration;
using Monitoring.Platform.Scoring.Projection;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Tuning.Fitting;

public sealed record ModelRule(string Id, string Name);

/// <summary>The tenant's <c>early_warning</c> model, without its curves and trees.</summary>
/// <param name="Fit">The job that made it; null if it was uploaded.</param>
/// <param name="BaseRate">The model's own, which policy can override; null if it has only its sample's.</param>
public sealed record ModelView(DateTimeOffset AdoptedAt, Author By, Guid? Fit, double? BaseRate, int Inputs, FitReport Report)
{
    /// <summary>When asked for as it is today: the rules that removing it would leave idle.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<ModelRule>? Rules { get; init; }

    internal static ModelView Of(IEvent recorded)
    {
        var adopted = (ModelAdopted)recorded.Data;
        var model = ModelJson.ReadStored(adopted.Model);
        return new(AsOf.Of(recorded).Time, adopted.By, adopted.Fit, model.BaseRate, model.Inputs.Count, model.Fit);
    }
}

public static class Models
{
    public const int MaxBytes = 5_000_000;

    private static readonly Failure NoModel = Failure.NotFound("There is no model. Fit one, or upload one.");

    /// <param name="asOf">The model that was in force at this instant.</param>
    public static async Task<Answer<ModelView>> GetAsync(
        Requires<Can.ReadPeers> access, IDocumentStore store, CancellationToken cancellation,
        [FromQuery(Name = "as_of")] AsOf? asOf = null)
    {
        var caller = access.Check();
        if (await InForceAsync(caller, store, asOf, cancellation) is not { } recorded)
            return NoModel;
        var rules =
            from kept in (await AlertSettings.LoadAsync(store, caller.Tenant, cancellation)).Rules
            let condition = kept.Rule.Condition
            where kept.Rule.Enabled && (condition.Methods ?? [condition.Method!]).Contains("early_warning")
            select new ModelRule(kept.Rule.Id, kept.Rule.Name);
        return ModelView.Of(recorded) with { Rules = asOf is null ? [.. rules] : null };
    }

    /// <summary>The file that <c>--model</c> takes.</summary>
    /// <param name="asOf">The model that was in force at this instant.</param>
    public static async Task<Results<FileContentHttpResult, Failure>> DownloadAsync(
        Requires<Can.Analyse> access, IDocumentStore store, CancellationToken cancellation,
        [FromQuery(Name = "as_of")] AsOf? asOf = null)
    {
        var caller = access.Check();
        return (await InForceAsync(caller, store, asOf, cancellation))?.Data is ModelAdopted adopted
            ? TypedResults.File(Encoding.UTF8.GetBytes(adopted.Model), "application/json", "model.json")
            : NoModel;
    }

    /// <summary>Puts a file from <c>monitoring fit</c> in force. The one that already is changes nothing.</summary>
    /// <param name="wait">Answer only when scores reflect it.</param>
    public static async Task<Answer<ModelView>> UploadAsync(
        IAsyncEnumerable<IncomingFile> files, Requires<Can.Administer> access, IDocumentStore store,
        ProjectionProgress progress, CancellationToken cancellation, bool wait = false)
    {
        var caller = access.Check();
        var given = await SmallFiles.ReadAsync(files, MaxBytes, cancellation);
        if (given.Value is not [var file])
            return given.Failure ?? Failure.Invalid("file", "Send one model file at a time.");
        var read = ModelJson.Read(file.Bytes);
        if (read.IsRefused)
            return Failure.Invalid(read.Findings);

        var adopted = await AdoptAsync(new(ModelJson.Write(read.Value), null) { By = caller.Author }, caller.Tenant, store, cancellation);
        await progress.WaitIfAsync(wait, caller.Tenant, cancellation);
        return adopted;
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
                return NoModel;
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

    /// <param name="onlyOnce">For a job, which may run again after someone has replaced or removed its model.</param>
    internal static async Task<ModelView> AdoptAsync(
        ModelAdopted adoption, string tenant, IDocumentStore store, CancellationToken cancellation, bool onlyOnce = false)
    {
        await using var writer = await TenantWriter.BeginAsync(store, tenant, cancellation);
        var earlier = writer.Events.LastOrDefault(recorded => recorded.Data is ModelAdopted same && same.Model == adoption.Model);
        var isRepeat = onlyOnce && (earlier?.Data as ModelAdopted)?.Fit == adoption.Fit;
        if (earlier is not null && (isRepeat || earlier == ModelAdopted.InForce(writer.Events)))
            return ModelView.Of(earlier);
        await writer.CommitAsync(adoption, cancellation);
        return ModelView.Of(writer.Events[^1]);
    }

    private static async Task<IEvent?> InForceAsync(Caller caller, IDocumentStore store, AsOf? asOf, CancellationToken cancellation)
    {
        await using var session = store.QuerySession(caller.Tenant);
        var events = await session.Events.FetchStreamAsync(TenantEvent.Stream, token: cancellation);
        return ModelAdopted.InForce(asOf?.Known(events) ?? events);
    }
}

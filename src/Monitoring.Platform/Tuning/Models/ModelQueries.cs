using System.Text;
using JasperFx.Events;
using Marten;
using Microsoft.AspNetCore.Mvc;
using Monitoring.Platform.Alerting.Rules;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Scoring.Configuration;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Tuning.Models;

public static class ModelQueries
{
    internal static readonly Failure NoModel = Failure.NotFound("model-not-found", "There is no model. Fit one, or upload one.");

    /// <param name="asOf">The model that was in force at this instant.</param>
    public static async Task<Answer<ModelView>> GetAsync(
        Requires<Can.ReadPeers> access, IDocumentStore store, CancellationToken cancellation,
        [FromQuery(Name = "as_of")] AsOf? asOf = null)
    {
        var caller = access.Check();
        if (await InForceAsync(caller, store, asOf, cancellation) is not { } adoption)
            return NoModel;

        var view = ModelView.Of(adoption);
        if (asOf is not null)
            return view;

        var alertSettings = await AlertSettings.LoadAsync(store, caller.Tenant, cancellation);
        var rules =
            from saved in alertSettings.Rules
            where saved.Rule.Enabled && UsesModel(saved.Rule)
            select new ModelRule(saved.Rule.Id, saved.Rule.Name);
        return view with { Rules = [.. rules] };
    }

    /// <summary>The file that <c>--model</c> takes.</summary>
    /// <param name="asOf">The model that was in force at this instant.</param>
    public static async Task<Results<FileContentHttpResult, Failure>> DownloadAsync(
        Requires<Can.Analyse> access, IDocumentStore store, CancellationToken cancellation,
        [FromQuery(Name = "as_of")] AsOf? asOf = null)
    {
        var caller = access.Check();
        var adoption = await InForceAsync(caller, store, asOf, cancellation);
        if (adoption?.Data is not ModelAdopted adopted)
            return NoModel;
        return TypedResults.File(Encoding.UTF8.GetBytes(adopted.Model), "application/json", "model.json");
    }

    private static bool UsesModel(Rule rule)
    {
        var methods = rule.Condition.Methods ?? [rule.Condition.Method!];
        return methods.Contains("early_warning");
    }

    private static async Task<IEvent?> InForceAsync(
        Caller caller, IDocumentStore store, AsOf? asOf, CancellationToken cancellation)
    {
        await using var session = store.QuerySession(caller.Tenant);
        var events = await session.Events.FetchStreamAsync(TenantEvent.Stream, token: cancellation);
        return ModelAdopted.InForce(asOf?.Known(events) ?? events);
    }
}

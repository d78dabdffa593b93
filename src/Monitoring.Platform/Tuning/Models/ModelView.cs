using System.Text.Json.Serialization;
using JasperFx.Events;
using Monitoring.Analysis.Warning;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Scoring.Configuration;

namespace Monitoring.Platform.Tuning.Models;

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

using System.Text.Json.Serialization;
using Monitoring.Analysis.Backtests;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Warning;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Tuning.Fitting;

/// <param name="Adopted">Whether the job itself put the model in force.</param>
/// <param name="Reason">Why there is no model, or why it was not put in force.</param>
public sealed record FitView(
    Guid Id, FitStatus Status, Author By, StartFit Request, DateTimeOffset ReceivedAt, DateTimeOffset? FinishedAt,
    ObservationCounts? Observations, FitReport? Report, bool Adopted, string? Reason)
{
    /// <inheritdoc cref="FitJob.ReasonMessage"/>
    [JsonIgnore]
    public UserMessage? ReasonMessage { get; init; }

    internal static FitView Of(FitJob job)
    {
        var report = job.Model is null ? null : ModelJson.ReadStored(job.Model).Fit;
        return new FitView(
            job.Id, job.Status, job.By, job.Request, job.ReceivedAt, job.FinishedAt, job.Observations, report, job.Adopted, job.Reason)
        {
            ReasonMessage = job.ReasonMessage,
        };
    }
}

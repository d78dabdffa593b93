using Monitoring.Analysis.Backtests;
using Monitoring.Analysis.Warning;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Tuning.Fitting;

public enum FitStatus
{
    Queued,
    Running,
    Done,

    /// <summary>The data cannot give a model.</summary>
    Refused,

    /// <summary>It stopped on a fault of ours.</summary>
    Failed,
}

/// <summary>A fit and how far it has got.</summary>
public sealed record FitJob(Guid Id, string Tenant, Author By, StartFit Request, DateTimeOffset ReceivedAt)
{
    public FitStatus Status { get; init; }

    /// <summary>How many times fitting began, not counting those that a shutdown or an outage ended.</summary>
    public int Attempts { get; init; }

    public ObservationCounts? Observations { get; init; }

    /// <summary>Its JSON, as text.</summary>
    public string? Model { get; init; }

    public bool Adopted { get; init; }

    public string? Reason { get; init; }

    public DateTimeOffset? FinishedAt { get; init; }
}

/// <param name="Adopted">Whether the job itself put the model in force.</param>
/// <param name="Reason">Why there is no model, or why it was not put in force.</param>
public sealed record FitView(
    Guid Id, FitStatus Status, Author By, StartFit Request, DateTimeOffset ReceivedAt, DateTimeOffset? FinishedAt,
    ObservationCounts? Observations, FitReport? Report, bool Adopted, string? Reason)
{
    internal static FitView Of(FitJob job) => new(
        job.Id, job.Status, job.By, job.Request, job.ReceivedAt, job.FinishedAt, job.Observations,
        job.Model is null ? null : ModelJson.ReadStored(job.Model).Fit, job.Adopted, job.Reason);
}

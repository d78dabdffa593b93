using Monitoring.Analysis.Backtests;
using Monitoring.Analysis.Messages;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Tuning.Fitting;

public enum FitStatus
{
    Queued,
    Running,
    Done,

    /// <summary>The data cannot give a model.</summary>
    Refused,

    /// <summary>It stopped on a fault of ours, or someone cancelled it.</summary>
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

    /// <summary>Why there is no model, or why it was not put in force, in English.</summary>
    public string? Reason { get; init; }

    /// <summary>The reason as a code and arguments. A job that release 0.1.0 stored has only the text.</summary>
    public UserMessage? ReasonMessage { get; init; }

    public DateTimeOffset? FinishedAt { get; init; }

    internal FitJob EndedAs(FitStatus status, UserMessage reason) =>
        this with { Status = status, Reason = reason.Text, ReasonMessage = reason };
}

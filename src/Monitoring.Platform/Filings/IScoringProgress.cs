using Monitoring.Platform.Core.Api;

namespace Monitoring.Platform.Filings;

/// <summary>The sequence numbers of the last event that is stored, and of the last that scores reflect.</summary>
public sealed record ProjectionPosition(long Stored, long Projected)
{
    /// <summary>The number of events that scores do not yet reflect.</summary>
    public long Lag => Math.Max(0, Stored - Projected);

    /// <summary>True if a step threw on this node, and its work is still undone.</summary>
    internal bool HasFailed { get; init; }

    /// <summary>When the last piece of a new edition was committed. Null if none is being built.</summary>
    internal DateTimeOffset? BuiltAt { get; init; }

    internal bool HasMovedFrom(ProjectionPosition earlier) => Projected != earlier.Projected || BuiltAt != earlier.BuiltAt;
}

/// <summary>What Filings needs to hear from Scoring: how far scores have caught up with the events.</summary>
public interface IScoringProgress
{
    /// <summary>The numbers count the events of all the tenants in its database, but only its own can hold it back.</summary>
    Task<ProjectionPosition> PositionAsync(string tenant, CancellationToken cancellation);

    /// <summary>Returns when the projection is past every event that the tenant now has, or has set it aside.</summary>
    /// <exception cref="FailureException">The projection has stopped moving.</exception>
    Task WaitAsync(string tenant, CancellationToken cancellation);

    /// <summary>Returns when the tenant's scores reflect every event that is stored now.</summary>
    /// <exception cref="FailureException">The projection has stopped moving, or has set the tenant aside.</exception>
    Task WaitForScoresAsync(string tenant, CancellationToken cancellation);
}

internal static class ScoringProgressExtensions
{
    /// <summary>Carries out a request's <c>wait</c> parameter.</summary>
    public static Task WaitIfAsync(this IScoringProgress progress, bool wait, string tenant, CancellationToken cancellation) =>
        wait ? progress.WaitForScoresAsync(tenant, cancellation) : Task.CompletedTask;
}

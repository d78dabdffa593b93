using Monitoring.Platform.Core.Api;

namespace Monitoring.Platform.Filings;

/// <summary>The sequence numbers of the last event that is stored, and of the last that scores reflect.</summary>
public sealed record ProjectionPosition(long Stored, long Projected)
{
    /// <summary>The number of events that scores do not yet reflect.</summary>
    public long Lag => Math.Max(0, Stored - Projected);

    /// <summary>True if a batch threw on this node, and no node has got any further since.</summary>
    internal bool HasFailed { get; init; }
}

/// <summary>What Filings needs to hear from Scoring: how far scores have caught up with the events.</summary>
public interface IScoringProgress
{
    /// <summary>The position in the database that the tenant lives in.</summary>
    Task<ProjectionPosition> PositionAsync(string tenant, CancellationToken cancellation);

    /// <summary>Returns when the projection is past every event now in the tenant's database, even if the tenant is set aside.</summary>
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

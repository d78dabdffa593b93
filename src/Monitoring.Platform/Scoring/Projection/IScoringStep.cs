namespace Monitoring.Platform.Scoring.Projection;

internal enum StepResult
{
    /// <summary>The lane has nothing more to do for the tenant.</summary>
    Done,

    /// <summary>There is more, or may be.</summary>
    More,

    /// <summary>The work is too large for a quick step. Nothing was done.</summary>
    TooLarge,

    /// <summary>The tenant's other lane has work to do, and this one may have more.</summary>
    WakeOtherLane,

    /// <summary>This lane can do nothing until the other one has done its work.</summary>
    WaitForOtherLane,

    /// <summary>Another node holds the lane's lock.</summary>
    Locked,
}

/// <summary>Does a limited piece of one lane's work for a tenant, and commits it.</summary>
internal interface IScoringStep
{
    /// <param name="transaction">It holds the lane's lock.</param>
    /// <param name="bulk">The slots of which it holds one, if it may do bulk work. Null in a quick step.</param>
    Task<StepResult> RunAsync(ScoringTransaction transaction, ScoringSlots? bulk, CancellationToken cancellation);
}

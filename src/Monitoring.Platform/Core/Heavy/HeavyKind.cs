namespace Monitoring.Platform.Core.Heavy;

/// <summary>What a heavy request asks for. It only names the request to people; <see cref="Effort"/> decides where it waits.</summary>
public enum HeavyKind
{
    Backtest,
    Fit,
    PolicyPreview,
    RuleTrial,
    Scenario,
    Review,
    Benchmark,
    Assessments,
    Portfolio,
    Cohorts,
    Rollups,
    Flags,
    Cases,
    Filings,
    Rates,
    Backup,
}

/// <summary>What a heavy request does with each statement of its tenant.</summary>
public enum Effort
{
    /// <summary>It is narrowed to one enterprise or cohort, so it counts as quick in a tenant of any size.</summary>
    Narrow,

    /// <summary>It sums up stored scores.</summary>
    Scores,

    /// <summary>It reads or writes a whole row.</summary>
    Rows,

    /// <summary>It reads the events, and scores them again.</summary>
    Events,

    /// <summary>It does that, and fits a model.</summary>
    Fitting,
}

/// <summary>What a running request is doing. Its progress starts again with each step.</summary>
public enum HeavyStep
{
    Reading,
    Computing,
    Fitting,
    Writing,
}

namespace Monitoring.Platform.Filings.Rates.Fetching;

public enum FetchOutcome
{
    Done,

    /// <summary>The source answered, but with no rate for the days that were asked for.</summary>
    Empty,

    TimedOut,

    /// <summary>No connection could be made, or it broke.</summary>
    Unreachable,

    /// <summary>The source answered with a status other than success.</summary>
    HttpError,

    /// <summary>The answer was too large, or the tenant has no room for more rates.</summary>
    TooLarge,

    /// <summary>The answer was no table of rates.</summary>
    Unreadable,

    /// <summary>The source does not quote the tenant's currency.</summary>
    NoHomeCurrency,
}

/// <summary>How a tenant's last fetch went, and where the next one starts.</summary>
/// <param name="Id">The tenant's id.</param>
/// <param name="At">When it began.</param>
/// <param name="Through">The latest day whose rates have been fetched, by this fetch or an earlier one.</param>
public sealed record FetchResult(string Id, DateTimeOffset At, FetchOutcome Outcome, DateOnly? Through)
{
    /// <summary>How many rates it added. A fetch that failed part of the way keeps those that it had got.</summary>
    public int Accepted { get; init; }

    /// <summary>How many of the source's rates were at fault.</summary>
    public int Refused { get; init; }

    /// <summary>The status of the answer, for <see cref="FetchOutcome.HttpError"/>.</summary>
    public int? HttpStatus { get; init; }
}

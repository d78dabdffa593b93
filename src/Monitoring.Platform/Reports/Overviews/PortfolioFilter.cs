using Monitoring.Analysis;
using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Ratings;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Filings.Flags;
using Monitoring.Platform.Scoring.Cohorts;
using Monitoring.Platform.Scoring.Indexes;
using Monitoring.Platform.Scoring.Risks;

namespace Monitoring.Platform.Reports.Overviews;

/// <summary>Which enterprises a query of the portfolio asks for.</summary>
internal sealed class PortfolioFilter
{
    private readonly PortfolioQuery query;
    private readonly Caller caller;
    private readonly Shown shown;
    private readonly CohortId? cohort;
    private readonly string? search;
    private readonly AmountBounds? bounds;
    private readonly FlagFilter flags;
    private readonly Trend? trend;

    /// <summary>A statement of an earlier quarter is over a year older than the tenant's newest.</summary>
    private readonly Quarter oldestHeard;

    /// <exception cref="FailureException">A parameter is refused.</exception>
    public PortfolioFilter(PortfolioQuery query, ScoreIndex index, Caller caller)
    {
        this.query = query;
        this.caller = caller;
        Method = index.IndexOf(query.Method);

        // A submitter sees all of its few enterprises by default, even those that the tenant has made peer-only or closed.
        var byDefault = caller.Enterprises is null ? Shown.Watched : Shown.All;
        shown = Parameters.Choice<Shown>("show", query.Show) ?? byDefault;
        cohort = index.Engine.CohortNamed(query.Cohort);
        search = query.Search is null ? null : SearchText.Fold(query.Search);
        bounds = query.Min is null or [] && query.Max is null or [] ? null : new AmountBounds(query.Min, query.Max);
        flags = new FlagFilter(query.Flag);
        trend = Parameters.Choice<Trend>("trend", query.Trend);
        oldestHeard = index.Periods.LastOrDefault(period => query.Period is null || period <= query.Period).YearBefore;
    }

    private enum Shown { Watched, Peers, Closed, All }

    /// <summary>The index, among the engine's methods, of the one that is shown.</summary>
    public int Method { get; }

    /// <summary>It goes by the other statements and not the clock, so that a tenant of past years is not all silent.</summary>
    public bool IsSilent(LatestRow row) => row.Period < oldestHeard;

    public bool Shows(bool isPeer, bool isClosed) => shown switch
    {
        Shown.Watched => !isPeer && !isClosed,
        Shown.Peers => isPeer,
        Shown.Closed => isClosed,
        _ => true,
    };

    /// <summary>The rows of the cohort that is asked for, of those that the caller may see, in parts and in no order.</summary>
    public IEnumerable<LatestRow[]> CandidatesIn(LatestScores latest)
    {
        if (caller.Enterprises is null)
            return latest.Cohorts.Where(part => cohort is null || cohort == part.Cohort.Id).Select(part => part.Rows);

        var own = latest.Index.VisibleTo(caller).Where(enterprise => cohort is null || cohort == enterprise.View.CohortId);
        return [[.. own.Select(latest.Of).OfType<LatestRow>()]];
    }

    /// <param name="row">One of the candidates.</param>
    public bool Admits(LatestRow row) =>
        Shows(row.IsPeer, row.IsClosed)
        && flags.Admits(row.Flags)
        && (query.Dormant is null || query.Dormant == row.IsDormant)
        && (query.Silent is null || query.Silent == IsSilent(row))
        && (query.Group is null || query.Group == row.Group)
        && (query.Tag is null || row.Enterprise.Tags.Contains(query.Tag))
        && (trend is null || trend == row.Row.RiskFigures.Trend)
        && (bounds is null || bounds.Admit(row.Row.RiskFigures))
        && (search is null || row.Indexed.Matches(search));
}

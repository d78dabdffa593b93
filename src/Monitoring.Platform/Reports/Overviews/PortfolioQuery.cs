using Microsoft.AspNetCore.Mvc;
using Monitoring.Analysis;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Scoring.Indexes;

namespace Monitoring.Platform.Reports.Overviews;

/// <param name="Method">bankruptcy_warning unless set.</param>
/// <param name="Period">Each enterprise is shown at its last statement up to this quarter; at its latest unless set.</param>
/// <param name="Search">Part of a code or name, in any letter case, with or without accents.</param>
/// <param name="Level">crisis, watch, ok or ungraded. It narrows the rows, and not the counts.</param>
/// <param name="Show">watched (the default), peers, closed or all.</param>
/// <param name="Sort">
/// attention (the default), name, score, change, crises, period, or an amount: revenue, net_profit, equity, debt, liabilities, exposure
/// or money_at_risk.
/// </param>
/// <param name="Reverse">
/// Each order starts with the worst, the greatest amount, or A; this turns it round. Unknown values stay last.
/// </param>
/// <param name="Min">An amount's least value in the tenant's currency, such as <c>debt:5000000</c>. It may be repeated.</param>
/// <param name="Max">Likewise, its greatest.</param>
/// <param name="Trend">The rating's: worsening, stable or improving.</param>
/// <param name="Dormant">True keeps only those with no revenue, and false leaves them out.</param>
/// <param name="Silent">Likewise for those whose last statement is over a year older than the tenant's newest.</param>
/// <param name="AsOf">As it stood at this instant.</param>
/// <param name="Flag">Only those whose scores rest on an open flag of this kind, or of <c>any</c>; or only those with <c>none</c>.</param>
public sealed record PortfolioQuery(
    [FromQuery(Name = "method")] string? Method = null,
    [FromQuery(Name = "period")] Quarter? Period = null,
    [FromQuery(Name = "search")] string? Search = null,
    [FromQuery(Name = "cohort")] string? Cohort = null,
    [FromQuery(Name = "group")] string? Group = null,
    [FromQuery(Name = "tag")] string? Tag = null,
    [FromQuery(Name = "level")] string? Level = null,
    [FromQuery(Name = "show")] string? Show = null,
    [FromQuery(Name = "sort")] string? Sort = null,
    [FromQuery(Name = "reverse")] bool Reverse = false,
    [FromQuery(Name = "min")] string[]? Min = null,
    [FromQuery(Name = "max")] string[]? Max = null,
    [FromQuery(Name = "trend")] string? Trend = null,
    [FromQuery(Name = "dormant")] bool? Dormant = null,
    [FromQuery(Name = "silent")] bool? Silent = null,
    [FromQuery(Name = "as_of")] AsOf? AsOf = null,
    [FromQuery(Name = "flag")] string? Flag = null)
{
    /// <exception cref="FailureException">A parameter is refused.</exception>
    internal async Task<PortfolioSelection> SelectAsync(IndexedSnapshot indexed, Caller caller, CancellationToken cancellation)
    {
        var filter = new PortfolioFilter(this, indexed.Index, caller);
        var order = new PortfolioOrder(this, filter.Method);
        var latest = await indexed.LatestAsync(Period, cancellation);
        return new PortfolioSelection(latest, filter, order);
    }
}

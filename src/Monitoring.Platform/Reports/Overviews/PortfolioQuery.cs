using Microsoft.AspNetCore.Mvc;
using Monitoring.Analysis;
using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Ratings;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Filings.Flags;
using Monitoring.Platform.Scoring.Cohorts;
using Monitoring.Platform.Scoring.Indexes;
using Monitoring.Platform.Scoring.Risks;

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
    /// <summary>An enterprise that files once a year is up to three quarters behind those that file every quarter.</summary>
    private const int QuartersStillRecent = 3;

    private enum Shown { Watched, Peers, Closed, All }

    private enum Order
    {
        Attention, Name, Score, Change, Crises, Period,
        Revenue, NetProfit, Equity, Debt, Liabilities, Exposure, MoneyAtRisk,
    }

    /// <summary>Declared worst first, which is the order of the default sort.</summary>
    private enum LevelChoice { Crisis, Watch, Ok, Ungraded }

    /// <summary>The enterprises that the caller may see and asks to be shown, before any filter.</summary>
    internal List<ScoredEnterprise> Scope(ScoreIndex index, Caller caller)
    {
        // A submitter sees all of its few enterprises by default, even those that the tenant has made peer-only or closed.
        var byDefault = caller.Enterprises is null ? Shown.Watched : Shown.All;
        var shown = Parameters.Choice<Shown>("show", Show) ?? byDefault;
        return [.. index.Enterprises.Where(scored => caller.MaySee(scored.Enterprise.Code) && IsShown(scored.Enterprise, shown))];
    }

    internal List<PortfolioEntry> Filter(ScoreIndex index, IEnumerable<ScoredEnterprise> scope)
    {
        var method = index.IndexOf(Method);
        var cohort = index.Engine.CohortNamed(Cohort);
        var search = Search is null ? null : SearchText.Fold(Search);
        var bounds = new AmountBounds(Min, Max);
        var flags = new FlagFilter(Flag);
        var trend = Parameters.Choice<Trend>("trend", Trend);
        var periods = index.Cohorts.Select(scores => scores.Key.Period);
        var newest = periods.LastOrDefault(period => Period is null || period <= Period);
        var entries =
            from scored in scope
            where Matches(scored.Enterprise, cohort)
            where search is null || scored.Matches(search)
            let rowIndex = scored.Rows.FindLastIndex(row => Period is null || row.Period <= Period)
            where rowIndex >= 0
            let entry = new PortfolioEntry(scored, rowIndex, method, newest)
            let figures = entry.Row.RiskFigures
            where bounds.Admit(figures)
            where flags.Admits(figures.Flags)
            where trend is null || trend == figures.Trend
            where Dormant is null || Dormant == figures.IsDormant
            where Silent is null || Silent == entry.IsSilent
            select entry;
        return [.. entries];
    }

    /// <summary>Narrows the entries to the level asked for, and sorts them.</summary>
    internal IEnumerable<PortfolioEntry> Arrange(List<PortfolioEntry> all)
    {
        var newest = all.Select(entry => entry.Row.Period).DefaultIfEmpty().Max();
        var entries = all.AsEnumerable();
        if (Parameters.Choice<LevelChoice>("level", Level) is { } wanted)
            entries = entries.Where(entry => LevelOf(entry) == wanted);

        var ordered = Parameters.Choice<Order>("sort", Sort) switch
        {
            Order.Name when Reverse => entries.OrderByDescending(NameOf, StringComparer.InvariantCultureIgnoreCase),
            Order.Name => entries.OrderBy(NameOf, StringComparer.InvariantCultureIgnoreCase),
            Order.Score => entries.OrderBy(entry => SortKey(entry.Now.Score)),
            Order.Change => entries.OrderBy(entry => SortKey(entry.Change)),
            Order.Crises => entries.OrderBy(entry => SortKey(-entry.Crises)),
            Order.Period => entries.OrderBy(entry => SortKey(entry.Row.Period.Index)),
            _ when KeyAmounts.Find(Sort?.ToLowerInvariant()) is { } amount =>
                entries.OrderBy(entry => SortKey(-entry.Row.RiskFigures[amount])),
            _ => ByAttention(entries, newest),
        };
        return ordered.ThenBy(entry => entry.Enterprise.Code, StringComparer.Ordinal);
    }

    private static bool IsShown(EnterpriseView enterprise, Shown shown) => shown switch
    {
        Shown.Watched => enterprise is { Peer: false, Closed: false },
        Shown.Peers => enterprise.Peer,
        Shown.Closed => enterprise.Closed,
        _ => true,
    };

    private static string NameOf(PortfolioEntry entry) => entry.Enterprise.Name ?? entry.Enterprise.Code;

    private static LevelChoice LevelOf(PortfolioEntry entry) => entry.Now.Grade?.Level switch
    {
        Analysis.Methods.Level.Crisis => LevelChoice.Crisis,
        Analysis.Methods.Level.Watch => LevelChoice.Watch,
        Analysis.Methods.Level.Ok => LevelChoice.Ok,
        _ => LevelChoice.Ungraded,
    };

    /// <summary>Within a level, the lowest score comes first, but those that are a year or more behind come after the rest.</summary>
    private IOrderedEnumerable<PortfolioEntry> ByAttention(IEnumerable<PortfolioEntry> entries, Quarter newest) => entries
        .OrderBy(entry => SortKey(entry.Now.Grade is null ? Numbers.Unknown : (int)LevelOf(entry)))
        .ThenBy(entry => Math.Max(newest - entry.Row.Period, QuartersStillRecent))
        .ThenBy(entry => SortKey(entry.Now.Score));

    /// <summary>Puts unknown values last in either direction.</summary>
    private double SortKey(double value)
    {
        if (!value.IsKnown())
            return double.PositiveInfinity;
        return Reverse ? -value : value;
    }

    private bool Matches(EnterpriseView enterprise, CohortId? cohort) =>
        (cohort is null || cohort == enterprise.CohortId)
        && (Group is null || Group == enterprise.Group)
        && (Tag is null || enterprise.Tags.Contains(Tag));
}

using Microsoft.AspNetCore.Mvc;
using Monitoring.Analysis;
using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Scoring.Cohorts;

namespace Monitoring.Platform.Reports.Overviews;

/// <summary>An enterprise at the statement that the portfolio shows, and at the one before.</summary>
internal sealed record PortfolioEntry(ScoredEnterprise Of, int Place, int Method)
{
    public ScoreRow Row => Of.Rows[Place];

    public Verdict Now { get; } = Of.Rows[Place][Method];

    public Verdict? Before => Place > 0 ? Of.Rows[Place - 1][Method] : null;

    public double Change => Now.Score - (Before?.Score ?? Numbers.Unknown);

    public IEnumerable<Level> Levels =>
        Enumerable.Range(0, Row.Cohort.Methods.Count).Select(method => Row[method].Grade?.Level).OfType<Level>();
}

/// <param name="Method">bankruptcy_warning unless set.</param>
/// <param name="Period">Each enterprise is shown at its last statement up to this quarter; at its latest unless set.</param>
/// <param name="Search">Part of a code or name, in any letter case.</param>
/// <param name="Level">crisis, watch, ok or ungraded. It narrows the rows, and not the counts.</param>
/// <param name="Show">watched (the default), peers, closed or all.</param>
/// <param name="Sort">attention (the default), name, score, change, crises or period.</param>
/// <param name="Reverse">Each order starts with the worst, or with A; this turns it round. Unknown values stay last.</param>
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
    [FromQuery(Name = "reverse")] bool Reverse = false)
{
    private enum Shown { Watched, Peers, Closed, All }

    private enum Order { Attention, Name, Score, Change, Crises, Period }

    private enum Standing { Crisis, Watch, Ok, Ungraded }

    /// <summary>Those that the caller may see and asks to be shown, before any filter.</summary>
    internal List<ScoredEnterprise> Scope(ScoreIndex scoreIndex, Caller caller)
    {
        // A submitter's few enterprises are all its concern, however the tenant has marked them.
        var shown = Parameters.Choice<Shown>("show", Show) ?? (caller.Enterprises is null ? Shown.Watched : Shown.All);
        return [.. scoreIndex.Enterprises.Where(entry => caller.MaySee(entry.Enterprise.Code) && shown switch
        {
            Shown.Watched => entry.Enterprise is { Peer: false, Closed: false },
            Shown.Peers => entry.Enterprise.Peer,
            Shown.Closed => entry.Enterprise.Closed,
            _ => true,
        })];
    }

    internal List<PortfolioEntry> Filter(ScoreIndex scoreIndex, IEnumerable<ScoredEnterprise> scope)
    {
        var (method, cohort) = (scoreIndex.IndexOf(Method), scoreIndex.Engine.CohortNamed(Cohort));
        return
        [
            .. from entry in scope
               where (cohort is null || cohort == entry.Enterprise.Cohort) && Matches(entry.Enterprise)
               let place = Period is { } last ? entry.Rows.FindLastIndex(row => row.Period <= last) : entry.Rows.Count - 1
               where place >= 0
               select new PortfolioEntry(entry, place, method),
        ];
    }

    internal IEnumerable<PortfolioEntry> Arrange(IEnumerable<PortfolioEntry> entries)
    {
        if (Parameters.Choice<Standing>("level", Level) is { } wanted)
            entries = entries.Where(listed => StandingOf(listed) == wanted);

        var ordered = Parameters.Choice<Order>("sort", Sort) switch
        {
            Order.Name => Reverse
                ? entries.OrderByDescending(NameOf, StringComparer.InvariantCultureIgnoreCase)
                : entries.OrderBy(NameOf, StringComparer.InvariantCultureIgnoreCase),
            Order.Score => entries.OrderBy(By(listed => listed.Now.Score)),
            Order.Change => entries.OrderBy(By(listed => listed.Change)),
            Order.Crises => entries.OrderBy(By(listed => -listed.Levels.Count(level => level == Analysis.Methods.Level.Crisis))),
            Order.Period => entries.OrderBy(By(listed => listed.Row.Period.Index)),

            // Within a level, a crisis of this year comes before one in an enterprise that has long stopped filing.
            _ => entries.OrderBy(By(listed => listed.Now.Grade is null ? Numbers.Unknown : (int)StandingOf(listed)))
                .ThenByDescending(listed => listed.Row.Period).ThenBy(By(listed => listed.Now.Score)),
        };
        return ordered.ThenBy(listed => listed.Of.Enterprise.Code, StringComparer.Ordinal);
    }

    private static string NameOf(PortfolioEntry listed) => listed.Of.Enterprise.Name ?? listed.Of.Enterprise.Code;

    private static Standing StandingOf(PortfolioEntry listed) => listed.Now.Grade?.Level switch
    {
        Analysis.Methods.Level.Crisis => Standing.Crisis,
        Analysis.Methods.Level.Watch => Standing.Watch,
        Analysis.Methods.Level.Ok => Standing.Ok,
        _ => Standing.Ungraded,
    };

    private Func<PortfolioEntry, double> By(Func<PortfolioEntry, double> valueOf) =>
        listed => valueOf(listed) is var value && value.IsKnown() ? Reverse ? -value : value : double.PositiveInfinity;

    private bool Matches(EnterpriseView enterprise) =>
        (Group is null || Group == enterprise.Group)
        && (Tag is null || enterprise.Tags.Contains(Tag))
        && (Search is null || enterprise.Code.Contains(Search.Trim(), StringComparison.OrdinalIgnoreCase)
            || enterprise.Name?.Contains(Search.Trim(), StringComparison.OrdinalIgnoreCase) == true);
}

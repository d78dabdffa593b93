using Monitoring.Analysis;
using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Ratings;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Scoring.Indexes;

namespace Monitoring.Platform.Reports.Overviews;

/// <summary>The level that a query of the portfolio lists, and the order that it lists them in.</summary>
/// <param name="method">The index, among the engine's methods, of the one that is shown.</param>
internal sealed class PortfolioOrder(PortfolioQuery query, int method)
{
    /// <summary>An enterprise that files once a year is up to three quarters behind those that file every quarter.</summary>
    private const int QuartersStillRecent = 3;

    private readonly LevelChoice? level = Parameters.Choice<LevelChoice>("level", query.Level);
    private readonly Order? order = Parameters.Choice<Order>("sort", query.Sort);
    private readonly KeyAmount? amount = KeyAmounts.Find(query.Sort?.ToLowerInvariant());

    private enum Order
    {
        Attention, Name, Score, Change, Crises, Period,
        Revenue, NetProfit, Equity, Debt, Liabilities, Exposure, MoneyAtRisk,
    }

    /// <summary>Declared worst first, which is the order of the default sort.</summary>
    private enum LevelChoice { Crisis, Watch, Ok, Ungraded }

    /// <summary>In the score, since the statement before.</summary>
    public static double ChangeOf(LatestRow row, int method) =>
        row.VerdictBy(method).Score - (row.VerdictBeforeBy(method)?.Score ?? Numbers.Unknown);

    public bool Lists(Level? rowLevel) => level is null || level == ChoiceOf(rowLevel);

    /// <param name="newest">The latest quarter among the rows that the filters admit.</param>
    public Ranking<LatestRow> RankingFor(Quarter newest) => new(row => KeyOf(row, newest), namesDescend: query.Reverse);

    private static LevelChoice ChoiceOf(Level? level) => level switch
    {
        Level.Crisis => LevelChoice.Crisis,
        Level.Watch => LevelChoice.Watch,
        Level.Ok => LevelChoice.Ok,
        _ => LevelChoice.Ungraded,
    };

    private SortKey KeyOf(LatestRow row, Quarter newest) => order switch
    {
        Order.Name => new SortKey(row.Name ?? row.Code, 0, 0, 0, row.Code),
        Order.Score => ByValue(row, row.VerdictBy(method).Score),
        Order.Change => ByValue(row, ChangeOf(row, method)),
        Order.Crises => ByValue(row, -row.Crises),
        Order.Period => ByValue(row, row.Period.Index),
        _ when amount is { } wanted => ByValue(row, -row[wanted]),
        _ => ByAttention(row, newest),
    };

    private SortKey ByValue(LatestRow row, double value) => new(Name: null, Directed(value), 0, 0, row.Code);

    /// <summary>Within a level, the lowest score comes first, but those that are a year or more behind come after the rest.</summary>
    private SortKey ByAttention(LatestRow row, Quarter newest)
    {
        var verdict = row.VerdictBy(method);
        var rank = verdict.Grade is null ? Numbers.Unknown : (int)ChoiceOf(verdict.Grade.Level);
        return new(Name: null, Directed(rank), Math.Max(newest - row.Period, QuartersStillRecent), Directed(verdict.Score), row.Code);
    }

    /// <summary>Puts unknown values last in either direction.</summary>
    private double Directed(double value)
    {
        if (!value.IsKnown())
            return double.PositiveInfinity;
        return query.Reverse ? -value : value;
    }
}

using System.Runtime.InteropServices;
using Monitoring.Analysis;
using Monitoring.Analysis.Checks;
using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Ratings;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Scoring.Indexes;

namespace Monitoring.Platform.Reports.Overviews;

/// <summary>The rows that a query of the portfolio admits, with their counts and sums. It passes over the tenant once.</summary>
internal sealed class PortfolioSelection
{
    private readonly PortfolioFilter filter;
    private readonly MethodLevels levels;
    private readonly Ranking<LatestRow> ranking;
    private readonly List<LatestRow> listed;
    private readonly LevelTally counts = new();
    private readonly LevelTally entered = new();
    private readonly LevelTally left = new();
    private readonly Dictionary<FlagSet, int> flagged = [];
    private readonly MoneyTally[] money = [.. LevelTally.Levels.Select(_ => new MoneyTally())];
    private int dormant;
    private int silent;

    public PortfolioSelection(LatestScores latest, PortfolioFilter filter, PortfolioOrder order)
    {
        this.filter = filter;
        levels = new MethodLevels(latest.Index.Engine, filter.Method);

        var candidates = filter.CandidatesIn(latest).ToList();
        listed = new List<LatestRow>(candidates.Sum(rows => rows.Length));
        var newest = default(Quarter);
        foreach (var rows in candidates)
        {
            foreach (var row in rows)
            {
                if (!filter.Admits(row))
                    continue;

                var level = row.LevelBy(levels);
                Count(row, level);
                if (row.Period > newest)
                    newest = row.Period;
                if (order.Lists(level))
                    listed.Add(row);
            }
        }

        ranking = order.RankingFor(newest);
    }

    public PortfolioFilter Filter => filter;

    /// <summary>The rows at the level that is asked for. The counts and sums are of every level.</summary>
    public int Total => listed.Count;

    public LevelCounts Counts => counts.Counts;

    public LevelCounts Entered => entered.Counts;

    public LevelCounts Left => left.Counts;

    public FlagCounts Flags => FlagCounts.Count(flagged);

    public PortfolioMoney Money()
    {
        var all = new MoneyTally();
        Array.ForEach(money, all.Add);
        MoneyTotals At(Level? level) => money[LevelTally.PlaceOf(level)].Totals;
        return new PortfolioMoney(all.Totals, At(Level.Crisis), At(Level.Watch), At(Level.Ok), At(null), dormant, silent);
    }

    public List<LatestRow> Slice(int skip, int limit) => ranking.Slice(listed, skip, limit);

    /// <param name="history">Its rows up to the one shown, oldest first.</param>
    public PortfolioRow ViewOf(LatestRow latest, IEnumerable<ScoreRow> history)
    {
        var row = latest.Row;
        return new PortfolioRow(
            Enterprise: latest.Enterprise,
            Now: PeriodVerdict.Of(row, filter.Method),
            Change: PortfolioOrder.ChangeOf(latest, filter.Method).FiniteOrNull(),
            Crises: latest.Crises,
            Graded: row.Cohort.Methods.Where((method, index) => !method.IsAdded && row[index].Grade is not null).Count(),
            History: [.. history.Select(earlier => PeriodVerdict.Of(earlier, filter.Method))],
            Risk: Risk.Of(row.RiskFigures),
            Silent: filter.IsSilent(latest))
        {
            Flags = latest.Flags.Kinds,
        };
    }

    private void Count(LatestRow row, Level? level)
    {
        counts.Add(level);
        if (row.HasChangedLevel(levels, out var before))
        {
            entered.Add(level);
            left.Add(before);
        }

        row.AddTo(money[LevelTally.PlaceOf(level)]);
        dormant += row.IsDormant ? 1 : 0;
        silent += filter.IsSilent(row) ? 1 : 0;
        if (!row.Flags.IsEmpty)
            CollectionsMarshal.GetValueRefOrAddDefault(flagged, row.Flags, out _)++;
    }
}

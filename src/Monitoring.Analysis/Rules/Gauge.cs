using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Ratings;
using Monitoring.Analysis.Ratios;
using Monitoring.Analysis.Scoring;

namespace Monitoring.Analysis.Rules;

/// <summary>Reads one condition off scores. The scan, a rule's trial and backtests share it.</summary>
/// <param name="condition">One with no <see cref="ConditionCheck.Fault"/> under this engine.</param>
/// <param name="margin">How far back past its bound a value must be to count as clear. For an amount, a share of the bound.</param>
public sealed class Gauge(Condition condition, Engine engine, double margin = Gauge.UsualMargin)
{
    public const double UsualMargin = 0.02;

    private readonly int method = engine.IndexOf(condition.Method ?? "");
    private readonly int firstGrade = FirstGradeOf(condition, engine);
    private readonly int[] several = [.. (condition.Methods ?? []).Select(engine.IndexOf)];
    private readonly Ratio? ratio = Ratio.Find(condition.Ratio ?? "");
    private readonly KeyAmount? amount = KeyAmounts.Find(condition.Amount);

    /// <summary>Whether rows must come with their <see cref="ScoreRow.Member"/>.</summary>
    public bool NeedsRatios => ratio is not null;

    /// <param name="rows">One enterprise's, oldest first.</param>
    /// <param name="wereAtCrisis">Methods known to have been at crisis, besides what the rows show.</param>
    public Readings Read(IReadOnlyList<ScoreRow> rows, IEnumerable<string>? wereAtCrisis = null) => new(condition.Kind switch
    {
        ConditionKind.Method => [.. rows.Select(ReadMethod)],
        ConditionKind.Ratio => [.. rows.Select(ReadRatio)],
        ConditionKind.Amount => [.. rows.Select(ReadAmount)],
        ConditionKind.Flag => [.. rows.Select(ReadFlags)],
        ConditionKind.Several => ReadSeveral(rows, [.. (wereAtCrisis ?? []).Select(engine.IndexOf)]),
        ConditionKind.Fall => [.. rows.Select(row => ReadFall(row, rows))],
        _ => [],
    });

    /// <summary>The latest of one enterprise's readings, which is far less work than all of them.</summary>
    /// <param name="rows">Oldest first. There is at least one.</param>
    public Reading ReadLatest(IReadOnlyList<ScoreRow> rows) => condition.Kind switch
    {
        ConditionKind.Method => ReadMethod(rows[^1]),
        ConditionKind.Ratio => ReadRatio(rows[^1]),
        ConditionKind.Amount => ReadAmount(rows[^1]),
        ConditionKind.Flag => ReadFlags(rows[^1]),
        ConditionKind.Several => ReadSeveral(rows, rows.Count - 1, wereAtCrisis: []),
        ConditionKind.Fall => ReadFall(rows[^1], rows),
        _ => default,
    };

    /// <summary>Quarters with too few scored members are passed over, so that the first filers of a new one decide nothing.</summary>
    /// <param name="quarters">One cohort's, oldest first.</param>
    public Readings Read(IEnumerable<CohortScores> quarters) => new(
    [
        .. from scores in quarters
           let count = Count(scores)
           where count.Scored >= engine.Policy.MinPeers
           let share = (double)count.AtCrisis / count.Scored
           select Measure(scores.Key.Period, share, condition.Share!.Value, share.IsAtLeast(condition.Share.Value), clearsUpward: false),
    ]);

    /// <summary>As with a cohort, quarters for which too few have filed are passed over.</summary>
    public Readings Read(CellShares cell)
    {
        var bound = condition.Share ?? condition.By!.Value;
        var readings =
            from period in cell.Filed
            where cell.IsFullEnough(period, engine.Policy.MinPeers)
            let value = condition.Share is null ? cell.RiseTo(period) : cell.ShareIn(period)
            select Measure(period, value, bound, value.IsAtLeast(bound), clearsUpward: false);
        return new([.. readings]);
    }

    /// <param name="years">Those after one subject's statements, oldest first.</param>
    /// <param name="wereBreached">The ids of the covenants that its open alert names.</param>
    public Readings Read(IEnumerable<YearAhead> years, IReadOnlyCollection<string> wereBreached) => new(
        condition.Kind == ConditionKind.FundingGap
            ? [.. years.Select(year => ReadMoney(year.Period, year.FundingGap))]
            : [.. years.Select(year => year.ReadBreaches(wereBreached))]);

    public (int AtCrisis, int Scored) Count(CohortScores scores)
    {
        var verdicts = Enumerable.Range(0, scores.Enterprises.Length).Select(member => scores[member, method]);
        return (verdicts.Count(verdict => verdict.Grade?.Level == Level.Crisis), verdicts.Count(verdict => verdict.Score.IsKnown()));
    }

    /// <summary>The quarter from which a fall is measured.</summary>
    public Quarter Before(Quarter period) => condition.Over == Interval.Year ? period.YearBefore : period - 1;

    /// <summary>Whether the method's last verdict in the rows before that one was crisis.</summary>
    private static bool WasLastAtCrisis(int method, IReadOnlyList<ScoreRow> rows, int before)
    {
        for (var i = before - 1; i >= 0; i--)
        {
            var verdict = rows[i][method];
            if (verdict.Grade?.Level == Level.Crisis)
                return true;
            if (verdict.Score.IsKnown())
                return false;
        }

        return false;
    }

    /// <summary>The place of the best grade that meets the condition.</summary>
    private static int FirstGradeOf(Condition condition, Engine engine)
    {
        var grades = engine.Methods.FirstOrDefault(named => named.Id == condition.Method)?.Grades ?? [];
        return grades.TakeWhile(grade => condition.Level is { } level ? grade.Level < level : grade.Id != condition.Grade).Count();
    }

    private Reading ReadMethod(ScoreRow row)
    {
        var (verdict, scale) = (row[method], engine.Methods[method]);
        if (!verdict.Score.IsKnown())
            return new(row.Period, Signal.Unknown);
        if (condition.Score is { } most)
            return Measure(row.Period, verdict.Score, most, verdict.Score.IsAtMost(most), clearsUpward: true);

        var holds = scale.IndexOf(verdict.Grade) >= firstGrade;
        if (firstGrade == 0 || scale.Grades[firstGrade - 1].Floor is not { } bound)
            return new(row.Period, holds ? Signal.Holds : Signal.Lapsed, verdict.Score);

        // A method that scores in steps lands on its bounds, and without peers it cannot flap.
        return !holds && scale.NormNames.Count == 0 && verdict.Score.IsAtMost(bound)
            ? new(row.Period, Signal.Clear, verdict.Score, bound)
            : Measure(row.Period, verdict.Score, bound, holds, clearsUpward: true);
    }

    private Reading ReadRatio(ScoreRow row)
    {
        var value = row.Member![ratio!];
        return condition.Below is { } least
            ? Measure(row.Period, value, least, value.IsBelow(least), clearsUpward: true)
            : Measure(row.Period, value, condition.Above!.Value, value.IsAbove(condition.Above.Value), clearsUpward: false);
    }

    private Reading ReadAmount(ScoreRow row) => ReadMoney(row.Period, row.RiskFigures[amount!.Value]);

    private Reading ReadMoney(Quarter period, double value)
    {
        var bound = condition.Below ?? condition.Above ?? 0;
        var pastBound = condition.Below is null ? value - bound : bound - value;
        var signal = pastBound switch
        {
            double.NaN => Signal.Unknown,
            _ when pastBound.IsAbove(0) => Signal.Holds,
            _ when pastBound.IsAtMost(-condition.DistanceOf(margin)) => Signal.Clear,
            _ => Signal.Near,
        };
        return new(period, signal, value, bound);
    }

    /// <summary>The value is the number of kinds. It has no bound, so one more flag is not a worsening.</summary>
    private Reading ReadFlags(ScoreRow row)
    {
        var count = row.Flags.Kinds.Count(kind => condition.Flag is null || kind == condition.Flag);
        return new(row.Period, count > 0 ? Signal.Holds : Signal.Clear, count);
    }

    private Reading ReadFall(ScoreRow row, IReadOnlyList<ScoreRow> rows)
    {
        // The rating's trend also counts a year that is known only from comparatives, and a rule must agree with it.
        var start = condition.Over == Interval.Year && engine.Methods[method] is Rating
            ? row.RiskFigures.PointsYearBefore / Rating.MostPoints
            : ScoreIn(Before(row.Period), rows);

        var fall = start - row[method].Score;
        return Measure(row.Period, fall, condition.By!.Value, fall.IsAtLeast(condition.By.Value), clearsUpward: false);
    }

    private double ScoreIn(Quarter period, IReadOnlyList<ScoreRow> rows)
    {
        for (var i = rows.Count - 1; i >= 0; i--)
        {
            if (rows[i].Period == period)
                return rows[i][method].Score;
        }

        return Numbers.Unknown;
    }

    /// <param name="wereAtCrisis">The places of methods that count for the latest reading.</param>
    private Reading[] ReadSeveral(IReadOnlyList<ScoreRow> rows, int[] wereAtCrisis) =>
        [.. rows.Select((_, index) => ReadSeveral(rows, index, index == rows.Count - 1 ? wereAtCrisis : []))];

    /// <summary>A method that was at crisis and has lost its score is not counted as recovered.</summary>
    private Reading ReadSeveral(IReadOnlyList<ScoreRow> rows, int index, int[] wereAtCrisis)
    {
        var atCrisis = 0;
        var lostAtCrisis = 0;
        var anyIsKnown = false;
        foreach (var one in several)
        {
            var verdict = rows[index][one];
            anyIsKnown |= verdict.Score.IsKnown();
            if (verdict.Grade?.Level == Level.Crisis)
                atCrisis++;
            else if (!verdict.Score.IsKnown() && (wereAtCrisis.Contains(one) || WasLastAtCrisis(one, rows, before: index)))
                lostAtCrisis++;
        }

        var isInDoubt = atCrisis + lostAtCrisis >= condition.AtLeast || !anyIsKnown;
        var unlessItHolds = isInDoubt ? Signal.Unknown : Signal.Lapsed;
        return new(rows[index].Period, atCrisis >= condition.AtLeast ? Signal.Holds : unlessItHolds, atCrisis, condition.AtLeast);
    }

    private Reading Measure(Quarter period, double value, double bound, bool holds, bool clearsUpward)
    {
        // A bound may lie nearer to the top of its scale than the margin, which could then never be passed.
        var rise = method >= 0 && engine.Methods[method].Ceiling is { } top ? Math.Min(margin, (top - bound) / 4) : margin;

        // Most scales end at 0 and 1, where a value can go no further, whatever the margin asks.
        var clear = clearsUpward
            ? value.IsAtLeast(bound + rise) || value.Rounded() == 1
            : value.IsAtMost(bound - margin) || value.Rounded() == 0;
        return new(period, !value.IsKnown() ? Signal.Unknown : holds ? Signal.Holds : clear ? Signal.Clear : Signal.Near, value, bound);
    }
}

using Monitoring.Analysis.Covenants;
using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Ratings;
using Monitoring.Analysis.Scoring;

namespace Monitoring.Analysis.Scenarios;

/// <summary>
/// Runs a scenario on one enterprise after another, and keeps only the sums and the largest few. The order in which they come makes no
/// difference. Not for use from several threads.
/// </summary>
public sealed class StressTally(Scenario scenario, Engine engine)
{
    private const int MostListed = 25;
    private const int MostExamples = 10;

    private readonly Func<string, string?, Shocks> shocksFor = scenario.ForMany();
    private readonly StandingSums today = new();
    private readonly StandingSums baseline = new();
    private readonly StandingSums stressed = new();
    private readonly Dictionary<(string From, string To), MoneySum> moves = [];
    private readonly SortedDictionary<Quarter, int> periods = [];
    private readonly SortedDictionary<string, (int Count, SortedSet<string> Examples)> leftOut = new(StringComparer.Ordinal);
    private readonly MoneySum reachingCrisis = new();
    private readonly LargestRuns largestGaps = new();
    private readonly LargestRuns largestReachingCrisis = new();
    private readonly LargestRuns largestInBreach = new();
    private int reachingCrisisAnyway;
    private int withoutRate;
    private int withItemsTakenAsZero;
    private int flagged;

    /// <returns>Null if it lacks a needed item, and is left out.</returns>
    public StressRun? Add(StressSubject subject)
    {
        if (subject.Lacking is [var item, ..])
        {
            LeaveOut(subject.Code, item.Id);
            return null;
        }

        var run = StressRun.Of(subject, shocksFor(subject.Code, subject.Sector), engine);
        AddSums(run);
        periods[subject.Period] = periods.GetValueOrDefault(subject.Period) + 1;
        withoutRate += subject.Risk.ClosingRate.IsKnown() ? 0 : 1;
        withItemsTakenAsZero += Stress.TakenAsZero(subject.Figures).Count > 0 ? 1 : 0;
        flagged += subject.Risk.Flags.IsEmpty ? 0 : 1;
        return run;
    }

    public void AddWithoutStatement(string code) => LeaveOut(code, StressSummary.NoStatement);

    public StressSummary Summary()
    {
        List<string> grades = [.. engine.Rating.Grades.Select(grade => grade.Id), StressSummary.NoAssets];
        var sortedMoves =
            from move in moves
            orderby grades.IndexOf(move.Key.From), grades.IndexOf(move.Key.To)
            select new StressMove(move.Key.From, move.Key.To, move.Value.Count, move.Value.Total);

        return new StressSummary(
            Currency: engine.HomeCurrency,
            Enterprises: periods.Values.Sum(),
            Periods: periods.ToDictionary(period => period.Key.ToString(), period => period.Value),
            Today: today.Standing(grades) with { WithFundingGap = null, FundingGap = null, Breaches = null, Untestable = null },
            Baseline: baseline.Standing(grades),
            Stressed: stressed.Standing(grades),
            ReachingCrisis: reachingCrisis.Count,
            ExposureReachingCrisis: reachingCrisis.Total,
            Moves: [.. sortedMoves],
            LargestGaps: largestGaps.ToList(),
            LargestReachingCrisis: largestReachingCrisis.ToList(),
            LargestInBreach: largestInBreach.ToList(),
            LeftOut: [.. leftOut.Select(reason => new LeftOutOfStress(reason.Key, reason.Value.Count, [.. reason.Value.Examples]))],
            withoutRate, withItemsTakenAsZero, flagged)
        {
            ReachingCrisisAnyway = reachingCrisisAnyway,
        };
    }

    private static string GradeOf(Verdict verdict) => verdict.Grade?.Id ?? StressSummary.NoAssets;

    private void AddSums(StressRun run)
    {
        var risk = run.Subject.Risk;
        var exposure = risk[KeyAmount.Exposure];
        var year = run.Stressed.Year;
        var isAtCrisisToday = risk.Verdict.Grade?.Level == Level.Crisis;
        today.AddGrade(risk.Verdict, isAtCrisisToday, exposure);
        baseline.Add(run.Baseline, risk);
        stressed.Add(run.Stressed, risk);

        var move = (GradeOf(risk.Verdict), GradeOf(year.Verdict));
        if (!moves.TryGetValue(move, out var moved))
            moves[move] = moved = new MoneySum();
        moved.Add(exposure);

        if (year.IsAtCrisis && !isAtCrisisToday)
        {
            reachingCrisis.Add(exposure);
            reachingCrisisAnyway += run.Baseline.Year.IsAtCrisis ? 1 : 0;
            largestReachingCrisis.Offer(run, exposure);
        }

        if (year.FundingGap > 0)
            largestGaps.Offer(run, year.FundingGap * risk.ClosingRate);
        if (run.Stressed.Breaches > 0)
            largestInBreach.Offer(run, exposure);
    }

    private void LeaveOut(string code, string reason)
    {
        var (count, examples) = leftOut.GetValueOrDefault(reason);
        examples ??= new(StringComparer.Ordinal);
        examples.Add(code);
        if (examples.Count > MostExamples)
            examples.Remove(examples.Max!);
        leftOut[reason] = (count + 1, examples);
    }

    /// <summary>Counts enterprises, and adds their money in whole cents, which give the same sum in any order.</summary>
    private sealed class MoneySum
    {
        private Int128? cents;

        public int Count { get; private set; }

        /// <summary>0 if nobody was added, and unknown if nobody's amount is known.</summary>
        public double? Total => Count == 0 ? 0 : (double?)cents / 100;

        public void Add(double amount)
        {
            Count++;
            if (double.IsFinite(amount))
                cents = (cents ?? 0) + (Int128)Math.Round(100 * amount);
        }
    }

    private sealed class StandingSums
    {
        private readonly Dictionary<string, int> grades = [];
        private readonly MoneySum atCrisis = new();
        private readonly MoneySum gaps = new();
        private int breaches;
        private int untestable;

        public void AddGrade(Verdict verdict, bool isAtCrisis, double exposure)
        {
            grades[GradeOf(verdict)] = grades.GetValueOrDefault(GradeOf(verdict)) + 1;
            if (isAtCrisis)
                atCrisis.Add(exposure);
        }

        public void Add(StressOutcome outcome, RiskFigures risk)
        {
            AddGrade(outcome.Year.Verdict, outcome.Year.IsAtCrisis, risk[KeyAmount.Exposure]);
            if (outcome.Year.FundingGap > 0)
                gaps.Add(outcome.Year.FundingGap * risk.ClosingRate);
            breaches += outcome.Breaches;
            untestable += outcome.Covenants.Count(test => test.State == CovenantState.Untestable);
        }

        public StressStanding Standing(List<string> allGrades) => new(
            allGrades.ToDictionary(grade => grade, grades.GetValueOrDefault), atCrisis.Count, atCrisis.Total, gaps.Count, gaps.Total,
            breaches, untestable);
    }

    /// <summary>The largest first. Those whose amount is unknown come last, and the code breaks a tie.</summary>
    private sealed class LargestRuns
    {
        private readonly SortedSet<(double Amount, StressRun Run)> kept = new(Comparer<(double Amount, StressRun Run)>.Create(
            (left, right) => right.Amount.CompareTo(left.Amount) is not 0 and var order
                ? order
                : string.CompareOrdinal(left.Run.Subject.Code, right.Run.Subject.Code)));

        public void Offer(StressRun run, double amount)
        {
            kept.Add((amount, run));
            if (kept.Count > MostListed)
                kept.Remove(kept.Max);
        }

        public List<StressedEnterprise> ToList() => [.. kept.Select(entry => ViewOf(entry.Run))];

        private static StressedEnterprise ViewOf(StressRun run)
        {
            var subject = run.Subject;
            var breached = subject.CovenantsAtHorizon.Where((_, i) => run.Stressed.Covenants[i].State == CovenantState.Breached);
            double? InHomeCurrency(double gap) => gap == 0 ? 0 : (gap * subject.Risk.ClosingRate).FiniteOrNull();

            return new StressedEnterprise(
                subject.Code, subject.Name, subject.Period,
                Today: Mark.Of(subject.Risk.Verdict),
                Baseline: Mark.Of(run.Baseline.Year.Verdict),
                Stressed: Mark.Of(run.Stressed.Year.Verdict),
                Exposure: subject.Risk[KeyAmount.Exposure].FiniteOrNull(),
                BaselineFundingGap: InHomeCurrency(run.Baseline.Year.FundingGap),
                FundingGap: InHomeCurrency(run.Stressed.Year.FundingGap),
                Breaches: [.. breached.Select(covenant => covenant.Name)],
                Flagged: !subject.Risk.Flags.IsEmpty);
        }
    }
}

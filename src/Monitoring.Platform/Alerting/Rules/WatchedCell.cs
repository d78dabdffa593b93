using Monitoring.Analysis;
using Monitoring.Analysis.Reviews;
using Monitoring.Analysis.Rules;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Scoring.Indexes;

namespace Monitoring.Platform.Alerting.Rules;

/// <summary>One cell of the review as one rule sees it. The scan and a rule's trial share it.</summary>
internal sealed class WatchedCell(Rule rule, CellShares shares, Readings readings, IndexedSnapshot indexed)
{
    private const int MaxListed = 3;

    /// <summary>A rule is judged on every quarter, and a large tenant's are reviewed a few at a time.</summary>
    private const int StatementsAtOnce = 1_000_000;

    public ReviewCell Cell => shares.Cell;

    public Readings Readings => readings;

    public IEnumerable<Quarter> Filed => shares.Filed;

    public string AlertKey => Alert.KeyOfCell(rule.Id, Cell);

    public static async Task<List<WatchedCell>> CoveredByAsync(Rule rule, IndexedSnapshot indexed, CancellationToken cancellation)
    {
        var reviews = new List<Review>();
        foreach (var periods in indexed.Index.Periods.InBatches(_ => indexed.Index.Enterprises.Count, StatementsAtOnce))
        {
            var sample = await indexed.SampleAsync(CellShares.TermsOf(rule.Condition, periods), cancellation);
            reviews.Add(Review.Of(sample, ratios: null, cancellation));
        }

        var gauge = new Gauge(rule.Condition, indexed.Engine, rule.Margin);
        return CellShares.Of(rule.Condition, reviews).ConvertAll(shares => new WatchedCell(rule, shares, gauge.Read(shares), indexed));
    }

    /// <summary>The evidence of the latest reading, which holds.</summary>
    public async Task<Evidence> ToEvidenceAsync(CancellationToken cancellation)
    {
        var latest = readings.Latest;
        var period = latest.Period;
        var isOnRise = rule.Condition.By is not null;
        var terms = new ReviewTerms([], [period.YearBefore, period]) { Method = rule.Condition.Method!, Within = Cell };
        var sample = await indexed.SampleAsync(terms, cancellation);

        var debtors = DebtorsOf(sample, cancellation);
        var whole = debtors.Sum(debtor => debtor.Statement.Liabilities);
        var atCrisis = debtors.FindAll(debtor => debtor.Statement.IsAtCrisis);
        var contributors = isOnRise
            ? ContributorsToRise(sample, cancellation)
            : atCrisis.Select(debtor => new CellContributor(debtor.Code, debtor.Name, debtor.Statement.Liabilities / whole));
        var largest = contributors.Where(one => one.Contribution > 0).OrderByDescending(one => one.Contribution).Take(MaxListed);

        return new(rule.Condition, readings.HeldSince, latest.Value, ValueState.Known, latest.Bound)
        {
            Measure = sample.Method.Name,
            Currency = indexed.Engine.HomeCurrency,
            Cell = new CellEvidence(
                Share: shares.ShareIn(period),
                ShareYearBefore: isOnRise ? shares.ShareIn(period.YearBefore) : null,
                CrisisLiabilities: atCrisis.Sum(debtor => debtor.Statement.Liabilities),
                ScoredLiabilities: whole,
                CellCoverage.Of(shares[period]),
                [.. largest]),
        };
    }

    private static IEnumerable<CellContributor> ContributorsToRise(ReviewSample sample, CancellationToken cancellation)
    {
        var all = Contributions.Of(sample, ReviewMeasure.CrisisLiabilitiesShare, from: 0, to: 1, count: int.MaxValue, cancellation);
        return all.Largest.Select(one => new CellContributor(one.Enterprise, one.Name, one.Contribution));
    }

    /// <summary>Those whose liabilities the share of the later period is taken over.</summary>
    private List<Debtor> DebtorsOf(ReviewSample sample, CancellationToken cancellation) =>
    [
        .. from placed in sample.Placed(cancellation)
           let statement = placed.StatementIn(Cell, period: 1)
           where statement is { IsScored: true } && statement.Liabilities.IsKnown()
           select new Debtor(placed.Enterprise.Code, placed.Enterprise.Name, statement),
    ];

    private sealed record Debtor(string Code, string? Name, ReviewedStatement Statement);
}

using CsCheck;
using Monitoring.Analysis.Covenants;
using Monitoring.Analysis.Currencies;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Ratings;
using Monitoring.Analysis.Scenarios;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;
using Monitoring.Analysis.Tests.Support;
using static Monitoring.Analysis.Statements.Item;
using static Monitoring.Analysis.Tests.Support.Books;

namespace Monitoring.Analysis.Tests.Scenarios;

public sealed class StressTests
{
    private const string Mill =
        "total_assets=1000 current_assets=400 cash=50 current_investments=20 receivables=200 inventories=100 equity=400 "
        + "current_liabilities=300 short_term_debt=100 trade_payables=150 long_term_debt=200 revenue=1000/12 cost_of_sales=700/12 "
        + "operating_profit=100/12 depreciation=50/12 finance_costs=30/12 pretax_profit=70/12 net_profit=60/12";

    private static readonly Engine Engine = new(Policy.Default, Currency);

    private static readonly Gen<Shocks> AnyShocks = Gen.Double[0, 1].Array[10].Select(draws => new Shocks
    {
        Volume = (1.5 * draws[0]) - 1,
        Prices = draws[1] - 0.5,
        Costs = draws[2] - 0.5,
        Interest = 0.2 * draws[3],
        Devaluation = draws[4],
        ReceivableDays = 90 * draws[5],
        VariableShare = draws[6],
        TaxRate = draws[7],
        ForeignDebtShare = draws[8],
        Payout = draws[9],
    });

    [Fact]
    public void Each_step_gives_what_it_does_by_hand()
    {
        var shocks =
            new Shocks { Volume = -0.2, Costs = 0.1, Interest = 0.05, Devaluation = 0.4, ForeignDebtShare = 0.25, ReceivableDays = 73 };
        var year = Stress.Apply(SubjectOf(Mill).Figures, shocks, Engine.Rating);

        // r = 0.8 and k = 0.946. Cash costs of 850 fall by 45.9, interest rises by 15, and the exchange loss is 30.
        Assert.Equal((800, -54.1, 45), (year[Revenue], year[OperatingProfit], year[FinanceCosts]));

        // The profit before tax falls by 199.1, which saves the tax of 12.6 on the former 70.
        Assert.Equal((-129.1, -126.5, 273.5), (year[PretaxProfit], year[NetProfit], year[Equity]));
        Assert.Equal((320, 94.6, 141.9), (year[Receivables], year[Inventories], year[TradePayables]));

        // Cash would be 50 − 126.5 + 30 − 120 + 5.4 − 8.1 = −169.2, of which current investments cover 20.
        Assert.Equal((0, 0, 149.2, 259.2), (year[Cash], year[CurrentInvestments], year.FundingGap, year[ShortTermDebt]));
        Assert.Equal((220, 1044.6, 451.1), (year[LongTermDebt], year[TotalAssets], year[CurrentLiabilities]));
    }

    [Fact]
    public void A_stressed_balance_adds_up_as_well_as_it_did_and_the_bridge_leads_to_its_cash()
    {
        var stressed = 0;
        Gen.Select(Populations.Plausible, AnyShocks).Holds(drawn =>
        {
            foreach (var subject in SubjectsOf(drawn.Item1))
            {
                var start = subject.Figures;
                var year = Stress.Apply(start, drawn.Item2, Engine.Rating);
                var tolerance = 1e-5 + (1e-10 * Stress.Carried.Select(item => Math.Abs(year[item])).Where(double.IsFinite).Max());

                Assert.Equal(Excess(item => start[item]), Excess(item => year[item]), tolerance);
                Assert.Equal(start[TotalAssets] - start[CurrentAssets], year[TotalAssets] - year[CurrentAssets], tolerance);
                Assert.Equal(year[Cash], CashStep.All.SkipLast(1).Sum(step => step.In(year.Bridge)), tolerance);
                Assert.True(year[Cash] >= 0 && year.FundingGap >= 0 && (year[Cash] == 0 || year.FundingGap == 0));
                Assert.All(Stress.Carried, item => Assert.Equal(start[item].IsKnown(), year[item].IsKnown()));
                stressed++;
            }
        });
        Assert.True(stressed > 100);

        static double Excess(Func<Item, double> of) => of(TotalAssets) - of(Equity) - of(CurrentLiabilities) - of(NoncurrentLiabilities);
    }

    [Fact]
    public void No_shock_gives_the_baseline_which_repeats_the_year() => Gen.Select(Populations.Plausible, AnyShocks).Holds(drawn =>
    {
        foreach (var subject in SubjectsOf(drawn.Item1))
        {
            var run = StressRun.Of(subject, drawn.Item2.Baseline(), Engine);
            var year = run.Stressed.Year;
            Assert.Equal(run.Baseline.Year.Bridge, year.Bridge);
            Assert.Equal(run.Baseline.Year.Points, year.Points);
            foreach (var item in new[] { Revenue, OperatingProfit, NetProfit })
                Assert.Equal(subject.Figures[item], year[item], 1e-6);
        }
    });

    [Fact]
    public void The_result_is_rated_as_the_engine_rates_a_statement_with_the_real_one_a_year_before()
    {
        // The second would earn far more than 30 points above today's, so the limit on recovery holds it.
        var insolvent = Mill.Replace("equity=400", "equity=-100", StringComparison.Ordinal)
            .Replace("net_profit=60/12", "net_profit=-200/12", StringComparison.Ordinal);
        foreach (var (amounts, shocks) in new[] { (Mill, new Shocks { Volume = -0.3 }), (insolvent, new Shocks { Prices = 1 }) })
        {
            var subject = SubjectOf(amounts);
            var year = Stress.Apply(subject.Figures, shocks, Engine.Rating);
            var stressed = year.AsSubject(Engine, subject.Horizon, Currency).Timeline.Enterprise.Ledger.Latest!;

            var rating = Assess(At("2024Q4", amounts), stressed).Methods[Rating.MethodId];
            Assert.Equal(rating.Score!.Value, year.Verdict.Score, 1e-9);
            Assert.Equal(amounts == insolvent, rating.Notes.Contains("capped"));
        }
    }

    [Fact]
    public void Unknown_items_count_as_0_stay_unknown_and_are_named()
    {
        var subject = SubjectOf(Without(Mill, "receivables", "long_term_debt", "depreciation"));
        var detail = StressDetail.Of(subject, new Shocks { ReceivableDays = 36.5, Interest = 0.1 }, Engine);

        Assert.Equal(["depreciation", "receivables"], detail.TakenAsZero);
        Assert.True(detail.BorrowingAssumed);
        Assert.Null(detail.Stressed.Figures["receivables"]);
        Assert.Equal((-100, -40), (detail.Stressed.Bridge.Receivables, detail.Stressed.Bridge.Interest));
        Assert.Equal([Cash], SubjectOf(Without(Mill, "cash")).Lacking);
    }

    [Fact]
    public void Breaking_points_are_the_least_falls_and_a_waiver_or_an_ended_covenant_is_no_breach()
    {
        var covenant = new CovenantToTest("c", "Loan", Lender: null, new CovenantTerms("interest_cover", Min: 4), IsWaivedIn: _ => false);
        var subject = SubjectOf(Without(Mill, "receivables", "inventories", "trade_payables")) with { Covenants = [covenant] };

        // Each 1% of volume costs 10 − 5.95 = 4.05. EBITDA of 150 may fall by 30, and 50 + 20 + 60 + 12.6 of saved tax is there to lose.
        var points = StressDetail.Of(subject, new Shocks { Prices = -0.5 }, Engine).BreakingPoints;
        Assert.Equal((0.36, 0.08), (points.FundingGap, points.Breach));
        Assert.True(Stress.Apply(subject.Figures, new Shocks { Volume = -points.Crisis!.Value }, Engine.Rating).IsAtCrisis);
        Assert.False(Stress.Apply(subject.Figures, new Shocks { Volume = 0.01 - points.Crisis.Value }, Engine.Rating).IsAtCrisis);

        double? BreachWith(CovenantToTest other) =>
            StressDetail.Of(subject with { Covenants = [other] }, Shocks.None, Engine).BreakingPoints.Breach;
        Assert.Equal(0, BreachWith(covenant with { Terms = covenant.Terms with { Min = 6 } }));
        Assert.Null(BreachWith(covenant with { IsWaivedIn = period => period == subject.Horizon }));
        Assert.Null(BreachWith(covenant with { Terms = covenant.Terms with { To = subject.Horizon - 1 } }));
    }

    [Fact]
    public void One_with_no_assets_left_has_no_rating_and_counts_as_at_crisis()
    {
        const string Shell = "total_assets=10.1 current_assets=10.1 cash=10.1 equity=10.1 current_liabilities=0 revenue=100/12 "
            + "operating_profit=5/12 net_profit=5/12";
        var tally = new StressTally(new Scenario { Volume = -1 }, Engine);
        tally.Add(SubjectOf(Shell));
        tally.Add(SubjectOf(Without(Mill, "cash")) with { Code = "NO-CASH" });

        var summary = tally.Summary();
        Assert.Equal((1, 1, 1), (summary.Enterprises, summary.Stressed.AtCrisis, summary.Stressed.Grades[StressSummary.NoAssets]));
        Assert.Equal(("cash", "NO-CASH"), (summary.LeftOut.Single().Reason, summary.LeftOut.Single().Examples.Single()));
    }

    [Fact]
    public void Money_without_a_rate_is_left_out_of_the_sums_and_counted()
    {
        var foreign = Firm("F", At("2024Q4", Mill) with { Currency = "EUR" });
        var scenario = new Scenario { Prices = -0.5 };
        StressSummary SummaryOf(Engine engine)
        {
            var tally = new StressTally(scenario, engine);
            tally.Add(StressSubject.Of(engine, foreign, name: null, new Quarter(2024, 4)));
            return tally.Summary();
        }

        var without = SummaryOf(Engine);
        Assert.Equal((1, 1, null), (without.WithoutRate, without.Stressed.WithFundingGap, without.Stressed.FundingGap));

        var gap = Stress.Apply(SubjectOf(Mill).Figures, scenario.ForAll(), Engine.Rating).FundingGap;
        var rates = ExchangeRates.Of(Currency, [new DatedRate(new DateOnly(2024, 12, 31), "EUR", 40)]);
        Assert.Equal(40 * gap, SummaryOf(Engine.WithRates(rates)).Stressed.FundingGap!.Value, 0.01);
    }

    private static StressSubject SubjectOf(string amounts) =>
        StressSubject.Of(Engine, Firm("E", At("2024Q4", amounts)), name: null, new Quarter(2024, 4));

    private static IEnumerable<StressSubject> SubjectsOf(Enterprise[] population) =>
        from enterprise in population
        from statement in enterprise.Ledger.Statements.TakeLast(2)
        let subject = StressSubject.Of(Engine, enterprise, name: null, statement.Period)
        where subject.Lacking.Count == 0
        select subject;
}

using Monitoring.Analysis.Currencies;
using Monitoring.Analysis.Groups;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Ratings;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;
using static Monitoring.Analysis.Tests.Support.Books;

namespace Monitoring.Analysis.Tests.Groups;

public sealed class ConsolidationTests
{
    private static readonly Quarter Now = new(2024, 4);

    /// <summary>The closing rate of the euro is 50, and the average 40.</summary>
    private static readonly Engine Engine = new Engine(Policy.Default, Currency).WithRates(ExchangeRates.Of(
        Currency,
        [
            new(new(2024, 3, 29), "EUR", 30), new(new(2024, 6, 28), "EUR", 35), new(new(2024, 9, 30), "EUR", 45),
            new(new(2024, 12, 30), "EUR", 50), new(new(2024, 12, 30), "USD", 42),
        ]));

    private readonly List<GroupMember> members = [];
    private readonly Dictionary<string, Ownership> ownerships = [];
    private readonly List<Elimination> eliminations = [];

    private GroupAccounts Accounts =>
        new("agro", Currency, members, ownerships, new Dictionary<Quarter, IReadOnlyList<Elimination>> { [Now] = eliminations });

    private GroupWorksheet Sheet => Accounts.WorksheetAt(Now);

    private Consolidation Group => new(Accounts, Engine);

    [Fact]
    public void Balances_are_translated_at_the_closing_rate_flows_at_the_average_and_people_not_at_all()
    {
        Add("P");
        Add("S", At("2024Q4", Full) with { Currency = "EUR" });

        Assert.Equal((51_000m, 82_000m, 80m), (Sheet[Item.TotalAssets], Sheet[Item.Revenue], Sheet[Item.Headcount]));
        Assert.Equal(Currency, Group.Enterprise.Ledger.Currency);
    }

    [Theory]
    [InlineData(EliminationKind.Trade, "total_assets current_assets receivables trade_receivables current_liabilities trade_payables")]
    [InlineData(EliminationKind.ShortLoan, "total_assets current_assets current_investments current_liabilities short_term_debt")]
    [InlineData(EliminationKind.LongLoan, "total_assets noncurrent_assets long_term_receivables noncurrent_liabilities long_term_debt")]
    [InlineData(EliminationKind.Investment, "total_assets noncurrent_assets equity")]
    [InlineData(EliminationKind.Sales, "revenue cost_of_sales")]
    [InlineData(EliminationKind.Interest, "finance_income finance_costs")]
    [InlineData(EliminationKind.Dividend, "investment_result pretax_profit net_profit")]
    public void An_elimination_reduces_its_items_and_their_totals_and_nothing_else(EliminationKind kind, string reduced)
    {
        Add("P");
        Add("S");
        eliminations.Add(new(kind, "P", "S", 3));

        var own = Amounts.Parse(Full);
        foreach (var item in Item.All)
            Assert.Equal((item, (2 * own[item]) - (reduced.Split(' ').Contains(item.Id) ? 3 : 0)), (item, Sheet[item]));
    }

    [Fact]
    public void Minorities_share_what_each_member_has_apart_from_its_own_subsidiaries()
    {
        Add("P");
        Add("MID", owner: "P", stake: 0.8m);
        Add("LOW", owner: "MID", stake: 0.6m);
        eliminations.AddRange([new(EliminationKind.Investment, "MID", "LOW", 100), new(EliminationKind.Dividend, "MID", "LOW", 15)]);

        Assert.Equal([("P", 1m), ("MID", 0.8m), ("LOW", 0.48m)], Sheet.Positions.Select(at => (at.Member.Code, at.EffectiveStake!.Value)));
        Assert.Equal((0.2m * 450) + (0.52m * 550), Sheet.MinorityEquity);
        Assert.Equal((0.2m * 150) + (0.52m * 165), Sheet.MinorityProfit);
        Assert.Equal((1550m, 480m), (Sheet[Item.Equity], Sheet[Item.NetProfit]));
    }

    [Fact]
    public void A_member_below_a_link_of_half_or_less_is_listed_and_not_added_and_need_not_file()
    {
        Add("P");
        Add("HALF", At("2023Q4", Full), owner: "P", stake: 0.5m);
        Add("BELOW", owner: "HALF", stake: 1);

        Assert.Equal(1000, Sheet[Item.TotalAssets]);
        Assert.Equal([false, false], Sheet.Positions.Skip(1).Select(position => position.IsConsolidated));
        eliminations.Add(new(EliminationKind.Sales, "P", "BELOW", 1));
        Assert.Equal("An elimination names 'BELOW', which is not consolidated in 2024Q4.", Assert.Single(Sheet.Gaps).Message);
    }

    [Fact]
    public void A_missing_statement_rate_or_owner_is_named_and_leaves_no_statement()
    {
        Add("P");
        Add("LATE", At("2024Q3", Full));
        Add("DOLLAR", At("2024Q4", Full) with { Currency = "USD" });
        Add("ZLOTY", At("2024Q4", Full) with { Currency = "PLN" });
        Add("ORPHAN", owner: "GONE", stake: 0.9m);

        var quarter = Group[Now]!;
        Assert.Equal(
            ["DOLLAR group-no-average-rate", "LATE group-member-not-filed", "ORPHAN group-owner-absent", "ZLOTY group-no-closing-rate"],
            quarter.Gaps.Select(gap => $"{gap.Member} {gap.UserMessage.Code}"));
        Assert.Equal(["LATE"], quarter.Missing);
        Assert.Null(Group.Assess(Now));
        Assert.Null(Sheet[Item.TotalAssets]);
    }

    [Fact]
    public void An_item_that_one_member_lacks_or_contradicts_is_unknown_and_names_it()
    {
        Add("P");
        Add("S", At("2024Q4", Without(Full, "depreciation")));
        Add("T", At("2023Q4", $"{Full} revenue=10/12"), At("2024Q4", $"{Full} revenue=-5/12 net_profit=30/6"));

        var assessment = Group.Assess(Now)!;
        Assert.Equal(["revenue T", "depreciation S"], assessment.Lacking!.Select(item => $"{item.Key} {item.Value.Single()}"));
        Assert.Null(assessment.Figures["ebitda"]);
        Assert.Equal(["net_profit"], assessment.Annualised);
    }

    [Fact]
    public void A_member_belongs_from_its_first_statement_and_closing_it_keeps_the_quarters_that_it_filed_for()
    {
        Add("P", At("2022Q4", Full), At("2023Q4", Full), At("2024Q4", Full));
        members.Add(new(Firm("S", At("2023Q4", Full)), Engine) { IsClosed = true });
        decimal?[] Assets() => [.. Group.Quarters.Select(quarter => Group.Enterprise.Ledger[quarter.Period]?.Amounts[Item.TotalAssets])];
        Assert.Equal([1000, 2000, 1000], Assets());

        ownerships["S"] = Ownership.None with { FirstQuarter = new(2022, 4), LastQuarter = Now };
        Assert.Equal([null, 2000, null], Assets());
    }

    [Theory]
    [InlineData(EliminationKind.Trade, Full, 120, "trade_payables")]
    [InlineData(EliminationKind.Trade, Bare, 160, "trade_receivables")]
    [InlineData(EliminationKind.LongLoan, Full, 20, "long_term_receivables")]
    [InlineData(EliminationKind.ShortLoan, Bare + " current_liabilities=25", 25, "current_liabilities")]
    [InlineData(EliminationKind.Investment, Bare + " equity=1", 400, "noncurrent_assets")]
    [InlineData(EliminationKind.Dividend, Full, 15, "investment_result")]
    public void Eliminations_may_together_reach_a_members_own_item_and_not_pass_it(
        EliminationKind kind, string subsidiary, int limit, string item)
    {
        Add("P");
        Add("S", At("2024Q4", subsidiary));
        eliminations.AddRange([new(kind, "P", "S", limit - 1), new(kind, "P", "S", 1)]);
        Assert.Empty(Sheet.Gaps);

        eliminations.Add(new(kind, "P", "S", 0.01m));
        Assert.Equal(2, Assert.Single(Accounts.Check(Now, eliminations)).Index);
        Assert.Contains($"({item})", Assert.Single(Sheet.Gaps).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_loan_and_an_investment_share_the_noncurrent_assets_in_either_order()
    {
        Add("P");
        Add("S");
        Elimination[] entries = [new(EliminationKind.Investment, "P", "S", 390), new(EliminationKind.LongLoan, "P", "S", 20)];

        Assert.Single(Accounts.Check(Now, entries));
        Assert.Single(Accounts.Check(Now, [entries[1], entries[0]]));
    }

    [Fact]
    public void The_group_is_rated_like_an_enterprise_and_methods_that_need_peers_give_no_score()
    {
        Statement[] statements = [At("2023Q4", $"{Full} net_profit=-200/12"), At("2024Q4", Full)];
        Add("P", statements);

        var group = Group.Assess(Now)!;
        Assert.Equal(Assess(statements).Risk!.Rating, group.Risk!.Rating);
        Assert.Equal((Trend.Improving, 0), (group.Risk.Trend, group.Peers));
        Assert.NotNull(group.Methods["taffler"].Score);
        foreach (var method in Engine.Methods.Where(method => method.NormNames.Count > 0))
            Assert.Equal((null, "no-cohort"), (group.Methods[method.Id].Score, group.Methods[method.Id].ReasonCode));
    }

    [Fact]
    public void An_entered_exposure_replaces_the_groups_liabilities_with_the_members_exposures()
    {
        Add("P");
        Assert.Equal(450, Group.RiskAt(Now)!.Value[KeyAmount.Exposure]);

        members.Add(new(Firm("S", At("2024Q4", Full)) with { Exposure = 7 }, Engine));
        Assert.Equal(457, Group.RiskAt(Now)!.Value[KeyAmount.Exposure]);
    }

    [Fact]
    public void Amounts_beyond_the_limit_leave_a_gap_and_throw_nothing()
    {
        Add("S", At("2024Q4", $"{Bare} total_assets=900000000000000000000") with { Currency = "EUR" });
        Assert.Equal(GapKind.Size, Assert.Single(Group[Now]!.Gaps).Kind);
    }

    [Fact]
    public void A_dated_change_holds_until_the_next_and_an_undated_one_in_every_quarter()
    {
        var dated = Ownership.None.With(null, "P", 0.6m).With(new(2025, 1), "Q", null).With(new(2024, 1), null, 0.9m);
        Assert.Equal([new(null, "P", 0.6m), new(new(2024, 1), "P", 0.9m), new(new(2025, 1), "Q", 0.6m)], dated.Links);
        Assert.Equal([new(null, "P", 0.7m), new(new(2025, 1), "Q", 0.7m)], dated.With(null, null, 0.7m).Links);
        Assert.Equal(Ownership.None, dated.With(null, "", null));
    }

    [Fact]
    public void A_circle_is_found_in_the_first_quarter_that_has_it_and_owners_may_swap_over_time()
    {
        ownerships["A"] = Ownership.None.With(null, "B", 1).With(new(2024, 1), "", null);
        ownerships["B"] = Ownership.None.With(new(2024, 1), "A", 1);
        Assert.Null(OwnershipCircle.Through("B", ownerships));

        ownerships["C"] = Ownership.None.With(null, "B", 1);
        ownerships["A"] = ownerships["A"].With(Now, "C", 1);
        var circle = OwnershipCircle.Through("A", ownerships)!;
        Assert.Equal((Now, "A C B A"), (circle.From, string.Join(' ', circle.Members)));
    }

    private void Add(string code, params Statement[] statements) =>
        members.Add(new(Firm(code, statements is [] ? [At("2024Q4", Full)] : statements), Engine));

    private void Add(string code, string owner, decimal stake) => Add(code, At("2024Q4", Full), owner, stake);

    private void Add(string code, Statement statement, string owner, decimal stake)
    {
        Add(code, statement);
        ownerships[code] = Ownership.None.With(from: null, owner, stake);
    }
}

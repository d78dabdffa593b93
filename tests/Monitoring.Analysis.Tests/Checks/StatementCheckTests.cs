using System.Text.Json;
using Monitoring.Analysis.Checks;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;
using static Monitoring.Analysis.Tests.Support.Books;

namespace Monitoring.Analysis.Tests.Checks;

public sealed class StatementCheckTests
{
    private static readonly Engine Engine = new(Policy.Default, Currency);

    [Theory]
    [InlineData(Full, false)]
    [InlineData($"{Bare} revenue=100/12 operating_profit=101/12", false)]
    [InlineData($"{Bare} revenue=100/12 operating_profit=102/12", true)]
    [InlineData($"{Bare} revenue=100/3 operating_profit=300/12", false)]
    [InlineData($"{Bare} revenue=0/12 operating_profit=100/12", false)]
    [InlineData($"{Bare} revenue=0/12 operating_profit=101/12", true)]
    [InlineData($"{Bare} revenue=2000/12 cost_of_sales=1900/12 operating_profit=300/12", false)]
    [InlineData($"{Bare} revenue=2000/12 cost_of_sales=1900/12 operating_profit=301/12", true)]
    [InlineData($"{Bare} revenue=100/12 cost_of_sales=900/12 operating_profit=10/12", false)]
    [InlineData($"{Full} pretax_profit=301/12", true)]
    [InlineData($"{Full} pretax_profit=99/12 net_profit=80/12", true)]
    [InlineData($"{Bare} operating_profit=200/12 pretax_profit=-300/12", false)]
    [InlineData($"{Full} net_profit=250/12", false)]
    [InlineData($"{Full} net_profit=251/12", true)]
    [InlineData($"{Bare} operating_profit=-700/12 net_profit=450/12", true)]
    public void Parts_that_contradict_the_income_statements_totals_are_flagged(string amounts, bool isFlagged) =>
        Assert.Equal(isFlagged ? "2024Q4 income-mismatch" : "", Found(At("2024Q4", amounts)));

    [Theory]
    [InlineData("revenue=500/9", "revenue=499/12", true)]
    [InlineData("revenue=500/9", "revenue=500/12", false)]
    [InlineData("revenue=500/3", "revenue=400/3", false)]
    [InlineData("cost_of_sales=500/9", "cost_of_sales=490/12", false)]
    [InlineData("cost_of_sales=500/9", "cost_of_sales=489/12", true)]
    [InlineData("depreciation=50/9", "depreciation=20/12", true)]
    public void A_year_to_date_total_that_falls_is_flagged(string third, string fourth, bool isFlagged) => Assert.Equal(
        isFlagged ? "2024Q4 falling-total" : "", Found(At("2024Q3", $"{Bare} {third}"), At("2024Q4", $"{Bare} {fourth}")));

    [Theory]
    [InlineData("revenue")]
    [InlineData("selling_admin_expenses")]
    public void Twelve_months_below_zero_flag_the_quarter_that_they_end_in(string flow) => Assert.Equal(
        "2024Q1 negative-twelve-months, 2023Q4 falling-total",
        Found(At("2023Q1", $"{Bare} {flow}=400/3"), At("2023Q4", $"{Bare} {flow}=300/12"), At("2024Q1", $"{Bare} {flow}=50/3")));

    [Fact]
    public void A_year_below_the_sum_of_its_first_quarters_is_flagged()
    {
        var quarters = Enumerable.Range(1, 3).Select(number => At($"2024Q{number}", $"{Bare} revenue=100/3"));

        Assert.Equal("2024Q4 falling-total", Found([.. quarters, At("2024Q4", $"{Bare} revenue=299/12")]));
    }

    [Theory]
    [InlineData("equity=550 share_capital=100 net_profit=250/12", false)]
    [InlineData("equity=550 share_capital=100 net_profit=249/12", true)]
    [InlineData("equity=550 share_capital=400 net_profit=0/12", false)]
    [InlineData("equity=550 share_capital=100", false)]
    [InlineData("equity=100 share_capital=100 net_profit=-500/12", false)]
    public void Equity_that_rose_by_far_more_than_profit_and_new_capital_is_flagged(string now, bool isFlagged) => Assert.Equal(
        isFlagged ? "2024Q4 unexplained-equity" : "",
        Found(At("2023Q4", $"{Bare} equity=100 share_capital=100"), At("2024Q4", $"{Bare} {now}")));

    [Fact]
    public void One_rise_in_equity_flags_one_of_the_year_to_date_statements() => Assert.Equal(
        "2024Q1 unexplained-equity",
        Found(At("2023Q4", $"{Bare} equity=100"), At("2024Q1", $"{Bare} net_profit=10/3"), At("2024Q2", $"{Bare} net_profit=20/6")));

    [Theory]
    [InlineData("equity=560", false)]
    [InlineData("equity=561", true)]
    [InlineData("revenue=1500/12", true)]
    [InlineData("revenue=1500/9", false)]
    [InlineData("cash=500", false)]
    public void Comparatives_that_differ_from_what_was_filed_flag_the_later_statement(string column, bool isFlagged)
    {
        var later = At("2024Q4", Full) with { Comparatives = [new(Quarter.Parse("2023Q4"), Amounts.Parse(column))] };

        Assert.Equal(isFlagged ? "2024Q4 comparatives-differ" : "", Found(later, At("2023Q4", Full)));
        Assert.Equal("", Found(later));
    }

    [Fact]
    public void A_score_carries_the_flags_of_the_statements_that_its_twelve_months_and_growth_use()
    {
        var first = Quarter.Parse("2022Q1");
        var statements = Enumerable.Range(0, 13).Select(index => first + index)
            .Select(period => At($"{period}", $"{Bare} revenue={100 * period.Number}/{3 * period.Number}"));
        var firm = Firm("E", [.. statements, At("2022Q2", $"{Bare} revenue=200/6 cash=-1")]);

        var rows = Engine.ScoreAll([firm]);

        Assert.Equal(["2022Q2", "2023Q2", "2024Q2"], rows.Where(row => !row.Flags.IsEmpty).Select(row => $"{row.Period}"));
        Assert.All(rows, row => Assert.Equal(
            row.Flags.Kinds, Engine.Explain(firm, row.Period, row.Cohort.Norms).Flags.Select(flag => flag.Kind)));
    }

    [Fact]
    public void An_acceptance_holds_only_for_the_figures_that_were_accepted()
    {
        var odd = At("2024Q4", $"{Bare} revenue=400/12");
        var firm = Firm("E", At("2024Q3", $"{Bare} revenue=500/9"), odd);
        var accepted = firm with { FlagHistory = FlagHistory.None.Accepting(Engine.FlagsOf(firm).All.Single().Key) };
        int OpenWith(Statement statement) => Engine.FlagsOf(accepted with { Ledger = firm.Ledger.With(statement) }).Open.Count();

        Assert.Equal(0, OpenWith(odd));
        Assert.Equal(0, OpenWith(At("2024Q4", $"{Bare} revenue=400.00/12 long_term_debt=100")));
        Assert.Equal(1, OpenWith(At("2024Q4", $"{Bare} revenue=400/12 cash=1")));
        Assert.Equal(1, OpenWith(At("2024Q3", $"{Bare} revenue=900/9")));
    }

    [Fact]
    public void Each_kind_has_the_same_id_in_JSON_as_in_tables() => Assert.All(
        FlagKinds.All, kind => Assert.Equal($"\"{kind.Id()}\"", JsonSerializer.Serialize(kind, PublicJson.Options)));

    private static string Found(params Statement[] statements) =>
        string.Join(", ", Engine.FlagsOf(Firm("E", statements)).All.Select(flag => $"{flag.Period} {flag.Kind.Id()}"));
}

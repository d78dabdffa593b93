using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;

namespace Monitoring.Analysis.Tests.Support;

/// <summary>Statements written as <c>cash=30 revenue=2000/12</c>, and the engine's view of them.</summary>
internal static class Books
{
    public const string Currency = "UAH";

    /// <summary>A sound enterprise that gives every item.</summary>
    public const string Full =
        "total_assets=1000 noncurrent_assets=400 fixed_assets=300 fixed_assets_gross=500 long_term_receivables=20 current_assets=600 "
        + "inventories=200 receivables=250 trade_receivables=160 overdue_receivables=50 current_investments=30 cash=70 equity=550 "
        + "share_capital=100 retained_earnings=350 noncurrent_liabilities=150 noncurrent_provisions=10 current_liabilities=300 "
        + "short_term_debt=80 trade_payables=120 current_provisions=20 headcount=40 market_cap=900 revenue=2000/12 cost_of_sales=1500/12 "
        + "selling_admin_expenses=260/12 operating_profit=220/12 investment_result=15/12 finance_income=5/12 finance_costs=40/12 "
        + "pretax_profit=200/12 net_profit=165/12 depreciation=60/12 operating_cash_flow=180/12 cash_inflows=2300/12 cash_outflows=2000/12 "
        + "long_term_debt=100";

    /// <summary>What a statement has besides its items if it was read from the full statutory forms.</summary>
    public const string LineSums = "line_1200=0 line_1605=0 line_1700=0 lines_other_assets=50 line_2070=0/12 lines_gross_gap=0/12";

    /// <summary>Only what is required.</summary>
    public const string Bare = "total_assets=1000 current_assets=600 equity=550 current_liabilities=300";

    /// <summary>Of an item written twice the later counts, so <c>$"{Full} cash=0"</c> changes one.</summary>
    public static Statement At(string period, string amounts) => new(Quarter.Parse(period), Amounts.Parse(amounts)) { Currency = Currency };

    public static string Without(string amounts, params string[] items) =>
        string.Join(' ', amounts.Split(' ').Where(entry => !items.Contains(entry.Split('=')[0])));

    public static Enterprise Firm(string code, params Statement[] statements) => new(code, Ledger.Of(statements));

    /// <summary>The latest quarter of an enterprise with these statements.</summary>
    public static Subject Latest(params Statement[] statements) =>
        new Engine(Policy.Default, Currency).TimelineOf(Firm("E", statements))[statements.Max(statement => statement.Period)];

    public static Assessment Assess(string amounts, Policy? policy = null) => Assess([Firm("E", At("2024Q4", amounts))], policy);

    public static Assessment Assess(params Statement[] statements) => Assess([Firm("E", statements)]);

    /// <summary>The latest quarter of one enterprise, the first by default, among the others.</summary>
    public static Assessment Assess(IReadOnlyList<Enterprise> population, Policy? policy = null, int which = 0)
    {
        var engine = new Engine(policy ?? Policy.Default, Currency);
        var row = engine.ScoreAll(population).Last(row => row.Enterprise == population[which].Code);
        return engine.Explain(population[which], row.Period, row.Cohort.Norms);
    }

    /// <summary>A cohort of 2024Q4, one member for each value.</summary>
    public static Enterprise[] Peers(IEnumerable<int> values, Func<int, string> amountsOf) =>
        [.. values.Select((value, i) => Firm($"E{i:000}", At("2024Q4", amountsOf(value))))];

    public static Part Part(this MethodResult result, string id) => result.Parts.Single(part => part.Id == id);
}

using Monitoring.Analysis.Figures;

namespace Monitoring.Analysis.Statements;

/// <summary>A line that an enterprise reports.</summary>
public sealed class Item : Figure
{
    /// <summary>Amounts, their spans and figure sets hold a set of items as the bits of a <see cref="ulong"/>.</summary>
    private const int MostItems = 64;

    private static readonly List<Item> Declared = [];
    private static readonly Dictionary<string, Item> ById = [];

    public static readonly Item TotalAssets = new("total_assets", "Total assets", Traits.Required);
    public static readonly Item NoncurrentAssets = new("noncurrent_assets", "Non-current assets");
    public static readonly Item FixedAssets = new("fixed_assets", "Fixed assets, net");
    public static readonly Item FixedAssetsGross = new("fixed_assets_gross", "Fixed assets, at cost");
    public static readonly Item LongTermReceivables = new("long_term_receivables", "Long-term receivables", Traits.ZeroIfAbsent);
    public static readonly Item CurrentAssets = new("current_assets", "Current assets", Traits.Required);
    public static readonly Item Inventories = new("inventories", "Inventories");
    public static readonly Item Receivables = new("receivables", "Receivables");
    public static readonly Item TradeReceivables = new("trade_receivables", "Trade receivables");
    public static readonly Item OverdueReceivables = new("overdue_receivables", "Overdue receivables");
    public static readonly Item CurrentInvestments = new("current_investments", "Current investments", Traits.ZeroIfAbsent);
    public static readonly Item Cash = new("cash", "Cash");
    public static readonly Item Equity = new("equity", "Equity", Traits.Required);
    public static readonly Item ShareCapital = new("share_capital", "Share capital");
    public static readonly Item RetainedEarnings = new("retained_earnings", "Retained earnings");
    public static readonly Item NoncurrentLiabilities = new("noncurrent_liabilities", "Non-current liabilities");
    public static readonly Item LongTermDebt = new("long_term_debt", "Long-term debt", Traits.Added);
    public static readonly Item NoncurrentProvisions = new("noncurrent_provisions", "Non-current provisions", Traits.ZeroIfAbsent);
    public static readonly Item CurrentLiabilities = new("current_liabilities", "Current liabilities", Traits.Required);
    public static readonly Item ShortTermDebt = new("short_term_debt", "Short-term debt");
    public static readonly Item TradePayables = new("trade_payables", "Trade payables");
    public static readonly Item CurrentProvisions = new("current_provisions", "Current provisions", Traits.ZeroIfAbsent);
    public static readonly Item Headcount = new("headcount", "Headcount", Traits.People);
    public static readonly Item MarketCap = new("market_cap", "Market value of equity");

    public static readonly Item Revenue = new("revenue", "Revenue", Traits.Flow);
    public static readonly Item CostOfSales = new("cost_of_sales", "Cost of sales", Traits.Expense);
    public static readonly Item SellingAdminExpenses = new("selling_admin_expenses", "Selling and administrative expenses", Traits.Expense);
    public static readonly Item OperatingProfit = new("operating_profit", "Operating profit", Traits.Flow);
    public static readonly Item InvestmentResult = new("investment_result", "Investment result", Traits.Flow);
    public static readonly Item FinanceIncome = new("finance_income", "Finance income", Traits.Flow | Traits.ZeroIfAbsent);
    public static readonly Item FinanceCosts = new("finance_costs", "Finance costs", Traits.Expense);
    public static readonly Item PretaxProfit = new("pretax_profit", "Profit before tax", Traits.Flow);
    public static readonly Item NetProfit = new("net_profit", "Net profit", Traits.Flow);
    public static readonly Item Depreciation = new("depreciation", "Depreciation", Traits.Expense);
    public static readonly Item OperatingCashFlow = new("operating_cash_flow", "Operating cash flow", Traits.Flow | Traits.CashFlow);
    public static readonly Item CashInflows = new("cash_inflows", "Cash inflows", Traits.Flow | Traits.CashFlow);
    public static readonly Item CashOutflows = new("cash_outflows", "Cash outflows", Traits.Expense | Traits.CashFlow);

    // What the National Bank's models need of the statutory forms besides the items above. Each is kept with a statement that
    // was read from form lines. Wherever it can, a model uses an item less one of these, so that its class follows a what-if.
    public static readonly Item AssetsForSale = new("line_1200", "Assets held for sale", Traits.LineSum);
    public static readonly Item BillsIssued = new("line_1605", "Bills of exchange issued", Traits.LineSum);
    public static readonly Item LiabilitiesForSale = new("line_1700", "Liabilities of assets held for sale", Traits.LineSum);
    public static readonly Item PensionFundAssets = new("line_1800", "Net assets of a pension fund", Traits.LineSum);
    public static readonly Item OtherAssets = new("lines_other_assets", "Other non-operating assets", Traits.LineSum);
    public static readonly Item OtherCurrentBalance =
        new("lines_other_current", "Other current liabilities less other current assets", Traits.LineSum);
    public static readonly Item InsuranceClaims = new("line_2070", "Insurance claims", Traits.LineSum | Traits.Flow);
    public static readonly Item GrossResultGap =
        new("lines_gross_gap", "The stated gross result less revenue and cost of sales", Traits.LineSum | Traits.Flow);
    public static readonly Item OtherIncome = new("lines_other_income", "Other income", Traits.LineSum | Traits.Flow);
    public static readonly Item OtherExpenses = new("lines_other_expenses", "Other expenses", Traits.LineSum | Traits.Flow);
    public static readonly Item MicroOtherResult =
        new("lines_micro_other", "Other income less other expenses of the micro form", Traits.LineSum | Traits.Flow);

    private readonly Traits traits;

    private Item(string id, string name, Traits traits = Traits.None) : base(Declared.Count, id, name)
    {
        // A shift by 64 wraps round, so one more item would silently share the first one's bit.
        if (Index >= MostItems)
            throw new InvalidOperationException($"There is no bit for '{id}'. Widen Amounts, AmountsBuilder, FlowMonths and FigureSet.");

        this.traits = traits;
        Declared.Add(this);
        ById.Add(id, this);
    }

    [Flags]
    private enum Traits
    {
        None = 0,
        Required = 1,
        ZeroIfAbsent = 2,
        People = 4,
        Flow = 8,
        Magnitude = 16,
        CashFlow = 32,
        Added = 64,
        LineSum = 128,
        Expense = Flow | Magnitude,
    }

    /// <summary>Those that people report and read.</summary>
    public static ReadOnlySpan<Item> All => Reported;

    /// <summary><see cref="All"/>, and then the sums of statutory lines. Whatever copies or stores amounts goes through these.</summary>
    public static ReadOnlySpan<Item> Stored => Ordered;

    public bool IsRequired => (traits & Traits.Required) != 0;

    public bool IsZeroIfAbsent => (traits & Traits.ZeroIfAbsent) != 0;

    public override Unit Unit => (traits & Traits.People) != 0 ? Unit.People : Unit.Money;

    /// <summary>Whether a file's unit multiplies it.</summary>
    public bool IsMoney => (traits & Traits.People) == 0;

    public override bool IsFlow => (traits & Traits.Flow) != 0;

    /// <summary>Whether its sign is dropped: accountants write expenses both ways.</summary>
    public bool IsMagnitude => (traits & Traits.Magnitude) != 0;

    /// <summary>Whether it comes from the cash-flow statement, whose span may differ from that of the other flows.</summary>
    public bool IsCashFlow => (traits & Traits.CashFlow) != 0;

    /// <summary>Whether the first release lacked it. Its column then comes last, and a statement stored then does not give it.</summary>
    public bool IsAdded => (traits & (Traits.Added | Traits.LineSum)) != 0;

    /// <summary>Whether it is a sum of statutory lines, which only the readers of those forms give and only one method uses.</summary>
    public bool IsLineSum => (traits & Traits.LineSum) != 0;

    public override IEnumerable<Item> Inputs => [this];

    private static Item[] Ordered { get; } = [.. Declared];

    private static Item[] Reported { get; } = [.. Declared.Where(item => !item.IsLineSum)];

    /// <summary>One of <see cref="All"/>.</summary>
    public static Item? Find(ReadOnlySpan<char> id) => FindStored(id) is { IsLineSum: false } item ? item : null;

    /// <summary>One of <see cref="Stored"/>.</summary>
    internal static Item? FindStored(ReadOnlySpan<char> id) =>
        ById.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(id, out var item) ? item : null;
}

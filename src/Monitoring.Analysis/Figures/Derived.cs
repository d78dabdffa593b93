using System.Runtime.InteropServices;
using Monitoring.Analysis.Statements;
using static Monitoring.Analysis.Statements.Item;

namespace Monitoring.Analysis.Figures;

/// <summary>A figure computed from reported items. A1 to P4 are Lozovyk's groups of assets by liquidity and of funds by urgency.</summary>
public sealed class Derived : Figure
{
    private static readonly List<Derived> Declared = [];

    public static readonly Derived Liabilities = new("liabilities", "Liabilities", CurrentLiabilities + NoncurrentLiabilities);
    public static readonly Derived GrossProfit = new("gross_profit", "Gross profit", Revenue - CostOfSales);
    public static readonly Derived Ebit = new("ebit", "Earnings before interest and tax", PretaxProfit + FinanceCosts, OperatingProfit);
    public static readonly Derived WorkingCapital = new("working_capital", "Working capital", CurrentAssets - CurrentLiabilities);
    public static readonly Derived OwnWorkingCapital = new("own_working_capital", "Own working capital", Equity - NoncurrentAssets);
    public static readonly Derived A1 = new("a1", "Most liquid assets", Cash + CurrentInvestments);
    public static readonly Derived A2 = new("a2", "Quickly sold assets", Receivables);
    public static readonly Derived A3 = new("a3", "Slowly sold assets", CurrentAssets - A1 - A2 + LongTermReceivables);
    public static readonly Derived A4 = new("a4", "Hard-to-sell assets", NoncurrentAssets - LongTermReceivables);
    public static readonly Derived P1 = new("p1", "Most urgent liabilities", CurrentLiabilities - ShortTermDebt - CurrentProvisions);
    public static readonly Derived P2 = new("p2", "Short-term loans", ShortTermDebt);
    public static readonly Derived P3 = new("p3", "Long-term liabilities", NoncurrentLiabilities - NoncurrentProvisions);
    public static readonly Derived P4 = new("p4", "Permanent funds", Equity + NoncurrentProvisions + CurrentProvisions);
    public static readonly Derived Debt = new("debt", "Debt", ShortTermDebt + LongTermDebt);
    public static readonly Derived NetDebt = new("net_debt", "Net debt", Debt - Cash - CurrentInvestments);
    public static readonly Derived Ebitda = new("ebitda", "EBITDA", OperatingProfit + Depreciation);

    private readonly Term? fallback;

    private Derived(string id, string name, Term formula, Term? fallback = null) : base(Item.Stored.Length + Declared.Count, id, name)
    {
        Formula = formula;
        this.fallback = fallback;
        Declared.Add(this);
    }

    /// <summary>Each one after those that it is made of.</summary>
    public static IReadOnlyList<Derived> All => Declared;

    /// <summary><see cref="All"/>, for code that runs for each statement.</summary>
    internal static ReadOnlySpan<Derived> InOrder => CollectionsMarshal.AsSpan(Declared);

    public Term Formula { get; }

    public override bool IsFlow => Inputs.First().IsFlow;

    public override IEnumerable<Item> Inputs => Formula.Inputs;

    internal Term FormulaFor(FigureSet figures) => fallback is null || Formula.NumberIn(figures).IsKnown() ? Formula : fallback;
}

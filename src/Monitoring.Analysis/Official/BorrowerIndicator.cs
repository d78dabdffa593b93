using static Monitoring.Analysis.Official.FormAmount;
using static Monitoring.Analysis.Official.NoDenominator;
using static Monitoring.Analysis.Unit;

namespace Monitoring.Analysis.Official;

/// <summary>What the act makes of an indicator that has no denominator.</summary>
internal enum NoDenominator
{
    /// <summary>A denominator of 0 puts it in the bin of the lowest values.</summary>
    FirstBin,

    /// <summary>A denominator of 0 puts it in the bin of the highest values.</summary>
    LastBin,

    /// <summary>With a denominator of 0 or less, it adds nothing.</summary>
    NoPoints,
}

/// <summary>An indicator of regulation 351, under the act's own symbol. Those of the small and micro forms start with M.</summary>
internal sealed record BorrowerIndicator(
    string Symbol, string Meaning, Unit Unit, FormAmount Numerator, FormAmount Denominator, NoDenominator IfNoDenominator)
{
    public static readonly BorrowerIndicator K1 = new("K1", "Net debt to revenue", Share, NetLoans, Sales, LastBin);
    public static readonly BorrowerIndicator K2 = new("K2", "Debt to assets", Share, Loans, Assets, LastBin);
    public static readonly BorrowerIndicator K3 =
        new("K3", "Gross profit to net debt", Times, GrossResult, NetLoans, NoPoints);
    public static readonly BorrowerIndicator K4 =
        new("K4", "Result after finance costs to net debt", Times, Result, NetLoans, NoPoints);
    public static readonly BorrowerIndicator K5 = new("K5", "EBITDA to net debt", Times, OperatingCash, NetLoans, NoPoints);
    public static readonly BorrowerIndicator K6 =
        new("K6", "Gross profit to finance costs", Times, GrossResult, Interest, NoPoints);
    public static readonly BorrowerIndicator K7 =
        new("K7", "Result after finance costs to assets", Return, Result, Assets, FirstBin);
    public static readonly BorrowerIndicator K8 = new("K8", "Equity to assets", Share, Capital, Assets, FirstBin);
    public static readonly BorrowerIndicator K10 =
        new("K10", "Result after finance costs to revenue", Return, Result, Sales, FirstBin);
    public static readonly BorrowerIndicator K11 =
        new("K11", "Operating result to assets", Return, OperatingResult, Assets, FirstBin);
    public static readonly BorrowerIndicator K12 =
        new("K12", "Operating result to revenue", Return, OperatingResult, Sales, FirstBin);
    public static readonly BorrowerIndicator K13 =
        new("K13", "Result before depreciation to revenue", Return, ResultBeforeDepreciation, Sales, FirstBin);
    public static readonly BorrowerIndicator K16 =
        new("K16", "Current assets to current liabilities", Times, Current, CurrentDebts, FirstBin);
    public static readonly BorrowerIndicator K17 =
        new("K17", "Trade receivables, inventories and cash to current liabilities", Times, Liquid, CurrentDebts, LastBin);
    public static readonly BorrowerIndicator K18 = new("K18", "Days of trade payables", Days, Suppliers, Costs, LastBin);
    public static readonly BorrowerIndicator K19 = new("K19", "Days of trade receivables", Days, Customers, Sales, LastBin);
    public static readonly BorrowerIndicator K20 = new("K20", "Days of current assets", Days, Current, Sales, LastBin);
    public static readonly BorrowerIndicator K21 = new("K21", "Days of inventories", Days, Stock, Costs, LastBin);
    public static readonly BorrowerIndicator K23 =
        new("K23", "Non-operating assets to assets", Share, NonOperating, Assets, LastBin);

    public static readonly BorrowerIndicator MK1 =
        new("MK1", "Net debt to revenue", Share, SmallNetLoans, SmallSales, LastBin);
    public static readonly BorrowerIndicator MK3 =
        new("MK3", "Gross profit to net debt", Times, SmallGrossResult, SmallNetLoans, NoPoints);
    public static readonly BorrowerIndicator MK4 =
        new("MK4", "Pre-tax result to net debt", Times, SmallResult, SmallNetLoans, NoPoints);
    public static readonly BorrowerIndicator MK6 =
        new("MK6", "Gross profit to other expenses", Times, SmallGrossResult, SmallOtherCosts, NoPoints);
    public static readonly BorrowerIndicator MK7 =
        new("MK7", "Pre-tax result to assets", Return, SmallResult, Assets, FirstBin);
    public static readonly BorrowerIndicator MK8 = new("MK8", "Equity to assets", Share, Capital, Assets, FirstBin);
    public static readonly BorrowerIndicator MK9 =
        new("MK9", "Working capital to assets", Share, SmallWorkingCapital, Assets, FirstBin);
    public static readonly BorrowerIndicator MK10 =
        new("MK10", "Pre-tax result to revenue", Return, SmallResult, SmallSales, FirstBin);
    public static readonly BorrowerIndicator MK14 =
        new("MK14", "Gross profit to net other expenses", Times, SmallGrossResult, SmallNetOtherCosts, NoPoints);
    public static readonly BorrowerIndicator MK15 =
        new("MK15", "Operating result to net other expenses", Times, SmallOperatingResult, SmallNetOtherCosts, NoPoints);
    public static readonly BorrowerIndicator MK18 =
        new("MK18", "Days of trade payables", Days, Suppliers, SmallCosts, LastBin);
    public static readonly BorrowerIndicator MK19 =
        new("MK19", "Days of trade receivables", Days, SmallCustomers, SmallSales, LastBin);
    public static readonly BorrowerIndicator MK20 =
        new("MK20", "Days of current assets", Days, Current, SmallSales, LastBin);
    public static readonly BorrowerIndicator MK21 = new("MK21", "Days of inventories", Days, Stock, SmallCosts, LastBin);
    public static readonly BorrowerIndicator MK22 =
        new("MK22", "Working capital to revenue", Share, SmallWorkingCapital, SmallSales, LastBin);

    public string Id { get; } = Symbol.ToLowerInvariant();

    public string Name => $"{Symbol}: {Meaning}";

    public int Multiplier => Unit == Days ? 365 : 1;

    public string Lines => $"{(Unit == Days ? "365 * " : "")}{Numerator.AsOperand} / {Denominator.AsOperand}";
}

using System.Globalization;
using Monitoring.Analysis.Statements;
using static Monitoring.Analysis.Statements.Item;

namespace Monitoring.Import.Forms;

internal enum Form
{
    Balance,
    Income,
    CashFlow,
    OldBalance,
    OldIncome,
}

internal sealed record Term(int Line, bool IsSubtracted, bool IsMagnitude);

/// <param name="NeedsValue">Whether blank lines mean "not given" instead of 0.</param>
internal sealed record Formula(Item Item, Term[] Terms, bool NeedsValue = false);

/// <summary>
/// How the lines of the Ukrainian statutory forms make up the items. A line is its code since 2013; the older codes collide
/// between forms, so they are offset by <see cref="Old"/>. In a formula, |2050| is a magnitude.
/// </summary>
internal static class Lines
{
    /// <summary>Form 3-н writes a negative line 3195 in a column of its own.</summary>
    public const int OperatingOutflow = 3999;

    public const decimal Unit = 1_000;
    public const string Currency = "UAH";

    private const int OldOffset = 10_000;

    public static Formula[] Balance { get; } = Map(
        0,
        (TotalAssets, "1300"), (NoncurrentAssets, "1095"), (FixedAssets, "1010"), (FixedAssetsGross, "1011"), (LongTermReceivables, "1040"),
        (CurrentAssets, "1195 1200"), (Inventories, "1100 1110"), (Receivables, "1120 1125 1130 1135 1140 1145 1155"),
        (TradeReceivables, "1125"), (CurrentInvestments, "1160"), (Cash, "1165"),
        (Equity, "1495"), (ShareCapital, "1400"), (RetainedEarnings, "1420"),
        (NoncurrentLiabilities, "1595 1800"), (LongTermDebt, "1510 1515"), (NoncurrentProvisions, "1520 1525"),
        (CurrentLiabilities, "1695 1700"), (CurrentProvisions, "1660 1665"), (ShortTermDebt, "1600 1605 1610"), (TradePayables, "1615"));

    /// <summary>The small forms give non-current liabilities in one line, so they do not say how much of that is debt.</summary>
    public static Formula[] SmallBalance { get; } =
    [
        .. Balance
            .Where(formula => formula.Item != LongTermDebt)
            .Select(formula => formula with { NeedsValue = formula.Item == TradeReceivables }),
    ];

    public static Formula[] Income { get; } = Map(
        0,
        (Revenue, "2000 2010"), (CostOfSales, "|2050| |2070|"), (SellingAdminExpenses, "|2130| |2150|"), (OperatingProfit, "2190 -|2195|"),
        (InvestmentResult, "2200 -|2255| 2240 -|2270|"), (FinanceIncome, "2220"), (FinanceCosts, "|2250|"),
        (PretaxProfit, "2290 -|2295|"), (NetProfit, "2350 -|2355|"), (Depreciation, "|2515|"));

    public static Formula[] SmallIncome { get; } = Map(
        0,
        (Revenue, "2000"), (CostOfSales, "|2050|"), (OperatingProfit, "2000 2120 2160 -|2050| -|2180| -|2165|"),
        (PretaxProfit, "2290"), (NetProfit, "2350"));

    public static Formula[] DirectCashFlow { get; } = Map(
        0,
        (OperatingCashFlow, "3195"),
        (CashInflows,
            "3000 3005 3010 3015 3020 3025 3035 3040 3045 3050 3055 3095 3200 3205 3215 3220 3225 3230 3235 3250 3300 3305 3310 3340"),
        (CashOutflows, "|3100| |3105| |3110| |3115| |3135| |3140| |3145| |3150| |3155| |3190| |3255| |3260| |3270| |3275| |3280| |3290| "
            + "|3345| |3350| |3360| |3365| |3370| |3375| |3390|"));

    public static Formula[] IndirectCashFlow { get; } = Map(0, (OperatingCashFlow, $"3195 -|{OperatingOutflow}|"));

    public static Formula[] OldBalance { get; } = Map(
        Old(1, 0),
        (TotalAssets, "280"), (NoncurrentAssets, "080"), (FixedAssets, "030"), (FixedAssetsGross, "031"), (LongTermReceivables, "050"),
        (CurrentAssets, "260 270 275"), (Inventories, "100 110 120 130 140"), (Receivables, "150 160 170 180 190 200 210"),
        (TradeReceivables, "160"), (CurrentInvestments, "220"), (Cash, "230 240"),
        (Equity, "380 385"), (ShareCapital, "300 310"), (RetainedEarnings, "350"),
        (NoncurrentLiabilities, "430 480"), (LongTermDebt, "440 450"), (NoncurrentProvisions, "430"),
        (CurrentLiabilities, "620 630"), (CurrentProvisions, "630"), (ShortTermDebt, "500 510 520"), (TradePayables, "530"));

    public static Formula[] OldIncome { get; } = Map(
        Old(2, 0),
        (Revenue, "035"), (CostOfSales, "|040|"), (SellingAdminExpenses, "|070| |080|"), (OperatingProfit, "100 -|105|"),
        (InvestmentResult, "110 -|150| 130 -|160|"), (FinanceIncome, "120"), (FinanceCosts, "|140|"),
        (PretaxProfit, "170 -|175|"), (NetProfit, "220 -|225|"), (Depreciation, "|260|"));

    private static HashSet<int> Mapped { get; } =
    [
        .. new[] { Balance, Income, SmallIncome, DirectCashFlow, OldBalance, OldIncome }
            .SelectMany(map => map).SelectMany(formula => formula.Terms).Select(term => term.Line),
    ];

    /// <summary>A line of Form 1 or 2 as it was before 2013.</summary>
    public static int Old(int form, int code) => (form * OldOffset) + code;

    public static bool IsMapped(int line) => Mapped.Contains(line);

    /// <summary>The code as the form prints it.</summary>
    public static int CodeOf(int line) => line % OldOffset;

    /// <summary>The first item that a line goes into.</summary>
    public static Item? ItemOf(int line) =>
        Array.Find(MapsOf(FormOf(line)).Full, formula => Array.Exists(formula.Terms, term => term.Line == line))?.Item;

    /// <summary>Only the small and micro income statements have totals of income and of expenses.</summary>
    public static bool MarksSmallForm(int line) => line is 2280 or 2285;

    /// <summary>Only Form 3-н has the adjustments to profit.</summary>
    public static bool MarksIndirectMethod(int line) => line is >= 3500 and < 4000;

    public static Form FormOf(int line) => line switch
    {
        >= 2 * OldOffset => Form.OldIncome,
        >= OldOffset => Form.OldBalance,
        >= 3000 => Form.CashFlow,
        >= 2000 => Form.Income,
        _ => Form.Balance,
    };

    public static bool IsBalance(this Form form) => form is Form.Balance or Form.OldBalance;

    /// <summary>The formulas of the full form, and those of its small or indirect kind.</summary>
    public static (Formula[] Full, Formula[] Short) MapsOf(Form form) => form switch
    {
        Form.Balance => (Balance, SmallBalance),
        Form.Income => (Income, SmallIncome),
        Form.CashFlow => (DirectCashFlow, IndirectCashFlow),
        Form.OldBalance => (OldBalance, OldBalance),
        _ => (OldIncome, OldIncome),
    };

    public static Term[] TermsOf(string lines, int offset = 0) => Array.ConvertAll(
        lines.Split(' '),
        term => new Term(offset + int.Parse(term.Trim('-', '|'), CultureInfo.InvariantCulture), term[0] == '-', term[^1] == '|'));

    private static Formula[] Map(int offset, params (Item Item, string Lines)[] formulas) =>
        Array.ConvertAll(formulas, formula => new Formula(formula.Item, TermsOf(formula.Lines, offset)));
}

using Monitoring.Analysis.Statements;
using Monitoring.Import.Tables;
using Monitoring.Import.Values;
using static Monitoring.Analysis.Statements.Item;
using static Monitoring.Import.Captions.Precedence;

namespace Monitoring.Import.Captions;

/// <summary>
/// The captions of reports, ledgers and finance sites, besides the <see cref="ColumnNames"/> of tables. As there, a caption that could
/// mean two items is left out. A name that is written with "total" is known only with it.
/// </summary>
internal static class CaptionNames
{
    private static readonly (CaptionMeaning Meaning, string Names)[] Assets =
    [
        (new(TotalAssets, Whole), "total assets|усього активів|усього активи|актив баланс|баланс актив|підсумок балансу|сукупні активи"),
        (new(TotalAssets, Substitute), "liabilities and equity|equity and liabilities|liabilities and shareholders equity|"
            + "liabilities and stockholders equity|shareholders equity and liabilities|пасиви|усього пасивів|баланс пасив|"
            + "власний капітал та зобов'язання|усього власного капіталу та зобов'язань|усього капіталу та зобов'язань"),
        (new(TotalAssets, Whole) { Companion = Companion.AssetsLessCurrentLiabilities }, "total assets less current liabilities"),
        (new(NoncurrentAssets, Whole), "non-current assets|необоротних активів|непоточні активи|непоточних активів"),
        (new(FixedAssets, Whole), "property and equipment|net property, plant and equipment|property plant equipment net|"
            + "tangible assets|tangible fixed assets|основні засоби залишкова вартість|залишкова вартість основних засобів"),
        (new(FixedAssets, Narrower), "fixed assets"),
        (new(FixedAssetsGross, Whole), "gross property, plant and equipment|property, plant and equipment, gross|"
            + "property, plant and equipment, at cost"),
        (new(LongTermReceivables, Whole), "non current accounts receivable"),
        (new(CurrentAssets, Whole), "оборотних активів|поточних активів"),
        (new(CurrentAssets, Whole) { Companion = Companion.AssetsForSale }, "assets held for sale|assets classified as held for sale|"
            + "non-current assets held for sale|необоротні активи, утримувані для продажу, та групи вибуття"),
        (new(Inventories, Whole), "stocks|товарно-матеріальні запаси|запасів"),
        (new(Inventories, Part), "raw materials|work in progress|work in process|finished goods|goods for resale|inventory asset|"
            + "merchandise inventory|merchandise inventories|виробничі запаси|незавершене виробництво|готова продукція|товари"),
        (new(Receivables, Whole), "trade and other receivables|net receivables|current net receivables|debtors|"
            + "торгова та інша дебіторська заборгованість|торговельна та інша дебіторська заборгованість"),
        (new(Receivables, Narrower), "accounts receivable"),
        (new(Receivables, Part), "other receivables|other debtors|інша поточна дебіторська заборгованість|інша дебіторська заборгованість|"
            + "дебіторська заборгованість за виданими авансами|дебіторська заборгованість за розрахунками з бюджетом"),
        (new(TradeReceivables, Whole), "trade debtors|торговельна дебіторська заборгованість|"
            + "дебіторська заборгованість за товари, роботи, послуги"),
        (new(CurrentInvestments, Narrower), "other short term investments|current financial investments|short-term financial investments"),
        (new(Cash, Whole), "cash and cash equivalents at carrying value|cash at bank and in hand|cash and bank balances|"
            + "total bank accounts|total checking/savings|total bank|грошові кошти та еквіваленти|гроші та еквіваленти"),
        (new(Cash, Narrower), "cash"),
        (new(Cash, Substitute), "total cash"),
        (new(Cash, Part), "cash at bank|cash in bank|cash in hand|cash on hand|petty cash|готівка|каса|рахунки в банках"),
    ];

    private static readonly (CaptionMeaning Meaning, string Names)[] Sources =
    [
        (new(Equity, Total), "total equity gross minority interest|equity including non-controlling interests"),
        (new(Equity, Whole), "власного капіталу|capital and reserves|капітал та резерви|total капітал"),
        (new(Equity, Narrower) { IsOwnersShare = true }, "shareholders equity|stockholders equity|shareholder equity|stockholder equity|"
            + "shareholders funds|owners equity|members equity|partners capital"),
        (new(Equity, Substitute) { IsOwnersShare = true }, "common stock equity|total common equity|"
            + "equity attributable to owners of the parent|equity attributable to owners of the company|"
            + "equity attributable to equity holders of the parent|equity attributable to shareholders|"
            + "капітал, що належить власникам материнської компанії"),
        (new(Equity, Substitute), "net assets|чисті активи"),
        (new(Equity, Whole) { Companion = Companion.MinorityInterest }, "minority interest|minority interests|non-controlling interest|"
            + "non-controlling interests|неконтрольована частка|частка меншості|неконтрольовані частки участі"),
        (new(ShareCapital, Whole), "called up share capital|issued share capital|capital stock|акціонерний капітал"),
        (new(ShareCapital, Narrower), "common stock|ordinary shares"),
        (new(RetainedEarnings, Whole), "retained profits|retained profit|накопичений прибуток"),
        (new(RetainedEarnings, Part) { Signing = Signing.Negative }, "accumulated deficit|accumulated losses|непокритий збиток"),
        (new(NoncurrentLiabilities, Whole), "total non current liabilities net minority interest|довгострокових зобов'язань|"
            + "непоточні зобов'язання|непоточних зобов'язань"),
        (new(NoncurrentLiabilities, Whole) { Companion = Companion.TotalLiabilities },
            "liabilities|total liab|total liabilities net minority interest|зобов'язання|зобов'язань"),
        (new(LongTermDebt, Whole), "long-term debt, less current portion|long-term debt, net of current portion|long term debt noncurrent"),
        (new(LongTermDebt, Part), "long-term loans|long-term bank loans|довгострокові кредити банків|довгострокові позики"),
        (new(CurrentLiabilities, Whole), "поточних зобов'язань|короткострокових зобов'язань"),
        (new(CurrentLiabilities, Whole) { Signing = Signing.Positive }, "creditors: amounts falling due within one year"),
        (new(CurrentLiabilities, Whole) { Companion = Companion.LiabilitiesForSale }, "liabilities held for sale|"
            + "liabilities associated with assets held for sale|liabilities directly associated with assets held for sale"),
        (new(ShortTermDebt, Whole), "current borrowings|short-term debt / current portion of long-term debt|"
            + "короткострокові кредити та позики"),
        (new(ShortTermDebt, Part), "short-term debt|short-term borrowings|short-term loans|short-term bank loans|bank overdraft|"
            + "bank overdrafts|commercial paper|current portion of long-term debt|current maturities of long-term debt|"
            + "current portion of long-term borrowings|короткострокові кредити банків|короткострокові позики|овердрафт|"
            + "поточна кредиторська заборгованість за довгостроковими зобов'язаннями|поточна частина довгострокових кредитів"),
        (new(TradePayables, Whole), "trade creditors|trade accounts payable|account payables|current accounts payable|"
            + "торговельна кредиторська заборгованість|поточна кредиторська заборгованість за товари, роботи, послуги"),
        (new(TradePayables, Substitute), "trade and other payables|торгова та інша кредиторська заборгованість|"
            + "торговельна та інша кредиторська заборгованість"),
        (new(Headcount, Whole), "average number of employees|average headcount|середньооблікова чисельність працівників"),
    ];

    private static readonly (CaptionMeaning Meaning, string Names)[] Flows =
    [
        (new(Revenue, GrandTotal), "total revenue|total revenues"),
        (new(Revenue, Total), "чистий дохід|revenue from operations|net revenue|net revenues|net sales|чистий дохід від реалізації|"
            + "чистий дохід від реалізації продукції|чиста виручка|виручка без пдв|дохід без пдв"),
        (new(Revenue, Whole), "total sales|sales revenue|revenue from contracts with customers|виручка від реалізації|дохід від реалізації|"
            + "виручка від реалізації продукції|дохід від договорів з клієнтами"),
        (new(Revenue, Narrower), "total income|total trading income|operating revenue"),
        (new(Revenue, Part), "sales"),
        (new(CostOfSales, Whole), "cost of revenues|собівартість продажів|собівартість продажу"),
        (new(CostOfSales, Narrower), "cost of goods and services sold"),
        (new(SellingAdminExpenses, Whole), "selling, general and administrative|selling general and administration|"
            + "selling, general & admin|"
            + "sg&a expenses|sales, general and admin|selling, general and administrative expense"),
        (new(SellingAdminExpenses, Part), "administrative expenses|general and administrative|general and administrative expenses|"
            + "general and administrative expense|selling expenses|distribution costs|distribution expenses|sales and marketing|"
            + "selling and distribution expenses|selling and distribution costs|selling and marketing expenses|"
            + "selling and marketing expense|адміністративні витрати|витрати на збут"),
        (new(OperatingProfit, Whole), "net operating income|income from operations|profit from operations|operating result|"
            + "results from operating activities|прибуток від операційної діяльності|операційний результат"),
        (new(OperatingProfit, Part) { Signing = Signing.Negative }, "operating loss|loss from operations|операційний збиток|"
            + "збиток від операційної діяльності"),
        (new(FinanceIncome, Narrower), "interest income|interest and investment income|"
            + "interest receivable and similar income|процентні доходи"),
        (new(FinanceCosts, Whole), "finance cost|finance expense|financial costs"),
        (new(FinanceCosts, Narrower), "interest expense|interest expenses|interest payable and similar expenses|процентні витрати|"
            + "відсоткові витрати"),
        (new(PretaxProfit, Whole), "profit before taxation|profit before income tax|profit before taxes|pre-tax profit|"
            + "income before income taxes|income before provision for income taxes|earnings before income taxes|earnings before taxes|"
            + "net profit before tax"),
        (new(PretaxProfit, Part) { Signing = Signing.Negative }, "loss before tax|loss before taxation|loss before income taxes|"
            + "збиток до оподаткування"),
        (new(NetProfit, Total), "net income including noncontrolling interests|net income including non-controlling interest|"
            + "net income to company|consolidated net income"),
        (new(NetProfit, Whole), "profit for the year|profit for the period|profit for the financial year|net profit for the year|"
            + "net profit for the period|net profit after tax|прибуток за рік|прибуток за період|чистий прибуток за рік|"
            + "чистий прибуток за період"),
        (new(NetProfit, Part) { Signing = Signing.Negative }, "net loss|loss for the year|loss for the period|чистий збиток|збиток за рік"),
        (new(Depreciation, Whole), "depreciation and amortization|depreciation and amortisation|depreciation and amortization expense|"
            + "depreciation and amortisation expense|total depreciation and amortization - cash flow|знос та амортизація|"
            + "амортизаційні відрахування"),
        (new(Depreciation, Narrower), "depreciation amortization depletion|depreciation, depletion and amortization|"
            + "reconciled depreciation"),
        (new(Depreciation, Part), "depreciation|depreciation expense|amortization|amortisation|amortization of intangible assets|"
            + "amortisation of intangible assets|depreciation of property, plant and equipment|амортизація основних засобів|"
            + "амортизація нематеріальних активів|амортизація"),
        (new(OperatingCashFlow, Whole), "net cash provided by operating activities|net cash generated from operating activities|"
            + "net cash flows from operating activities|net cash flow from operating activities|cash generated by operating activities|"
            + "net cash used in operating activities|total cash from operating activities|"
            + "чистий рух грошових коштів від операційної діяльності|чистий грошовий потік від операційної діяльності|"
            + "чисті грошові потоки від операційної діяльності"),
        (new(OperatingCashFlow, Narrower), "cash flow from operating activities|cash flows from operating activities|"
            + "cash from operating activities|грошовий потік від операційної діяльності"),
    ];

    private static readonly Dictionary<CaptionText, CaptionMeaning> ByText = Index();

    /// <summary>Null if the caption is not known, or means nothing without its section.</summary>
    public static CaptionMeaning? Find(string caption)
    {
        if (Item.Find(caption) is { } item && caption.Contains('_'))
            return new(item, Whole);
        if (Measure.Ending(caption, out var rest) is { } measure && Find(CaptionText.Of(rest)) is { Item.IsMoney: true } measured)
            return measured with { Measure = measure };
        var meaning = Find(CaptionText.Of(caption));
        return meaning is not null && OnlyLooksLike(meaning.Item, caption) ? null : meaning;
    }

    /// <summary>
    /// Where a small word that is otherwise dropped makes it another thing: net interest, or the equivalents without the cash.
    /// </summary>
    private static bool OnlyLooksLike(Item item, string caption) => item == FinanceIncome || item == FinanceCosts
        ? caption.Contains("net", StringComparison.OrdinalIgnoreCase)
        : Heading.KeyOf(caption) == "cashequivalents" && !caption.Contains('&');

    private static CaptionMeaning? Find(CaptionText text)
    {
        if (ByText.TryGetValue(text, out var exact))
            return exact;
        if (!text.IsTotal || !ByText.TryGetValue(text with { IsTotal = false }, out var plain))
            return null;
        return plain.Precedence switch
        {
            Total => plain with { Precedence = GrandTotal },
            Whole => plain with { Precedence = Total },
            Narrower => plain with { Precedence = Whole },
            _ => plain with { IsSubtotal = true },
        };
    }

    private static Dictionary<CaptionText, CaptionMeaning> Index()
    {
        var index = new Dictionary<CaptionText, CaptionMeaning>();
        foreach (var (meaning, names) in Assets.Concat(Sources).Concat(Flows))
        {
            foreach (var text in names.Split('|').Select(CaptionText.Of))
                index.TryAdd(text, meaning with { Name = text.Key });
        }

        // A table's name with "total" is found through the name without it, and so gets the higher precedence.
        foreach (var (item, name) in ColumnNames.ItemNames)
        {
            var text = CaptionText.Of(name) with { IsTotal = false };
            index.TryAdd(text, new(item, Whole) { Name = text.Key });
        }

        return index;
    }
}

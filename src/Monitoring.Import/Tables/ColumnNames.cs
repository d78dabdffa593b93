using Monitoring.Analysis.Statements;
using static Monitoring.Analysis.Statements.Item;

namespace Monitoring.Import.Tables;

/// <summary>
/// The usual English and Ukrainian names of columns. A name that could mean two items (profit, debt, капітал) is left out:
/// an unused column is reported, while a wrong guess would not be seen.
/// </summary>
internal static class ColumnNames
{
    private const string Edrpou = "edrpou|єдрпоу|код єдрпоу|код за єдрпоу|едрпоу|егрпоу|tin";

    /// <summary>These give way to a column of years, by which such a table has always been read.</summary>
    private const string PeriodEnd = "period ending|period ended|period end date|fiscal date ending|fiscal period end|year ended|"
        + "year ending|end date|as of date|as of|report date|balance sheet date|дата звіту|дата балансу|кінець періоду";

    /// <summary>The surest name first.</summary>
    private static readonly (Field Field, string Names)[] Fields =
    [
        (Field.Enterprise, $"enterprise|{Edrpou}|enterprise code|company code|код підприємства|code|код|cik|ticker|підприємство|"
            + "ticker symbol|symbol|stock symbol|company id|entity id|entity code|entity|company number|lei|isin|тікер"),
        (Field.Name, "name|enterprise name|company name|назва|назва підприємства|найменування|company|компанія"),
        (Field.Sector, "sector|kved|квед|код квед|код за квед|nace|nace code|галузь|сектор|industry|вид діяльності|gics sector"),
        (Field.Region, "region|регіон|область|oblast"),
        (Field.Group, "group|група"),
        (Field.Tags, "tags|теги|мітки"),
        (Field.Period, "period|період|звітний період|reporting period|period end|звітна дата|reporting date|date|дата|"
            + PeriodEnd),
        (Field.Year, "year|рік|звітний рік|fiscal year|financial year|фінансовий рік"),
        (Field.Quarter, "quarter|квартал"),
        (Field.Months, "months|місяців|місяці|кількість місяців"),
        (Field.CashFlowMonths, "cash_flow_months|місяців руху коштів"),
        (Field.Unit, "unit|units|одиниця|одиниця виміру|одиниці виміру"),
        (Field.Currency, "currency|валюта|reported currency|reporting currency|currency code|financial currency|ccy|"
            + "валюта звітності|код валюти"),
    ];

    /// <summary>Besides each item's id and its own English name. The first Ukrainian name is its caption.</summary>
    private static readonly (Item Item, string English, string Ukrainian)[] Items =
    [
        (TotalAssets, "assets|assets total|balance sheet total",
            "Активи, усього|активи|усього активів|всього активів|валюта балансу|баланс"),
        (NoncurrentAssets, "total non-current assets|long-term assets", "Необоротні активи|усього необоротних активів"),
        (FixedAssets, "property, plant and equipment|property plant equipment|ppe|net ppe|net fixed assets", "Основні засоби"),
        (FixedAssetsGross, "gross fixed assets|gross ppe", "Основні засоби, первісна вартість|первісна вартість основних засобів"),
        (LongTermReceivables, "non-current receivables", "Довгострокова дебіторська заборгованість"),
        (CurrentAssets, "total current assets", "Оборотні активи|усього оборотних активів|поточні активи"),
        (Inventories, "inventory", "Запаси"),
        (Receivables, "accounts receivable|total receivables", "Дебіторська заборгованість|поточна дебіторська заборгованість"),
        (TradeReceivables, "trade accounts receivable",
            "Дебіторська заборгованість за продукцію, товари, роботи, послуги|торгова дебіторська заборгованість"),
        (OverdueReceivables, "past due receivables", "Прострочена дебіторська заборгованість"),
        (CurrentInvestments, "short-term investments", "Поточні фінансові інвестиції"),
        (Cash, "cash and cash equivalents|cash & cash equivalents|cash and equivalents",
            "Гроші та їх еквіваленти|гроші|грошові кошти|грошові кошти та їх еквіваленти"),
        (Equity, "total equity|shareholders' equity|stockholders' equity|total shareholders' equity|total stockholders' equity",
            "Власний капітал"),
        (ShareCapital, "registered capital|issued capital", "Зареєстрований (пайовий) капітал|зареєстрований капітал|статутний капітал"),
        (RetainedEarnings, "accumulated earnings", "Нерозподілений прибуток (непокритий збиток)|нерозподілений прибуток"),
        (NoncurrentLiabilities, "total non-current liabilities|long-term liabilities",
            "Довгострокові зобов'язання і забезпечення|довгострокові зобов'язання"),
        (LongTermDebt, "long-term borrowings|long-term loans|non-current borrowings|non-current debt",
            "Довгострокові кредити та позики|довгострокові кредити|довгострокові кредити банків|довгострокові позики"),
        (NoncurrentProvisions, "long-term provisions", "Довгострокові забезпечення"),
        (CurrentLiabilities, "total current liabilities|short-term liabilities",
            "Поточні зобов'язання і забезпечення|поточні зобов'язання|короткострокові зобов'язання"),
        (ShortTermDebt, "short-term borrowings|short-term loans|current debt", "Короткострокові кредити|короткострокові кредити банків"),
        (TradePayables, "accounts payable",
            "Кредиторська заборгованість за товари, роботи, послуги|торгова кредиторська заборгованість"),
        (CurrentProvisions, "short-term provisions", "Поточні забезпечення"),
        (Headcount, "employees|number of employees",
            "Середня кількість працівників|кількість працівників|чисельність працівників|працівники"),
        (MarketCap, "market capitalization|market capitalisation", "Ринкова капіталізація|капіталізація"),
        (Revenue, "revenues|total revenue|net revenue|sales|net sales|turnover",
            "Чистий дохід від реалізації|чистий дохід|виручка|чистий дохід від реалізації продукції (товарів, робіт, послуг)"),
        (CostOfSales, "cost of goods sold|cogs|cost of revenue",
            "Собівартість реалізації|собівартість|собівартість реалізованої продукції|"
            + "собівартість реалізованої продукції (товарів, робіт, послуг)"),
        (SellingAdminExpenses, "sg&a|selling, general and administrative expenses", "Адміністративні витрати та витрати на збут"),
        (OperatingProfit, "operating income", "Фінансовий результат від операційної діяльності|операційний прибуток"),
        (InvestmentResult, "result from investments", "Результат від інвестиційної діяльності"),
        (FinanceIncome, "financial income|interest income", "Фінансові доходи|інші фінансові доходи"),
        (FinanceCosts, "finance expenses|financial expenses|interest expense", "Фінансові витрати"),
        (PretaxProfit, "pre-tax income|income before tax|income before taxes|earnings before tax|ebt",
            "Фінансовий результат до оподаткування|прибуток до оподаткування"),
        (NetProfit, "net income|net earnings|net profit (loss)|net income (loss)|profit after tax",
            "Чистий прибуток (збиток)|чистий прибуток|чистий фінансовий результат"),
        (Depreciation, "depreciation and amortization|depreciation and amortisation|d&a", "Амортизація"),
        (OperatingCashFlow, "cash flow from operations|net cash from operating activities|cash from operations",
            "Чистий рух коштів від операційної діяльності|операційний грошовий потік"),
        (CashInflows, "cash receipts", "Надходження грошових коштів|надходження коштів"),
        (CashOutflows, "cash payments", "Витрачання грошових коштів|витрачання коштів"),
    ];

    private static readonly Dictionary<string, Heading> ByKey = Index();

    /// <summary>Every name of every item.</summary>
    public static IEnumerable<(Item Item, string Name)> ItemNames =>
        from names in Items
        from name in $"{names.Item.Id}|{names.Item.Name}|{names.English}|{names.Ukrainian}".Split('|')
        select (names.Item, name);

    public static Heading? Find(string key) => ByKey.GetValueOrDefault(key);

    public static string UkrainianCaption(Item item) =>
        Array.Find(Items, names => names.Item == item).Ukrainian?.Split('|')[0] ?? item.Name;

    /// <summary>As problems and templates name it: <c>cash_flow_months</c>.</summary>
    public static string IdOf(Field field) => Array.Find(Fields, names => names.Field == field).Names.Split('|')[0];

    private static Dictionary<string, Heading> Index()
    {
        var index = new Dictionary<string, Heading>();
        var edrpou = Edrpou.Split('|');
        var periodEnd = PeriodEnd.Split('|');
        foreach (var (field, names) in Fields)
        {
            foreach (var name in names.Split('|'))
            {
                var heading = new FieldHeading(field, index.Count, edrpou.Contains(name)) { YieldsToYear = periodEnd.Contains(name) };
                index.Add(Heading.KeyOf(name), heading);
            }
        }

        foreach (var item in All)
            index[Heading.KeyOf(item.Id)] = index[Heading.KeyOf(item.Name)] = new ItemHeading(item);
        foreach (var (item, english, ukrainian) in Items)
        {
            foreach (var name in $"{english}|{ukrainian}".Split('|'))
                index.Add(Heading.KeyOf(name), new ItemHeading(item));
        }

        return index;
    }
}

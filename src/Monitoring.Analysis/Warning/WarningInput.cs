using Monitoring.Analysis.Figures;
using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Ratings;
using Monitoring.Analysis.Ratios;
using Monitoring.Analysis.Scoring;
using static Monitoring.Analysis.Figures.Derived;
using static Monitoring.Analysis.Statements.Item;

namespace Monitoring.Analysis.Warning;

/// <summary>Among whom an input is ranked.</summary>
internal enum Among
{
    /// <summary>The rows that the model was fitted on.</summary>
    Sample,

    /// <summary>Mostly the cohort: share prices rise and fall together, so their level would tell the year.</summary>
    Market,

    /// <summary>The cohort alone: an amount means nothing in another currency or decade.</summary>
    Peers,
}

/// <summary>
/// Something that a model may learn from. Model files name inputs by id, so an id never changes its meaning. The period and the
/// length of a history are not here, nor is <c>korobov</c>, which falls as a history grows: in most samples they give the outcome away.
/// </summary>
public sealed class WarningInput
{
    private static readonly Term Quick = CurrentAssets - Inventories - Receivables;
    private static readonly Term MarketAssets = MarketCap + Liabilities;

    private WarningInput(string id, string name, string group) => (Id, Name, Group) = (id, name, group);

    /// <summary>A ratio or method that takes the id of an earlier input is left out, so that the id keeps its meaning.</summary>
    public static IReadOnlyList<WarningInput> All { get; } = [.. Candidates().DistinctBy(input => input.Id)];

    public string Id { get; }

    public string Name { get; }

    public string Group { get; }

    public Unit Unit { get; private init; }

    /// <summary>Whether it is known without a market value and without peers.</summary>
    public bool NeedsOnlyStatements => Among == Among.Sample;

    internal Among Among { get; private init; }

    internal Ratio? Ratio { get; private init; }

    /// <summary>Whether it is the score of the built-in method that has its id.</summary>
    internal bool IsScore { get; private init; }

    internal Func<Subject, double>? Compute { get; private init; }

    /// <summary>Why what <see cref="Compute"/> gave is no number.</summary>
    internal Func<Subject, Reason?>? Explain { get; private init; }

    /// <summary>-1 if this release has no such input.</summary>
    public static int IndexOf(string id) => All.Index().FirstOrDefault(input => input.Item.Id == id, (-1, null!)).Index;

    internal static Unit UnitOf(string id) => All.FirstOrDefault(input => input.Id == id)?.Unit ?? Unit.Number;

    /// <summary>Those computed here come first, so that an input's place is also its place among what a member keeps.</summary>
    private static WarningInput[] Candidates() =>
    [
        Size(TotalAssets), Size(Revenue), Size(MarketCap), Size(Liabilities), Size(NetProfit),
        Market("market_to_liabilities", "Market value to liabilities", MarketCap, Liabilities),
        Market("market_to_current_liabilities", "Market value to current liabilities", MarketCap, CurrentLiabilities),
        Market("market_to_assets", "Market value to assets", MarketCap, TotalAssets),
        Market("market_to_revenue", "Market value to revenue", MarketCap, Revenue),
        Market("book_to_market", "Equity to market value", Equity, MarketCap),
        Market("earnings_yield", "Net profit to market value", NetProfit, MarketCap),
        Market("return_on_market_assets", "Net profit to assets at market value", NetProfit, MarketAssets, Unit.Return),
        Market("liquid_to_market_assets", "Liquid assets to assets at market value", Quick, MarketAssets),
        Growth(MarketCap, Among.Market), Earlier(Growth(MarketCap, Among.Market)),
        Earlier(Market("market_to_liabilities", "Market value to liabilities", MarketCap, Liabilities)),

        ShareOfAssets("retained_earnings_to_assets", "Retained earnings to assets", RetainedEarnings),
        Quotient("operating_profit_to_assets", "Operating profit to assets", OperatingProfit, TotalAssets),
        Quotient("other_profit_to_assets", "Non-operating result to assets", NetProfit - OperatingProfit, TotalAssets),
        ShareOfAssets("working_capital_to_assets", "Working capital to assets", WorkingCapital),
        ShareOfAssets("current_liabilities_to_assets", "Current liabilities to assets", CurrentLiabilities),
        ShareOfAssets("noncurrent_liabilities_to_assets", "Non-current liabilities to assets", NoncurrentLiabilities),
        ShareOfAssets("current_assets_to_assets", "Current assets to assets", CurrentAssets),
        ShareOfAssets("inventories_to_assets", "Inventories to assets", Inventories),
        ShareOfAssets("receivables_to_assets", "Receivables to assets", Receivables),
        Quotient("depreciation_to_assets", "Depreciation to assets", Depreciation, TotalAssets),
        ShareOfAssets("liquid_to_assets", "Current assets less stock and debtors, to assets", Quick),
        Quotient(
            "liquid_to_current_liabilities", "Current assets less stock and debtors, to current liabilities", Quick, CurrentLiabilities),
        Quotient("profit_to_current_assets", "Net profit to current assets", NetProfit, CurrentAssets),
        Quotient("beaver_ratio", "Net profit and depreciation to liabilities", NetProfit + Depreciation, Liabilities),
        Quotient("ebitda_to_liabilities", "Operating profit and depreciation to liabilities", OperatingProfit + Depreciation, Liabilities),
        Quotient("cash_flow_to_liabilities", "Operating cash flow to liabilities", OperatingCashFlow, Liabilities),
        Quotient("interest_cover", "Interest cover", Ebit, FinanceCosts),
        Quotient("cash_flow_to_assets", "Operating cash flow to assets", OperatingCashFlow, TotalAssets),
        Quotient("finance_costs_to_assets", "Finance costs to assets", FinanceCosts, TotalAssets),
        Quotient("gross_profit_to_assets", "Gross profit to assets", GrossProfit, TotalAssets),
        Quotient("ebitda_to_assets", "EBITDA to assets", Ebitda, TotalAssets),
        ShareOfAssets("debt_to_assets", "Debt to assets", Debt),
        Loss("loss_to_market_value", "Net loss to market value", MarketCap, Among.Market),
        Loss("loss_to_current_assets", "Net loss to current assets", CurrentAssets, Among.Sample),
        Profit("positive_ebitda_to_liabilities", "EBITDA, if above 0, to liabilities", Ebitda, Liabilities),
        .. new Figure[]
        {
            TotalAssets, CurrentAssets, Inventories, Receivables, Cash, Equity, RetainedEarnings, Liabilities, CurrentLiabilities, Revenue,
            OperatingProfit, NetProfit, Headcount,
        }.Select(figure => Growth(figure, Among.Sample)),
        .. new[] { Ratio.Autonomy, Ratio.ReturnOnAssets, Ratio.CurrentRatio, Ratio.OperatingMargin, Ratio.LongTermFunding }.Select(Change),
        .. new[] { Ratio.Autonomy, Ratio.ReturnOnAssets, Ratio.CurrentRatio, Ratio.OperatingMargin }.Select(ratio => Earlier(Of(ratio))),
        Earlier(Growth(TotalAssets, Among.Sample)), Earlier(Growth(Liabilities, Among.Sample)),

        .. Ratio.All.Where(ratio => !ratio.DependsOnCurrency).Select(ratio => new WarningInput(ratio.Id, ratio.Name, "ratios")
        {
            Ratio = ratio,
            Unit = ratio.Unit,
        }),
        .. Method.BuiltInFor(Policy.Default)
            .Where(method => method is Rating || (method is not Korobov && !method.IsAdded))
            .Select(method => new WarningInput(method.Id, method.Name, "scores") { IsScore = true, Unit = Unit.Score }),
    ];

    private static WarningInput Size(Figure figure) => new($"{figure.Id}_size", $"{figure.Name} among peers", "size")
    {
        Unit = figure.Unit,
        Among = Among.Peers,
        Compute = subject => subject.Timeline.InHomeCurrency ? subject.Figures[figure].OrUnknown() : Numbers.Unknown,
        Explain = subject => Reason.Missing(subject.Figures, figure) ?? Reason.OtherCurrency,
    };

    private static WarningInput Market(string id, string name, Term top, Term bottom, Unit unit = Unit.Times) =>
        Quotient(id, name, top, bottom, unit, Among.Market);

    private static WarningInput ShareOfAssets(string id, string name, Term part) =>
        Quotient(id, name, part, TotalAssets, Unit.Share);

    private static WarningInput Quotient(
        string id, string name, Term top, Term bottom, Unit unit = Unit.Times, Among among = Among.Sample) =>
        new(id, name, among == Among.Market ? "market" : "ratios")
        {
            Unit = unit,
            Among = among,
            Compute = subject =>
                Ratio.Divide(top.NumberIn(subject.Figures), bottom.NumberIn(subject.Figures), Degenerate.Cover),
            Explain = subject => Reason.Missing(subject.Figures, top, bottom) ?? Reason.NotPositive(bottom.ToString()),
        };

    /// <summary>It is 0 for a profit, so that a smaller denominator never improves it.</summary>
    private static WarningInput Loss(string id, string name, Term bottom, Among among) =>
        OneSided(Quotient(id, name, NetProfit, bottom, Unit.Times, among), NetProfit, bottom, sign: -1);

    /// <summary>It is 0 for a loss, so that a larger denominator never improves it.</summary>
    private static WarningInput Profit(string id, string name, Term top, Term bottom) =>
        OneSided(Quotient(id, name, top, bottom), top, bottom, sign: 1);

    /// <summary>The quotient where its numerator has that sign, and otherwise 0. With no denominator it is unbounded.</summary>
    private static WarningInput OneSided(WarningInput quotient, Term top, Term bottom, int sign) =>
        new(quotient.Id, quotient.Name, quotient.Group)
        {
            Unit = quotient.Unit,
            Among = quotient.Among,
            Compute = subject =>
            {
                var size = sign * top.NumberIn(subject.Figures);
                var denominator = bottom.NumberIn(subject.Figures);
                return size <= 0 && denominator.IsKnown() ? 0 : sign * Ratio.Divide(size, denominator, Degenerate.High);
            },
            Explain = quotient.Explain,
        };

    private static WarningInput Growth(Figure figure, Among among) =>
        new($"{figure.Id}_growth", $"Growth of {figure.Name.ToLowerInvariant()}", among == Among.Market ? "market" : "growth")
        {
            Unit = Unit.Growth,
            Among = among,
            Compute = subject => subject.Growth(figure),
            Explain = subject => subject.GrowthReasonFor(figure),
        };

    private static WarningInput Of(Ratio ratio) => new(ratio.Id, ratio.Name, "ratios")
    {
        Unit = ratio.Unit,
        Compute = subject => subject[ratio],
    };

    private static WarningInput Earlier(WarningInput input) => new($"{input.Id}_year_before", $"{input.Name}, a year before", input.Group)
    {
        // Growth is worded as a change on the past year, so an earlier year's is given as a multiple.
        Unit = input.Unit == Unit.Growth ? Unit.Times : input.Unit,
        Among = input.Among,
        Compute = subject => input.Compute!(subject.YearBefore),
        Explain = subject => input.Compute!(subject.YearBefore).IsKnown() ? null : Reason.NoYearBefore,
    };

    private static WarningInput Change(Ratio ratio) =>
        new($"{ratio.Id}_change", $"A year's change in {ratio.Name.ToLowerInvariant()}", "growth")
        {
            Unit = ratio.Unit == Unit.Return ? Unit.ReturnChange : Unit.Number,
            Compute = subject => subject[ratio] - subject.YearBefore[ratio],
            Explain = subject => subject.GrowthReasonFor(ratio),
        };
}

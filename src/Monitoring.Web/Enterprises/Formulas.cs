using Monitoring.Analysis.Figures;
using Monitoring.Analysis.Ratios;
using Monitoring.Analysis.Scoring;

namespace Monitoring.Web.Enterprises;

internal static class Formulas
{
    public static readonly string[] Sources = ["p4 + p3 + p2", "p4 + p3", "p4"];
    public static readonly string[] Uses = ["(total_assets - a1)", "(noncurrent_assets + inventories)", "noncurrent_assets"];

    /// <summary>
    /// What a part is computed from, in ids of figures; for a rate of growth, what grows. Null if it is no formula of figures.
    /// </summary>
    public static string? Of(Part part, MethodResult of) => part.Id switch
    {
        ['a' or 'p', _, '_', 'a' or 'p', _] => part.Id.Replace("_", " - ", StringComparison.Ordinal),
        ['d', >= '1' and <= '3', >= '1' and <= '3'] => $"{Sources[part.Id[2] - '1']} - {Uses[part.Id[1] - '1']}",
        ['x', >= '1' and <= '9', ..] => Ratio.All.FirstOrDefault(ratio => ratio.Name == part.Name)?.Formula ?? part.Name,

        // The fitted model had an input with this id before the ratio came, and it covers interest by EBIT.
        "interest_cover" when part.Name != Ratio.InterestCover.Name => "ebit / finance_costs",
        "net_assets_halved" => "equity",
        "half_capital_lost" => "equity - 0.5 * share_capital",
        "overindebted" => $"{Ratio.DebtToEquity.Formula} > 7.5; {Ratio.InterestCover.Formula} < 1",
        "inflow_growth" => of.Notes.Contains("estimated") ? "revenue" : "cash_inflows",
        "inflows_to_outflows" or "inflow_to_outflow_growth" =>
            of.Notes.Contains("estimated") ? "revenue / (revenue - operating_cash_flow)" : "cash_inflows / cash_outflows",
        var id when id.Replace("_growth", "", StringComparison.Ordinal) is var stem => Ratio.Find(stem)?.Formula ?? Figure.Find(stem)?.Id,
        _ => null,
    };

    /// <summary>The same for a factor of the rating, whose formula depends on what was reported. Null for any other part.</summary>
    public static string? OfFactor(Part part, Assessment assessment) => part.Id switch
    {
        "capital_factor" => "(equity + 2 * net_profit) / total_assets",
        "profit_factor" => Ratio.ReturnOnAssets.Formula,
        "liquidity_factor" => (assessment.Figures["inventories"] is null ? Ratio.CurrentRatio : Ratio.QuickRatio).Formula,
        "repayment_factor" => $"{(assessment.Figures["operating_profit"] is null ? "net_profit" : "operating_profit")} / liabilities",
        "growth_factor" => "revenue",
        _ => null,
    };
}

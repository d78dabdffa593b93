namespace Monitoring.Analysis.Scenarios;

/// <summary>One field of <see cref="ScenarioTerms"/>, for code that goes through them all: checks, forms and reports.</summary>
/// <param name="IsShock">False for an assumption, which holds in the baseline too.</param>
public sealed record ScenarioTerm(
    string Id, string Name, bool IsShock, double Least, double Most, Func<ScenarioTerms, double?> SetIn, Func<Shocks, double> ValueIn)
{
    public static IReadOnlyList<ScenarioTerm> All { get; } =
    [
        new("volume", "Quantity sold", IsShock: true, -1, 3, terms => terms.Volume, shocks => shocks.Volume),
        new("prices", "Selling prices", IsShock: true, -1, 3, terms => terms.Prices, shocks => shocks.Prices),
        new("costs", "Input prices", IsShock: true, -1, 3, terms => terms.Costs, shocks => shocks.Costs),
        new("interest", "Interest rate", IsShock: true, -0.5, 1, terms => terms.Interest, shocks => shocks.Interest),
        new("devaluation", "Price of foreign currency", IsShock: true, -1, 5, terms => terms.Devaluation, shocks => shocks.Devaluation),
        new(DaysId, "Further days to be paid", IsShock: true, 0, 730, terms => terms.ReceivableDays, shocks => shocks.ReceivableDays),
        new("variable_share", "Variable share of costs", IsShock: false, 0, 1, terms => terms.VariableShare,
            shocks => shocks.VariableShare),
        new("tax_rate", "Tax rate", IsShock: false, 0, 1, terms => terms.TaxRate, shocks => shocks.TaxRate),
        new(
            "foreign_debt_share", "Share of debt in foreign currency", IsShock: false, 0, 1,
            terms => terms.ForeignDebtShare, shocks => shocks.ForeignDebtShare),
        new("payout", "Share of profit paid out", IsShock: false, 0, 1, terms => terms.Payout, shocks => shocks.Payout),
    ];

    /// <summary>False for the one that is a number of days.</summary>
    public bool IsFraction => Id != DaysId;

    private static string DaysId => "receivable_days";
}

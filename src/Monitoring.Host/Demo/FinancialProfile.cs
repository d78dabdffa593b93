namespace Monitoring.Host.Demo;

/// <summary>How one enterprise does business in good times. Money is in thousands.</summary>
/// <param name="Revenue">A year's revenue at the start of the simulation.</param>
/// <param name="Growth">Of revenue, each quarter, inflation included.</param>
/// <param name="Autonomy">The share of its assets that its owners like to fund.</param>
/// <param name="LongTermShare">The share of its loans that are long-term.</param>
/// <param name="PriceToBook">Null unless it is listed.</param>
internal sealed record FinancialProfile(
    double Revenue, double Growth, double GrossMargin, double OperatingMargin, double CapitalIntensity, double InventoryDays,
    double ReceivableDays, double PayableDays, double CashDays, double RevenuePerHead, double Autonomy, double LongTermShare,
    double InterestRate, double? PriceToBook)
{
    /// <param name="spread">1 for the variety of a real sector; less for enterprises nearer its norm.</param>
    public static FinancialProfile Draw(SeededRandom random, Sector sector, double medianRevenue, double spread)
    {
        var revenue = Math.Max(4_000, medianRevenue * random.Factor(0.3 + spread));
        var grossMargin = Math.Min(0.75, sector.GrossMargin * random.Factor(0.22 * spread));
        return new(
            revenue,
            Growth: 0.022 + random.Normal(0.014 * spread),
            grossMargin,
            OperatingMargin: Math.Min(0.8 * grossMargin, sector.OperatingMargin * random.Factor(0.45 * spread)),
            CapitalIntensity: sector.CapitalIntensity * random.Factor(0.4 * spread),
            InventoryDays: sector.InventoryDays * random.Factor(0.35 * spread),
            ReceivableDays: sector.ReceivableDays * random.Factor(0.35 * spread),
            PayableDays: (15 + (0.35 * (sector.InventoryDays + sector.ReceivableDays))) * random.Factor(0.3 * spread),
            CashDays: 12 * random.Factor(0.7 * spread),
            RevenuePerHead: sector.RevenuePerHead * random.Factor(0.3 * spread),
            Autonomy: Math.Clamp(0.5 + random.Normal(0.16 * spread), 0.15, 0.85),
            LongTermShare: Math.Clamp(0.35 + (0.4 * Math.Min(1, sector.CapitalIntensity)) + random.Normal(0.15 * spread), 0.05, 0.95),
            InterestRate: random.Between(0.09, 0.15),
            PriceToBook: random.Chance(revenue > 600_000 ? 0.25 : 0.01) ? 1.3 * random.Factor(0.3) : null);
    }
}

namespace Monitoring.Analysis.Currencies;

/// <summary>One currency's exchange rate on one day.</summary>
/// <param name="Currency">An ISO 4217 code.</param>
/// <param name="Rate">The home currency for one unit.</param>
public readonly record struct DatedRate(DateOnly Date, string Currency, decimal Rate);

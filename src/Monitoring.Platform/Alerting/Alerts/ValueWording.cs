using System.Globalization;
using Monitoring.Analysis.Scoring;

namespace Monitoring.Platform.Alerting.Alerts;

/// <summary>Values as a finance director reads them: returns in percent, growth as a change, amounts with their currency.</summary>
internal static class ValueWording
{
    public static string Number(double? value) => Format(value, Math.Abs(value ?? 0) >= 1_000 ? "#,0" : "0.00#");

    public static string Shown(Evidence evidence, Indicator part) =>
        evidence.Currency is { } currency ? $"{Format(part.Value, "#,0")} {(part.Id == "headcount" ? "people" : currency)}"
        : IsGrowth(evidence, part) ? $"{Format(part.Value - 1, "+0.#%;-0.#%;0%")} on the year"
        : Shown(part.Id, part.Value, part.State);

    /// <param name="id">That of a ratio or a part; null for a score.</param>
    public static string Shown(string? id, double? value, ValueState state = ValueState.Known) => state switch
    {
        ValueState.UnboundedHigh => "unbounded (its denominator is zero or negative)",
        ValueState.UnboundedLow => "negative without bound (its denominator is zero or negative)",
        _ when id?.Split('_').Any(word => word is "return" or "margin") == true => Format(value, "0.#%"),
        _ => Number(value),
    };

    private static bool IsGrowth(Evidence evidence, Indicator part) =>
        (part.Id.EndsWith("_growth", StringComparison.Ordinal) && part.Id != "inflow_to_outflow_growth") || evidence.AreRates();

    private static string Format(double? value, string format) => value?.ToString(format, CultureInfo.InvariantCulture) ?? "unknown";
}

using System.Globalization;
using Monitoring.Analysis;
using Monitoring.Analysis.Scoring;

namespace Monitoring.Platform.Alerting.Alerts;

/// <summary>Values as a finance director reads them: returns in percent, growth as a change, amounts with their currency.</summary>
internal static class ValueWording
{
    public static string Number(double? value) => Format(value, Math.Abs(value ?? 0) >= 1_000 ? "#,0" : "0.00#");

    public static string Shown(Evidence evidence, Indicator part) => (evidence.UnitOf(part), evidence.Currency) switch
    {
        (Unit.People, not null) => $"{Format(part.Value, "#,0")} people",
        (Unit.Money, { } currency) => $"{Format(part.Value, "#,0")} {currency}",
        (Unit.Growth, _) => $"{Format(part.Value - 1, "+0.#%;-0.#%;0%")} on the year",
        (var unit, _) => Shown(unit, part.Value, part.State),
    };

    /// <param name="ratio">The id of the ratio that the value is of; null for a score.</param>
    public static string Shown(string? ratio, double? value, ValueState state = ValueState.Known) =>
        Shown(ratio is null ? Unit.Score : Units.Of(ratio), value, state);

    private static string Shown(Unit unit, double? value, ValueState state) => state switch
    {
        ValueState.UnboundedHigh => "unbounded (its denominator is zero or negative)",
        ValueState.UnboundedLow => "negative without bound (its denominator is zero or negative)",
        _ when unit is Unit.Return or Unit.ReturnChange => Format(value, "0.#%"),
        _ => Number(value),
    };

    private static string Format(double? value, string format) => value?.ToString(format, CultureInfo.InvariantCulture) ?? "unknown";
}

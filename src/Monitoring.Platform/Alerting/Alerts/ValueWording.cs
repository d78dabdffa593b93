using System.Globalization;
using Monitoring.Analysis;
using Monitoring.Analysis.Covenants;
using Monitoring.Analysis.Ratings;
using Monitoring.Analysis.Rules;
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

    /// <summary>A value of what the evidence's condition measures, or its bound.</summary>
    public static string Shown(Evidence evidence, double? value, ValueState state = ValueState.Known) => evidence switch
    {
        { Rating: not null } => $"{Points(value)} points",
        { Condition.Kind: ConditionKind.Amount or ConditionKind.FundingGap } => $"{Format(value, "#,0")} {evidence.Currency}",
        { Covenant: { } covenant } => Shown(covenant.Terms, value, state),
        { Condition.Ratio: { } ratio } => Shown(Units.Of(ratio), value, state),
        _ => Shown(Unit.Score, value, state),
    };

    /// <summary>A value of what a covenant measures, or its bound.</summary>
    public static string Shown(CovenantTerms terms, double? value, ValueState state) =>
        terms.Currency is { } currency ? $"{Format(value, "#,0.##")} {currency}" : Shown(Units.Of(terms.Measure), value, state);

    /// <summary>A score of the rating, out of 100.</summary>
    public static string Points(double? score) => Format(score * Rating.MostPoints, "0.#");

    /// <summary>A chance is indicative, so it has two digits at most.</summary>
    public static string Chance(double chance) => chance < 0.001 ? "under 0.1%" : Format(chance, chance < 0.0995 ? "0.0%" : "0%");

    private static string Shown(Unit unit, double? value, ValueState state) => state switch
    {
        ValueState.UnboundedHigh => "unbounded (its denominator is zero or negative)",
        ValueState.UnboundedLow => "negative without bound (its denominator is zero or negative)",
        _ when unit is Unit.Return or Unit.ReturnChange => Format(value, "0.#%"),
        _ => Number(value),
    };

    public static string Format(double? value, string format) => value?.ToString(format, CultureInfo.InvariantCulture) ?? "unknown";
}

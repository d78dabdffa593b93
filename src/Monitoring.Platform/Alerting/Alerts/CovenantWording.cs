using Monitoring.Analysis;
using Monitoring.Analysis.Covenants;
using Monitoring.Analysis.Figures;
using Monitoring.Analysis.Messages;

namespace Monitoring.Platform.Alerting.Alerts;

/// <summary>The evidence of an alert on a covenant, in plain words.</summary>
internal static class CovenantWording
{
    public static string Name(CovenantEvidence covenant) => Name(covenant.Name, covenant.Lender);

    public static string Name(string name, string? lender) =>
        lender is null ? $"the covenant '{name}'" : $"the covenant '{name}' with {lender}";

    public static string WhatHolds(Evidence evidence, Quarter period)
    {
        var covenant = evidence.Covenant!;
        var verb = covenant.State == CovenantState.Breached ? "breaches" : "is near the bound of";
        var value = ValueWording.Shown(evidence, evidence.Value, evidence.State);
        var side = covenant.Terms.Max is null ? "at least" : "at most";
        var bound = ValueWording.Shown(evidence, evidence.Bound);
        string?[] sentences =
        [
            $"It {verb} {Name(covenant)} in {period}: {evidence.Measure} is {value}, and must be {side} {bound}.",
            covenant.Headroom is { } headroom ? $"The headroom is {ValueWording.Format(headroom, "0.#%")}." : null,
            InMoney(covenant.MoneyHeadroom),
        ];
        return string.Join(' ', sentences.OfType<string>());
    }

    private static string? InMoney(MoneyHeadroom? headroom)
    {
        if (headroom is null)
            return null;

        var figure = Figure.Find(headroom.Of)?.Name ?? $"The sum {headroom.Of}";
        var amount = AmountWording.Short(Math.Abs(headroom.Amount), headroom.Currency);
        return (headroom.May, IsPast: headroom.Amount.IsBelow(0)) switch
        {
            (MoneyMove.Fall, IsPast: false) => $"{figure} may fall by {amount}.",
            (MoneyMove.Fall, IsPast: true) => $"{figure} is {amount} too low.",
            (_, IsPast: false) => $"{figure} may rise by {amount}.",
            _ => $"{figure} is {amount} too high.",
        };
    }
}

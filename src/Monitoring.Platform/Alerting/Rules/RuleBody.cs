using Monitoring.Analysis.Rules;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Core.Api;

namespace Monitoring.Platform.Alerting.Rules;

/// <summary>A rule as it is sent. A field that is left out keeps its value in a change, and has its default otherwise.</summary>
/// <param name="Id">1 to 63 of a–z, 0–9 and -.</param>
/// <param name="Severity">warning unless set.</param>
/// <param name="Quarters">How many consecutive quarters the condition must hold: 1 unless set.</param>
/// <param name="Margin">How far back past its bound a value must be for the alert to resolve: 0.02 unless set.</param>
public sealed record RuleBody(
    string? Id = null, string? Name = null, Condition? Condition = null, Scope? Scope = null, AlertSeverity? Severity = null,
    int? Quarters = null, double? Margin = null, bool? Enabled = null)
{
    private const int MaxQuarters = 20;

    /// <param name="current">The rule that this changes, if any.</param>
    internal Answer<Rule> ToRule(string? id, Rule? current, Engine engine)
    {
        if (!Identifier.IsValid(id))
            return Identifier.Invalid;
        if ((Condition ?? current?.Condition) is not { } condition)
            return Failure.Invalid("condition", "condition must be given: what the rule looks for.");

        var basis = current ?? new Rule(id, id, condition, new(), AlertSeverity.Warning);
        var rule = new Rule(
            id, Labels.Tidy(Name) ?? basis.Name, condition, Scope is null ? basis.Scope : Tidy(Scope), Severity ?? basis.Severity,
            Quarters ?? basis.Quarters, Margin ?? basis.Margin, Enabled ?? basis.Enabled);
        if (rule.Quarters is < 1 or > MaxQuarters)
            return Failure.Invalid("quarters", $"quarters must be from 1 to {MaxQuarters}.");
        if (rule.Margin is not (>= 0 and < double.PositiveInfinity))
            return Failure.Invalid("margin", "margin must be 0 or more.");
        if (rule.Scope.Enterprises is [])
            return Failure.Invalid("scope.enterprises", "scope.enterprises is empty. Leave it out to cover every enterprise.");

        Finding?[] findings =
        [
            Condition?.Fault(engine), Labels.CheckLength("name", rule.Name), Labels.CheckLength("scope.sector", rule.Scope.Sector),
            Labels.CheckLength("scope.group", rule.Scope.Group), Labels.CheckLength("scope.tag", rule.Scope.Tag),
            .. (rule.Scope.Enterprises ?? [])
                .Select(code => Labels.CheckCode(code) is { } bad ? bad with { Field = "scope.enterprises" } : null),
        ];
        return findings.OfType<Finding>().ToList() is [_, ..] refusals ? Failure.Invalid(refusals) : rule;
    }

    private static Scope Tidy(Scope scope) =>
        new(Labels.Tidy(scope.Sector), Labels.Tidy(scope.Group), Labels.Tidy(scope.Tag), scope.Enterprises?.Distinct().ToList());
}

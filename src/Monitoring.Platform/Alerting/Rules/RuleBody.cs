using Monitoring.Analysis.Rules;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Core.Api;

namespace Monitoring.Platform.Alerting.Rules;

/// <summary>A rule as it is sent. A field that is left out keeps its value in a change, and has its default otherwise.</summary>
/// <param name="Id">1 to 63 of a–z, 0–9 and -.</param>
/// <param name="Severity">warning unless set.</param>
/// <param name="Quarters">How many consecutive quarters the condition must hold: 1 unless set.</param>
/// <param name="Margin">
/// How far back past its bound a value must be for the alert to resolve: 0.02 unless set. For an amount, it is a share of the bound.
/// </param>
/// <param name="Version">In a change, the version that was edited. Without it, the change is made to any version.</param>
/// <param name="Subjects">enterprises, groups or both. Unless set, it is both for a rule on covenants, and enterprises otherwise.</param>
public sealed record RuleBody(
    string? Id = null, string? Name = null, Condition? Condition = null, Scope? Scope = null, AlertSeverity? Severity = null,
    int? Quarters = null, double? Margin = null, bool? Enabled = null, long? Version = null, RuleSubjects? Subjects = null)
{
    private const int MaxQuarters = 20;

    /// <param name="current">The rule that this changes, if any.</param>
    internal Answer<Rule> ToRule(string? id, Rule? current, Engine engine)
    {
        if (!Identifier.IsValid(id))
            return Identifier.Invalid;
        if ((Condition ?? current?.Condition) is not { } condition)
            return Failure.Invalid("condition", "rule-condition-missing", "condition must be given: what the rule looks for.");

        var basis = current ?? new Rule(id, Name: id, condition, new Scope(), AlertSeverity.Warning);
        var rule = basis with
        {
            Name = Labels.Tidy(Name) ?? basis.Name,
            Condition = condition with { Cell = condition.Cell?.Tidied() },
            Scope = Scope is null ? basis.Scope : Tidy(Scope),
            Severity = Severity ?? basis.Severity,
            Quarters = Quarters ?? basis.Quarters,
            Margin = Margin ?? basis.Margin,
            Enabled = Enabled ?? basis.Enabled,
            MeansBuiltInRating = basis.MeansBuiltInRating && condition.Method == basis.Condition.Method,
            Subjects = Subjects ?? SubjectsUnlessSent(current, condition, engine),
        };
        return Check(rule, engine) is { } failure ? failure : rule;
    }

    /// <summary>A program that knows nothing of groups can give a rule that watches them a condition that needs peers.</summary>
    private RuleSubjects SubjectsUnlessSent(Rule? current, Condition condition, Engine engine)
    {
        if (current is null)
            return condition.Kind == ConditionKind.Covenant ? RuleSubjects.Both : RuleSubjects.Enterprises;
        var losesGroups = current.Subjects == RuleSubjects.Both && Condition?.AppliesToGroups(engine) == false;
        return losesGroups ? RuleSubjects.Enterprises : current.Subjects;
    }

    private Failure? CheckSubjects(Rule rule, Engine engine)
    {
        var isSent = Subjects is not null || Condition is not null;
        if (isSent && rule.Subjects != RuleSubjects.Enterprises && !rule.Condition.AppliesToGroups(engine))
        {
            return Failure.Invalid(
                "subjects", "rule-cannot-watch-groups",
                "subjects must be enterprises, since this condition needs peers or filings, which a group does not have.");
        }

        if (rule.Subjects == RuleSubjects.Groups && !rule.Scope.CoversGroup(rule.Scope.Group ?? ""))
        {
            return Failure.Invalid(
                "subjects", "rule-scope-covers-no-group",
                "A scope with a sector, a tag or enterprises covers no group, so the rule would watch nothing.");
        }

        return null;
    }

    private Failure? Check(Rule rule, Engine engine)
    {
        if (rule.Quarters is < 1 or > MaxQuarters)
            return Failure.Invalid("quarters", "rule-quarters-out-of-range", $"quarters must be from 1 to {MaxQuarters}.");
        if (!double.IsFinite(rule.Margin) || rule.Margin < 0)
            return Failure.Invalid("margin", "rule-margin-negative", "margin must be 0 or more.");
        if (rule.Condition.IsOnMoney() && rule.Margin > 1)
            return Failure.Invalid("margin", "rule-margin-not-a-share", "margin is a share of the bound, and must be at most all of it.");
        if (rule.IsAboutCells && rule.Scope != new Scope())
        {
            return Failure.Invalid(
                "scope", "rule-cell-has-scope", "scope must be empty, since the condition's cell says which enterprises are counted.");
        }

        if (rule.Scope.Enterprises is [])
        {
            return Failure.Invalid(
                "scope.enterprises", "rule-enterprises-empty", "scope.enterprises is empty. Leave it out to cover every enterprise.");
        }

        Finding?[] findings =
        [
            // Only a condition that was sent is checked, so that a rule which the policy has broken can still be turned off.
            Condition?.Fault(engine),
            Labels.CheckLength("name", rule.Name),
            Labels.CheckLength("scope.sector", rule.Scope.Sector),
            Labels.CheckLength("scope.group", rule.Scope.Group),
            Labels.CheckLength("scope.tag", rule.Scope.Tag),
            .. (rule.Scope.Enterprises ?? []).Select(CheckEnterpriseCode),
        ];
        var refusals = findings.OfType<Finding>().ToList();
        return refusals.Count > 0 ? Failure.Invalid(refusals) : CheckSubjects(rule, engine);
    }

    private static Finding? CheckEnterpriseCode(string code) =>
        Labels.CheckCode(code) is { } finding ? finding with { Field = "scope.enterprises" } : null;

    private static Scope Tidy(Scope scope) =>
        new(Labels.Tidy(scope.Sector), Labels.Tidy(scope.Group), Labels.Tidy(scope.Tag), scope.Enterprises?.Distinct().ToList());
}

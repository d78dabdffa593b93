using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Covenants;
using Monitoring.Analysis.Documents;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Ratings;
using Monitoring.Analysis.Ratios;
using Monitoring.Analysis.Reviews;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;

namespace Monitoring.Analysis.Rules;

/// <summary>Refuses a condition that could never hold, or always would: its silence or its alerts would mean nothing.</summary>
public static class ConditionCheck
{
    private static Finding AlwaysAbove =>
        Refuse("above", UserMessage.Of("amount-always-above", "must be 0 or more, since this amount is never negative."));

    /// <summary>Null if the engine can evaluate it.</summary>
    public static Finding? Fault(this Condition condition, Engine engine) => Stray(condition) ?? condition.Kind switch
    {
        ConditionKind.Method =>
            NoMethod(condition.Method, engine) ?? BadThreshold(condition, engine.Methods[engine.IndexOf(condition.Method!)]),
        ConditionKind.Ratio when Ratio.Find(condition.Ratio ?? "") is null =>
            Refuse("ratio", UserMessage.Of("must-be-a-ratio", "must be the id of a ratio, such as current_ratio.")),
        ConditionKind.Ratio or ConditionKind.Amount when (condition.Below is null) == (condition.Above is null) =>
            Refuse("below", UserMessage.Of("one-threshold-needed", "or above must be given, not both.")),
        ConditionKind.Amount => BadAmount(condition),
        ConditionKind.Several => BadSeveral(condition, engine),
        ConditionKind.Fall when condition.By is not > 0 =>
            Refuse("by", UserMessage.Of("fall-not-positive", "must be above 0: how far the score falls.")),
        ConditionKind.Fall when condition.Over is null =>
            Refuse("over", UserMessage.Of("must-be-quarter-or-year", "must be quarter or year.")),
        ConditionKind.Fall => NoMethod(condition.Method, engine),
        ConditionKind.CohortShare when condition.Share is not (> 0 and <= 1) => NotAShare("share"),
        ConditionKind.CohortShare => NoCrisis(condition.Method, engine, "method"),
        ConditionKind.Covenant when condition.State is not (CovenantState.Breached or CovenantState.Near) =>
            Refuse("state", UserMessage.Of("must-be-breached-or-near", "must be breached or near.")),
        ConditionKind.FundingGap when condition.Above < 0 => AlwaysAbove,
        ConditionKind.CellShare => BadShareOrRise(condition) ?? BadCell(condition) ?? NoCrisis(condition.Method, engine, "method"),
        _ => null,
    };

    private static Finding? Stray(Condition given)
    {
        (string Field, object? Value, ConditionKind[] Kinds)[] fields =
        [
            ("method", given.Method, [ConditionKind.Method, ConditionKind.Fall, ConditionKind.CohortShare, ConditionKind.CellShare]),
            ("level", given.Level, [ConditionKind.Method]), ("grade", given.Grade, [ConditionKind.Method]),
            ("score", given.Score, [ConditionKind.Method]), ("ratio", given.Ratio, [ConditionKind.Ratio]),
            ("amount", given.Amount, [ConditionKind.Amount]),
            ("below", given.Below, [ConditionKind.Ratio, ConditionKind.Amount]),
            ("above", given.Above, [ConditionKind.Ratio, ConditionKind.Amount, ConditionKind.FundingGap]),
            ("methods", given.Methods, [ConditionKind.Several]), ("at_least", given.AtLeast, [ConditionKind.Several]),
            ("by", given.By, [ConditionKind.Fall, ConditionKind.CellShare]), ("over", given.Over, [ConditionKind.Fall]),
            ("share", given.Share, [ConditionKind.CohortShare, ConditionKind.CellShare]), ("flag", given.Flag, [ConditionKind.Flag]),
            ("state", given.State, [ConditionKind.Covenant]),
            ("scenario", given.Scenario, [ConditionKind.FundingGap, ConditionKind.BreachAhead]),
            ("cell", given.Cell, [ConditionKind.CellShare]), ("each", given.Each, [ConditionKind.CellShare]),
        ];
        return fields.Select(entry => entry.Value switch
        {
            not null when !entry.Kinds.Contains(given.Kind) =>
                Refuse(entry.Field, UserMessage.Of("not-for-this-condition", "does not belong to this kind of condition.")),
            double number when !double.IsFinite(number) =>
                Refuse(entry.Field, UserMessage.Of("must-be-finite", "must be a finite number.")),
            _ => null,
        }).FirstOrDefault(finding => finding is not null);
    }

    private static Finding? BadThreshold(Condition condition, Method method) => condition switch
    {
        _ when new object?[] { condition.Level, condition.Grade, condition.Score }.Count(given => given is not null) != 1 =>
            Refuse(
                "level", UserMessage.Of("one-limit-needed", "or grade or score must be given, and only one of them.")),
        { Score: not null } => null,
        _ when method.Grades.Count == 0 => Refuse(
            "score",
            UserMessage.Of("method-has-no-grades", $"must be used, since {MessageArgument.Name(method.Id)} has no grades.")),
        { Level: Level.Ok } => Refuse("level", UserMessage.Of("must-be-watch-or-crisis", "must be watch or crisis.")),
        { Level: { } level } when method.Grades[^1].Level < level => Refuse(
            "level",
            UserMessage.Of("level-never-given", $"is one that {MessageArgument.Name(method.Id)} never gives.")),
        { Grade: { } grade } when method.Grades.Skip(1).All(known => known.Id != grade) =>
            Refuse(
                "grade",
                UserMessage.Of("must-be-one-of", $"must be one of: {method.Grades.Skip(1).Select(known => known.Id)}.")),
        _ => null,
    };

    private static Finding? BadAmount(Condition condition)
    {
        if (KeyAmounts.Find(condition.Amount) is not { } amount)
            return Refuse("amount", UserMessage.Of("must-be-one-of", $"must be one of: {KeyAmounts.All.Select(known => known.Id())}."));
        if (amount is not (KeyAmount.Exposure or KeyAmount.MoneyAtRisk))
            return null;
        if (condition.Below <= 0)
            return Refuse("below", UserMessage.Of("amount-never-below", "must be above 0, since this amount is never negative."));
        return condition.Above < 0 ? AlwaysAbove : null;
    }

    private static Finding? BadShareOrRise(Condition condition) => condition switch
    {
        _ when (condition.Share is null) == (condition.By is null) =>
            Refuse("share", UserMessage.Of("share-or-rise-needed", "or by must be given, not both.")),
        { Share: <= 0 or > 1 } => NotAShare("share"),
        { By: <= 0 or > 1 } => NotAShare("by"),
        _ => null,
    };

    private static Finding? BadCell(Condition condition)
    {
        var cell = condition.Cell?.Tidied() ?? ReviewCell.Total;
        if (cell.Size is { } size && SizeClasses.Find(size) is null)
        {
            var sizes = SizeClasses.All.Select(known => known.Id());
            return Refuse("cell.size", UserMessage.Of("must-be-one-of", $"must be one of: {sizes}."));
        }

        if (cell is { Sector: { } sector, Section: { } section } && Sectors.CohortOf(sector, CohortBy.Section) != section)
            return Refuse("cell.sector", UserMessage.Of("sector-not-in-section", "is not in that section, so the cell is empty."));
        if (condition.Each is { } each && cell.LabelOf(each) is not null)
            return Refuse("each", UserMessage.Of("each-is-in-cell", "names a label that the cell already has. Leave out one of the two."));

        var lengths = Dimensions.All.Select(dimension => Labels.CheckLength($"condition.cell.{dimension.Id()}", cell.LabelOf(dimension)));
        return lengths.FirstOrDefault(finding => finding is not null);
    }

    private static Finding NotAShare(string field) =>
        Refuse(field, UserMessage.Of("share-out-of-range", "must be above 0 and at most 1."));

    private static Finding? BadSeveral(Condition condition, Engine engine) => condition.Methods switch
    {
        null or [] => Refuse("methods", UserMessage.Of("methods-needed", "must list the methods to count.")),
        var methods when methods.Distinct().Count() != methods.Count =>
            Refuse("methods", UserMessage.Of("method-named-twice", "names a method twice.")),
        var methods when !(condition.AtLeast >= 1 && condition.AtLeast <= methods.Count) =>
            Refuse(
                "at_least",
                UserMessage.Of("count-out-of-range", $"must be from 1 to {methods.Count}, the number of methods.")),
        var methods => methods.Select(id => NoCrisis(id, engine, "methods")).FirstOrDefault(finding => finding is not null),
    };

    private static Finding? NoCrisis(string? id, Engine engine, string field) => NoMethod(id, engine, field)
        ?? (engine.Methods[engine.IndexOf(id!)].Grades is [.., { Level: Level.Crisis }] ? null
            : Refuse(
                field,
                UserMessage.Of("method-never-at-crisis", $"names {MessageArgument.Name(id!)}, which is never at crisis.")));

    private static Finding? NoMethod(string? id, Engine engine, string field = "method")
    {
        if (id is not null && engine.IndexOf(id) >= 0)
            return null;
        if (id == Warning.EarlyWarning.MethodId)
            return Refuse(
                field,
                UserMessage.Of(
                    "no-model-in-force",
                    $"names {MessageArgument.Name(id)}, but no model is in force. Fit one, or upload one."));
        var methods = engine.Methods.Select(method => MessageArgument.Name(method.Id));
        return Refuse(field, UserMessage.Of("must-be-a-method", $"must be among: {methods}."));
    }

    private static Finding Refuse(string field, UserMessage fault) =>
        new(Severity.Refused, "invalid", FieldChecks.Sentence($"condition.{field}", fault), $"condition.{field}");
}

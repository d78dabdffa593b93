using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Ratios;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;

namespace Monitoring.Analysis.Rules;

/// <summary>Refuses a condition that could never hold, or always would: its silence or its alerts would mean nothing.</summary>
public static class ConditionCheck
{
    /// <summary>Null if the engine can evaluate it.</summary>
    public static Finding? Fault(this Condition condition, Engine engine) => Stray(condition) ?? condition.Kind switch
    {
        ConditionKind.Method =>
            NoMethod(condition.Method, engine) ?? BadThreshold(condition, engine.Methods[engine.IndexOf(condition.Method!)]),
        ConditionKind.Ratio when Ratio.Find(condition.Ratio ?? "") is null =>
            Refuse("ratio", "must be the id of a ratio, such as current_ratio."),
        ConditionKind.Ratio when (condition.Below is null) == (condition.Above is null) =>
            Refuse("below", "or above must be given, not both."),
        ConditionKind.Several => BadSeveral(condition, engine),
        ConditionKind.Fall when condition.By is not > 0 => Refuse("by", "must be above 0: how far the score falls."),
        ConditionKind.Fall when condition.Over is null => Refuse("over", "must be quarter or year."),
        ConditionKind.Fall => NoMethod(condition.Method, engine),
        ConditionKind.CohortShare when condition.Share is not (> 0 and <= 1) => Refuse("share", "must be above 0 and at most 1."),
        ConditionKind.CohortShare => NoCrisis(condition.Method, engine, "method"),
        _ => null,
    };

    private static Finding? Stray(Condition given)
    {
        (string Field, object? Value, ConditionKind[] Kinds)[] fields =
        [
            ("method", given.Method, [ConditionKind.Method, ConditionKind.Fall, ConditionKind.CohortShare]),
            ("level", given.Level, [ConditionKind.Method]), ("grade", given.Grade, [ConditionKind.Method]),
            ("score", given.Score, [ConditionKind.Method]), ("ratio", given.Ratio, [ConditionKind.Ratio]),
            ("below", given.Below, [ConditionKind.Ratio]), ("above", given.Above, [ConditionKind.Ratio]),
            ("methods", given.Methods, [ConditionKind.Several]), ("at_least", given.AtLeast, [ConditionKind.Several]),
            ("by", given.By, [ConditionKind.Fall]), ("over", given.Over, [ConditionKind.Fall]),
            ("share", given.Share, [ConditionKind.CohortShare]),
        ];
        return fields.Select(entry => entry.Value switch
        {
            not null when !entry.Kinds.Contains(given.Kind) => Refuse(entry.Field, "does not belong to this kind of condition."),
            double number when !double.IsFinite(number) => Refuse(entry.Field, "must be a finite number."),
            _ => null,
        }).FirstOrDefault(finding => finding is not null);
    }

    private static Finding? BadThreshold(Condition condition, Method method) => condition switch
    {
        _ when new object?[] { condition.Level, condition.Grade, condition.Score }.Count(given => given is not null) != 1 =>
            Refuse("level", "or grade or score must be given, and only one of them."),
        { Score: not null } => null,
        _ when method.Grades.Count == 0 => Refuse("score", $"must be used, since {method.Id} has no grades."),
        { Level: Level.Ok } => Refuse("level", "must be watch or crisis."),
        { Level: { } level } when method.Grades[^1].Level < level => Refuse("level", $"is one that {method.Id} never gives."),
        { Grade: { } grade } when method.Grades.Skip(1).All(known => known.Id != grade) =>
            Refuse("grade", $"must be one of: {string.Join(", ", method.Grades.Skip(1).Select(known => known.Id))}."),
        _ => null,
    };

    private static Finding? BadSeveral(Condition condition, Engine engine) => condition.Methods switch
    {
        null or [] => Refuse("methods", "must list the methods to count."),
        var methods when methods.Distinct().Count() != methods.Count => Refuse("methods", "names a method twice."),
        var methods when !(condition.AtLeast >= 1 && condition.AtLeast <= methods.Count) =>
            Refuse("at_least", $"must be from 1 to {methods.Count}, the number of methods."),
        var methods => methods.Select(id => NoCrisis(id, engine, "methods")).FirstOrDefault(finding => finding is not null),
    };

    private static Finding? NoCrisis(string? id, Engine engine, string field) => NoMethod(id, engine, field)
        ?? (engine.Methods[engine.IndexOf(id!)].Grades is [.., { Level: Level.Crisis }] ? null
            : Refuse(field, $"names {id}, which is never at crisis."));

    private static Finding? NoMethod(string? id, Engine engine, string field = "method") => id is not null && engine.IndexOf(id) >= 0
        ? null
        : id == Warning.EarlyWarning.MethodId ? Refuse(field, $"names {id}, but no model is in force. Fit one, or upload one.")
        : Refuse(field, $"must be among: {string.Join(", ", engine.Methods.Select(method => method.Id))}.");

    private static Finding Refuse(string field, string message) =>
        new(Severity.Refused, "invalid", $"condition.{field} {message}", $"condition.{field}");
}

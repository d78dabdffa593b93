using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Rules;
using static Monitoring.Platform.Alerting.Alerts.ValueWording;

namespace Monitoring.Platform.Alerting.Alerts;

/// <summary>An alert in plain words. It is text, never markup.</summary>
internal static class AlertWording
{
    public static string Who(Alert alert) => alert switch
    {
        { Enterprise: null } => $"Sector {alert.Cohort}",
        { Name: null } => alert.Enterprise,
        _ => $"{alert.Name} ({alert.Enterprise})",
    };

    /// <summary>Who, what, since when, why now, and what weighs most; or how it ended.</summary>
    public static string Message(Alert alert) => $"{Who(alert)}: {Story(alert)}";

    public static string Story(Alert alert)
    {
        string?[] sentences = alert.Resolution is { } end
            ? [$"'{alert.RuleName}', raised for {alert.Period}, is resolved.", Ended(alert, end)]
            : [What(alert), Since(alert), Why(alert), Heaviest(alert.Evidence), Still(alert)];
        return string.Join(' ', sentences.OfType<string>());
    }

    private static string What(Alert alert)
    {
        var (evidence, condition, period) = (alert.Evidence, alert.Evidence.Condition, alert.Period);
        var (measure, value) = (evidence.Measure, Shown(condition.Ratio, evidence.Value, evidence.State));
        return condition.Kind switch
        {
            ConditionKind.Method when condition.Score is { } most =>
                $"Its {measure} score is {value} in {period}, at or below {Number(most)}.",
            ConditionKind.Method => $"Its {measure} score is {value} in {period}, graded {evidence.Methods[0].Grade}.",
            ConditionKind.Ratio when condition.Below is { } least =>
                $"{measure} is {value} in {period}, below {Shown(condition.Ratio, least)}.",
            ConditionKind.Ratio => $"{measure} is {value} in {period}, above {Shown(condition.Ratio, condition.Above)}.",
            ConditionKind.Several => $"{evidence.Value} of {evidence.Methods.Count} methods put it at crisis in {period}: "
                + $"{string.Join("; ", evidence.Methods.Where(method => method.Level == Level.Crisis).Select(method => method.Name))}.",
            ConditionKind.Fall => $"Its {measure} score worsened from {Number(evidence.Methods[0].Score + evidence.Value)} to "
                + $"{Number(evidence.Methods[0].Score)} in the {(condition.Over == Interval.Year ? "year" : "quarter")} to {period}.",
            ConditionKind.CohortShare =>
                $"{evidence.AtCrisis} of {evidence.Peers} enterprises ({Math.Round(evidence.Value!.Value * 100)}%) "
                + $"are at crisis in {period}, by {measure}.",
            _ => $"The statement for {period} was due by {evidence.Due:O}, and has not been filed."
                + (evidence.Value > 1 ? $" In all, {evidence.Value} statements are overdue." : ""),
        };
    }

    private static string? Since(Alert alert) =>
        alert.Evidence.Due is not null ? null
        : alert.Evidence.Since < alert.Period ? $"This has been so since {alert.Evidence.Since}."
        : $"This began in {alert.Period}.";

    private static string? Still(Alert alert) =>
        alert.HeldIn > alert.Period ? $"It still held in {alert.HeldIn}{Measured(alert, alert.HeldAt)}." : null;

    private static string? Why(Alert alert) => alert.Cause switch
    {
        Cause.Restatement => "The cause is a restated or withdrawn statement.",
        Cause.Peers when alert.Enterprise is not null =>
            "Its own figures did not change: it crossed only because of its peers' statements.",
        Cause.Policy => "It is raised now because the rule is new or changed, or the policy is; the figures are as before.",
        _ => null,
    };

    private static string? Heaviest(Evidence evidence) =>
        evidence.Indicators.Count > 0
            ? $"Weighing most: {string.Join("; ", evidence.Indicators.Select(part => $"{part.Name} {Shown(evidence, part)}"))}."
        : evidence.Worst.Count > 0
            ? $"Lowest: {string.Join("; ", evidence.Worst.Select(member => $"{member.Name ?? member.Enterprise} {Number(member.Score)}"))}."
        : null;

    private static string Ended(Alert alert, Resolution end) => end.Ending switch
    {
        Ending.Filed => $"The statement for {end.Period} has been filed.",
        Ending.Superseded => $"A statement for {end.Period} has been filed, but that for {alert.Period} never was.",
        Ending.RuleChanged => "The rule or the calendar was changed; this does not mean that it has recovered.",
        Ending.NotWatched => "It was closed, made a peer, or left the rule's scope; this does not mean that it has recovered.",
        Ending.Withdrawn => "The statements that it rested on were withdrawn; this does not mean that it has recovered.",
        _ => $"The condition does not hold in {end.Period}{Measured(alert, end.Value)}." + end.Cause switch
        {
            Cause.Restatement => " The cause is a restated or withdrawn statement.",
            Cause.Peers when alert.Enterprise is not null => " Its own figures did not change: its peers' did.",
            Cause.Policy => " Its figures did not change: the policy did.",
            _ => "",
        },
    };

    private static string Measured(Alert alert, double? value) =>
        alert.Evidence.Condition.Kind is ConditionKind.Method or ConditionKind.Ratio && value is not null
            ? $": {alert.Evidence.Measure} is {Shown(alert.Evidence.Condition.Ratio, value)}"
            : "";
}

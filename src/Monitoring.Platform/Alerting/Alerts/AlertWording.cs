using Monitoring.Analysis;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Rules;
using static Monitoring.Platform.Alerting.Alerts.ValueWording;

namespace Monitoring.Platform.Alerting.Alerts;

/// <summary>An alert in plain words. It is text, never markup.</summary>
internal static class AlertWording
{
    private const string ConsolidationChanged = "The cause is a change of its members, ownership, eliminations or exchange rates.";

    public static string Subject(Alert alert) => alert switch
    {
        { Group: { } group } => $"Group {group}",
        { Cell: { } cell } => CellWording.Name(cell),
        { Enterprise: null } => CohortWording.Name(alert.Cohort, alert.SectorAsWritten),
        { Name: null } => alert.Enterprise,
        _ => $"{alert.Name} ({alert.Enterprise})",
    };

    public static string Message(Alert alert) => $"{Subject(alert)}: {Description(alert)}";

    /// <summary>What holds, since when, why now, and what weighs most. For a resolved alert, how it ended.</summary>
    public static string Description(Alert alert)
    {
        string?[] sentences = alert.Resolution is { } end
            ?
            [
                $"'{alert.RuleName}', raised for {alert.Period}, is resolved.", WhichCovenant(alert.Evidence), HowItEnded(alert, end),
                FlagWording.OfEnd(end),
            ]
            :
            [
                WhatHolds(alert), SinceWhen(alert), WhyNow(alert), MainFactors(alert.Evidence), FlagWording.OfEvidence(alert.Evidence),
                GotWorse(alert), StillHolds(alert),
            ];
        return string.Join(' ', sentences.OfType<string>());
    }

    /// <summary>As above, but news of a worsening starts with what is new.</summary>
    public static string Description(Alert alert, AlertChange change) =>
        change == AlertChange.Worsened ? $"{GotWorse(alert)} The alert was raised for {alert.Period}." : Description(alert);

    private static string? WhichCovenant(Evidence evidence) =>
        evidence.Covenant is { } covenant ? $"It was about {CovenantWording.Name(covenant)}." : null;

    private static string? GotWorse(Alert alert)
    {
        if (alert.Worsening is not { From: var from, To: var to })
            return null;

        var evidence = alert.Evidence;
        if (evidence.Due is not null)
            return $"It got much worse: {to.Value} statements are now overdue.";

        var measure = evidence.Condition.Kind switch
        {
            ConditionKind.Method when evidence.Rating is not null => "its rating",
            ConditionKind.Fall when evidence.Rating is not null => "the fall in its rating",
            ConditionKind.Method => $"its {evidence.Measure} score",
            ConditionKind.Several => "the number of methods at crisis",
            ConditionKind.Fall => $"the fall in its {evidence.Measure} score",
            ConditionKind.CohortShare => "the share at crisis",
            ConditionKind.CellShare when evidence.Condition.By is null => "the share of liabilities at crisis",
            ConditionKind.CellShare => "the year's rise in the share of liabilities at crisis",
            ConditionKind.FundingGap => "the funding gap within a year",
            ConditionKind.BreachAhead => "the number of covenants breached within a year",
            ConditionKind.Covenant => $"{evidence.Measure}, under {CovenantWording.Name(evidence.Covenant!)},",
            _ => evidence.Measure,
        };
        var grades = from.Grade == to.Grade ? "" : $", and its grade from {from.Grade} to {to.Grade}";
        var change = alert.Worsening.DoubledLiabilities
            ? $"its liabilities rose from {Owed(from)} to {Owed(to)}"
            : $"{measure} went from {ValueOf(evidence, from)} to {ValueOf(evidence, to)}";
        return $"It got much worse in {to.Period}: {change}{grades}.";

        string Owed(AlertReading reading) => AmountWording.Short(reading.Liabilities!.Value, evidence.Currency!);
    }

    private static string ValueOf(Evidence evidence, AlertReading reading) => evidence.Condition.Kind switch
    {
        ConditionKind.Several or ConditionKind.BreachAhead => $"{reading.Value}",
        ConditionKind.CellShare => CellWording.Value(evidence.Condition, reading.Value),
        ConditionKind.CohortShare => $"{Math.Round(reading.Number * 100)}%",
        _ => Shown(evidence, reading.Value, reading.State),
    };

    private static string WhatHolds(Alert alert)
    {
        var evidence = alert.Evidence;
        var condition = evidence.Condition;
        var period = alert.Period;
        var measure = evidence.Measure;
        var value = Shown(evidence, evidence.Value, evidence.State);
        return condition.Kind switch
        {
            ConditionKind.Method when evidence.Rating is { } rating =>
                $"Its rating is {rating.Grade} in {period}, with {value} out of 100.",
            ConditionKind.Method when condition.Score is { } most =>
                $"Its {measure} score is {value} in {period}, at or below {Number(most)}.",
            ConditionKind.Method => $"Its {measure} score is {value} in {period}, graded {evidence.Methods[0].Grade}.",
            ConditionKind.Ratio or ConditionKind.Amount when condition.Below is { } least =>
                $"{measure} is {value} in {period}, below {Shown(evidence, least)}.",
            ConditionKind.Ratio or ConditionKind.Amount => $"{measure} is {value} in {period}, above {Shown(evidence, condition.Above)}.",
            ConditionKind.Flag => FlagWording.OfCondition(evidence, period),
            ConditionKind.Several => SeveralAtCrisis(evidence, period),
            ConditionKind.Fall => Fall(evidence, period),
            ConditionKind.CohortShare => CohortShare(evidence, period),
            ConditionKind.Covenant => CovenantWording.WhatHolds(evidence, period),
            ConditionKind.FundingGap or ConditionKind.BreachAhead => AheadWording.WhatHolds(evidence, period),
            ConditionKind.CellShare => CellWording.WhatHolds(evidence, period),
            _ => Overdue(evidence, period),
        };
    }

    private static string SeveralAtCrisis(Evidence evidence, Quarter period)
    {
        var names = evidence.Methods.Where(method => method.Level == Level.Crisis).Select(method => method.Name);
        return $"{evidence.Value} of {evidence.Methods.Count} methods put it at crisis in {period}: {string.Join("; ", names)}.";
    }

    private static string Fall(Evidence evidence, Quarter period)
    {
        var after = evidence.Methods[0].Score;
        var before = after + evidence.Value;
        var interval = evidence.Condition.Over == Interval.Year ? "year" : "quarter";
        if (evidence.Rating is { } rating)
        {
            return $"Its rating fell by {Points(evidence.Value)} points in the {interval} to {period}, "
                + $"from {Points(before)} to {Points(after)}, and is now {rating.Grade}.";
        }

        return $"Its {evidence.Measure} score worsened from {Number(before)} to {Number(after)} in the {interval} to {period}.";
    }

    private static string CohortShare(Evidence evidence, Quarter period)
    {
        var percent = Math.Round(evidence.Value!.Value * 100);
        return $"{evidence.AtCrisis} of {evidence.Peers} enterprises ({percent}%) are at crisis in {period}, by {evidence.Measure}.";
    }

    private static string Overdue(Evidence evidence, Quarter period)
    {
        var first = $"The statement for {period} was due by {evidence.Due:O}, and has not been filed.";
        return evidence.Value > 1 ? $"{first} In all, {evidence.Value} statements are overdue." : first;
    }

    private static string? SinceWhen(Alert alert)
    {
        // An alert on an overdue statement has already given its date.
        if (alert.Evidence.Due is not null)
            return null;

        // An entered exposure applies to past quarters too, so they do not show when the condition began.
        if (alert.Cause == Cause.Exposure)
            return null;
        return alert.Evidence.Since < alert.Period ? $"This has been so since {alert.Evidence.Since}." : $"This began in {alert.Period}.";
    }

    private static string? StillHolds(Alert alert) =>
        alert.HeldIn > alert.LastTold.Period ? $"It still held in {alert.HeldIn}{Measured(alert, alert.HeldValue)}." : null;

    private static string? WhyNow(Alert alert) => alert.Cause switch
    {
        Cause.Restatement => "The cause is a restated or withdrawn statement.",
        Cause.Peers when alert.Enterprise is not null =>
            "Its own figures did not change: it crossed only because of its peers' statements.",
        Cause.Exposure => "The cause is a change of its exposure.",
        Cause.Acceptance => "The acceptance of a flag was taken back.",
        Cause.Rates => "The cause is a change of the exchange rate.",
        Cause.Covenant => "It is raised now because the covenant is new or changed.",
        Cause.Waiver => "It is raised now because a waiver was withdrawn.",
        Cause.Scenario => "It is raised now because the scenario was changed.",
        Cause.Consolidation => ConsolidationChanged,
        Cause.Policy => "It is raised now because the rule is new or changed, or the policy is; the figures are as before.",
        _ => null,
    };

    private static string? MainFactors(Evidence evidence)
    {
        if (evidence.Rating is { } rating)
        {
            var chance = $"Its indicative chance of failure within a year is {Chance(rating.ChanceOfFailure)}.";
            return string.Join(' ', rating.Reasons.Select(reason => reason.Text).Prepend(chance));
        }

        if (evidence.Cell is not null)
            return CellWording.Contributors(evidence);

        if (evidence.Indicators.Count > 0)
        {
            var indicators = evidence.Indicators.Select(part => $"{part.Name} {Shown(evidence, part)}");
            return $"Weighing most: {string.Join("; ", indicators)}.";
        }

        if (evidence.Worst.Count > 0)
        {
            var members = evidence.Worst.Select(member => $"{member.Name ?? member.Enterprise} {Number(member.Score)}");
            return $"Lowest: {string.Join("; ", members)}.";
        }

        return null;
    }

    private static string HowItEnded(Alert alert, Resolution end) => end.Ending switch
    {
        Ending.Filed => $"The statement for {end.Period} has been filed.",
        Ending.Superseded => $"A statement for {end.Period} has been filed, but that for {alert.Period} never was.",
        Ending.RuleChanged => "The rule or the calendar was changed; this does not mean that it has recovered.",
        Ending.NotWatched => "It was closed, made a peer, or left the rule's scope; this does not mean that it has recovered.",
        Ending.Withdrawn => "The statements that it rested on were withdrawn; this does not mean that it has recovered.",
        Ending.Waived => $"A waiver covers the breach in {end.Period}{Measured(alert, end.Value)}.",
        Ending.Breached => $"It has not recovered. The covenant is now breached in {end.Period}{Measured(alert, end.Value)}.",
        Ending.CovenantChanged => "The covenant was changed or removed; this does not mean that it has recovered.",
        Ending.CovenantEnded => "The covenant's last quarter has passed; this does not mean that it has recovered.",
        _ => $"The condition does not hold in {end.Period}{Measured(alert, end.Value)}.{WhyItRecovered(alert, end.Cause)}",
    };

    private static string WhyItRecovered(Alert alert, Cause cause) => cause switch
    {
        Cause.Restatement => " The cause is a restated or withdrawn statement.",
        Cause.Peers when alert.Enterprise is not null => " Its own figures did not change: its peers' did.",
        Cause.Exposure => " The cause is a change of its exposure.",
        Cause.Acceptance => " Its figures did not change: a person accepted the flags.",
        Cause.Rates => " The cause is a change of the exchange rate.",
        Cause.Covenant => " The cause is a change of the covenant.",
        Cause.Waiver => " Its figures did not change: a waiver covers the breach.",
        Cause.Scenario => " Its figures did not change: the scenario did.",
        Cause.Consolidation => $" {ConsolidationChanged}",
        Cause.Policy => " Its figures did not change: the policy did.",
        _ => "",
    };

    private static string Measured(Alert alert, double? value) =>
        value is not null
        && alert.Evidence.Condition.Kind is ConditionKind.Method or ConditionKind.Ratio or ConditionKind.Amount or ConditionKind.Covenant
            or ConditionKind.FundingGap
            ? $": {alert.Evidence.Measure} is {Shown(alert.Evidence, value)}"
            : "";
}

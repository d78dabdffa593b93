using Monitoring.Analysis.Covenants;
using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Ratings;
using Monitoring.Analysis.Reviews;
using Monitoring.Analysis.Rules;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Rules;
using Monitoring.Platform.Scoring.Assessments;
using Monitoring.Web.Covenants;
using Monitoring.Web.Shell;
using Monitoring.Web.Text;

namespace Monitoring.Web.Alerts;

/// <summary>Alerts and rules in the reader's language, from their evidence and conditions.</summary>
internal static class AlertText
{
    public static IEnumerable<(string, string)> Severities =>
        Enum.GetValues<AlertSeverity>().Select(severity => (severity.ToString(), Of(severity)));

    public static string Who(PageContext page, string? enterprise, string? name, string cohort, string? group, ReviewCell? cell)
    {
        if (cell is not null)
            return CellText.Name(cell);
        return group is null ? name ?? enterprise ?? page.SectorName(cohort) : T("Group {0}", group);
    }

    public static string Who(PageContext page, AlertView alert) =>
        Who(page, alert.Enterprise, alert.Name, alert.Cohort, alert.Group, alert.Cell);

    /// <summary>The page of the enterprise, the group or the cell. Null if there is none of them.</summary>
    public static string? SubjectLink(PageContext page, string? enterprise, string? group, ReviewCell? cell = null)
    {
        if (cell is not null)
            return CellText.Link(page, cell);
        if (group is not null)
            return page.GroupLink(group);
        return enterprise is null ? null : page.EnterpriseLink(enterprise);
    }

    /// <summary>The default rules are translated until someone renames them.</summary>
    public static string RuleName(string name) => name switch
    {
        "Critical state" => T("Critical state"),
        "Broad crisis" => T("Broad crisis"),
        "Sharp fall" => T("Sharp fall"),
        "Sector in crisis" => T("Sector in crisis"),
        "Statement overdue" => T("Statement overdue"),
        "Rating at crisis" => T("Rating at crisis"),
        "Downgrade" => T("Downgrade"),
        "Covenant breached" => T("Covenant breached"),
        "Covenant near its bound" => T("Covenant near its bound"),
        _ => name,
    };

    /// <summary>The name of the rule that a subscription or a mute refers to.</summary>
    public static string RuleName(string id, IEnumerable<RuleView> rules) =>
        rules.FirstOrDefault(rule => rule.Id == id) is { } found ? RuleName(found.Name) : T("A deleted rule");

    public static string Of(AlertSeverity severity) => severity switch
    {
        AlertSeverity.Critical => T("Critical|severity"),
        AlertSeverity.Warning => T("Warning"),
        _ => T("Information"),
    };

    public static Level? LevelOf(AlertSeverity severity) =>
        severity switch { AlertSeverity.Critical => Level.Crisis, AlertSeverity.Warning => Level.Watch, _ => null };

    /// <summary>How the alert stands by its latest reading.</summary>
    public static string Latest(AlertView alert)
    {
        if (alert.Latest is not { } latest)
            return AsRaised(alert);

        var evidence = alert.Evidence;
        var period = Show.Period(latest.Period);
        var value = ValueOf(latest, evidence);
        return evidence.Condition.Kind switch
        {
            ConditionKind.Covenant => CovenantText.Reading(evidence.Covenant!, latest.Period, latest.Value, latest.State),
            ConditionKind.FundingGap or ConditionKind.BreachAhead => AheadText.Reading(evidence, latest.Period, latest.Value),
            ConditionKind.CellShare => CellText.Reading(evidence.Condition, latest.Period, latest.Value),
            ConditionKind.Overdue => $"{AsRaised(alert)} {T("Statements overdue: {0}.", latest.Value)}",
            ConditionKind.Flag => T("Its scores for {0} rest on flagged statements.", period),
            ConditionKind.Several => T("{0} of {1} methods put it at crisis in {2}.", value, evidence.Methods.Count, period),
            ConditionKind.Fall => T("{0} has fallen by {1} in {2}.", MeasureOf(evidence), ScoreOf(latest.Value, evidence), period),
            ConditionKind.CohortShare => T("{0} of its enterprises are at crisis in {1}.", value, period),
            _ => T("{0} is {1} in {2}.", MeasureOf(evidence), value, period),
        };
    }

    /// <summary>How the alert stood when it was raised.</summary>
    public static string AsRaised(AlertView alert)
    {
        var evidence = alert.Evidence;
        var condition = alert.Evidence.Condition;
        var period = Show.Period(alert.Period);
        var measure = MeasureOf(evidence);
        var value = Show.Indicator(Units.Of(condition.Ratio ?? ""), evidence.Value, evidence.State);
        return condition.Kind switch
        {
            ConditionKind.Method when evidence.Rating is { } rating =>
                T("The rating is {0} in {1}, with {2} points out of 100.", rating.Grade, period, RatingText.Points(evidence.Value)),
            ConditionKind.Fall when evidence.Rating is { } rating => T("The rating fell by {0} points, to {1} ({2}) in {3}.",
                RatingText.Points(evidence.Value), Show.Number(rating.Points, 1), rating.Grade, period),
            ConditionKind.Covenant => CovenantText.AsRaised(evidence.Covenant!, alert.Period, evidence.Value, evidence.State),
            ConditionKind.FundingGap or ConditionKind.BreachAhead => AheadText.Reading(evidence, alert.Period, evidence.Value),
            ConditionKind.CellShare => CellText.Reading(condition, alert.Period, evidence.Value),
            ConditionKind.Amount => T("{0} is {1} in {2}.", measure, Show.Money(evidence.Value, evidence.Currency!), period),
            ConditionKind.Flag => T("Its scores for {0} rest on flagged statements.", period),
            ConditionKind.Method or ConditionKind.Ratio => T("{0} is {1} in {2}.", measure, value, period),
            ConditionKind.Several => T("{0} of {1} methods put it at crisis in {2}.", evidence.Value, evidence.Methods.Count, period),
            ConditionKind.Fall => T("{0} fell from {1} to {2} by {3}.",
                measure, Show.Score(evidence.Methods[0].Score + evidence.Value), Show.Score(evidence.Methods[0].Score), period),
            ConditionKind.CohortShare => T("{0} of {1} enterprises ({2}) are at crisis in {3}.",
                evidence.AtCrisis, evidence.Peers, Show.Percent(evidence.Value), period),
            _ => T("The statement for {0} was due by {1}, and had not been filed.", period, Show.Day(evidence.Due)),
        };
    }

    /// <summary>How an alert got much worse.</summary>
    public static string Of(Worsening worsening, Evidence evidence)
    {
        var condition = evidence.Condition;
        if (condition.Kind == ConditionKind.Overdue)
            return T("Statements overdue: {0}, up from {1}.", worsening.To.Value, worsening.From.Value);

        var period = Show.Period(worsening.To.Period);
        if (worsening.DoubledLiabilities)
        {
            var before = Show.Money(worsening.From.Liabilities, evidence.Currency!);
            return T("Its liabilities rose from {0} to {1} in {2}.", before, Show.Money(worsening.To.Liabilities, evidence.Currency!), period);
        }

        var from = ValueOf(worsening.From, evidence);
        var to = ValueOf(worsening.To, evidence);
        return condition.Kind switch
        {
            ConditionKind.Several => T("Methods at crisis in {0}: {1}, up from {2}.", period, to, from),
            ConditionKind.Fall => T("The fall went from {0} to {1} in {2}.", from, to, period),
            _ => T("It went from {0} to {1} in {2}.", from, to, period),
        };
    }

    public static string Of(Cause cause) => cause switch
    {
        Cause.Statement => T("A new statement."),
        Cause.Restatement => T("A restated or withdrawn statement."),
        Cause.Peers => T("Peers' statements; its own figures did not change."),
        Cause.Policy => T("The policy, the rule or its scope; the figures did not change."),
        Cause.Acceptance => T("A flag was accepted, or its acceptance was taken back."),
        Cause.Rates => T("A change of the exchange rate."),
        Cause.Exposure => T("A change of its exposure."),
        Cause.Covenant => T("A new or changed covenant."),
        Cause.Scenario => T("A change of the scenario."),
        Cause.Waiver => T("A waiver was recorded or withdrawn."),
        Cause.Consolidation => T("A change of the group's members, ownership, eliminations or exchange rates."),
        _ => T("A deadline passed."),
    };

    public static string Of(Resolution end) => end.Ending switch
    {
        Ending.Filed => T("The statement has been filed."),
        Ending.Superseded => T("A later statement has been filed, but the overdue one never was."),
        Ending.RuleChanged => T("The rule was changed. That does not mean that it has recovered."),
        Ending.NotWatched => T("The rule no longer covers it. That does not mean that it has recovered."),
        Ending.Withdrawn => T("The statements that it rested on were withdrawn. That does not mean that it has recovered."),
        Ending.Waived => T("A waiver covers the breach."),
        Ending.Breached => T("It has not recovered: the covenant is now breached."),
        Ending.CovenantChanged => T("The covenant was changed or removed. That does not mean that it has recovered."),
        Ending.CovenantEnded => T("The covenant's last quarter has passed. That does not mean that it has recovered."),
        _ when end.Flags is not null => T("The condition no longer holds, but on flagged statements."),
        _ => $"{T("The condition no longer holds.")} {Of(end.Cause)}",
    };

    /// <param name="currency">The tenant's.</param>
    /// <param name="scenarioName">The name of the scenario that it runs on, if that is known.</param>
    public static string Of(Condition condition, Catalogue catalogue, string currency, string? scenarioName = null)
    {
        var method = catalogue.Method(condition.Method ?? "");
        var inPoints = condition.Method == Rating.MethodId && catalogue.HasRating();
        var fall = inPoints && condition.By is { } by ? PointsOf(by) : Show.Typed(condition.By);
        var sign = condition.Below is null ? '>' : '<';
        return condition switch
        {
            { Kind: ConditionKind.Method, Score: { } most } when inPoints => $"{method} ≤ {PointsOf(most)}",
            { Kind: ConditionKind.Method, Score: { } most } => $"{method} ≤ {Show.Brief(most)}",
            { Kind: ConditionKind.Method, Level: Level.Crisis } => T("{0}: crisis", method),
            { Kind: ConditionKind.Method } => T("{0}: {1} or worse", method,
                Sentences.Lower(condition.Grade is { } grade ? Names.Grade(grade) : Names.Level(condition.Level))),
            { Kind: ConditionKind.Ratio } => $"{Names.Of(condition.Ratio!)} {sign} {BoundOf(condition)}",
            { Kind: ConditionKind.Amount } =>
                $"{AmountName(condition)} {sign} {Show.ExactMoney(condition.Below ?? condition.Above!.Value, currency)}",
            { Kind: ConditionKind.Flag, Flag: { } kind } => T("An open flag: {0}", Sentences.Lower(FlagText.Name(kind))),
            { Kind: ConditionKind.Flag } => T("An open flag"),
            { Kind: ConditionKind.Several } => T("At least {0} of these at crisis: {1}",
                condition.AtLeast, string.Join("; ", condition.Methods!.Select(catalogue.Method))),
            { Kind: ConditionKind.Fall, Over: Interval.Quarter } => T("{0} falls by {1} in a quarter", method, fall),
            { Kind: ConditionKind.Fall } => T("{0} falls by {1} in a year", method, fall),
            { Kind: ConditionKind.CohortShare } => T("{0}: {1} of a cohort at crisis", method, Show.Percent(condition.Share)),
            { Kind: ConditionKind.Covenant, State: CovenantState.Near } => T("A covenant is met, but near its bound"),
            { Kind: ConditionKind.Covenant } => T("A covenant is breached, and not waived"),
            { Kind: ConditionKind.FundingGap or ConditionKind.BreachAhead } => AheadText.Of(condition, currency, scenarioName),
            { Kind: ConditionKind.CellShare } => CellText.Of(condition, method),
            _ => T("A statement is overdue by the filing calendar"),
        };
    }

    public static string Of(RuleSubjects subjects) => subjects switch
    {
        RuleSubjects.Enterprises => T("Enterprises"),
        RuleSubjects.Groups => T("Groups"),
        _ => T("Enterprises and groups"),
    };

    /// <param name="names">The names of enterprises, by code.</param>
    public static string Of(Scope scope, IReadOnlyDictionary<string, string?> names)
    {
        var sector = scope.Sector is null ? null : Industries.AsWritten(scope.Sector);
        var enterprises = (scope.Enterprises ?? []).Select(enterprise => names.GetValueOrDefault(enterprise) ?? enterprise);
        var parts = new[] { sector, scope.Group, scope.Tag }.OfType<string>().Concat(enterprises).ToList();
        return parts is [] ? T("All") : string.Join(", ", parts);
    }

    private static string BoundOf(Condition condition)
    {
        var bound = condition.Below ?? condition.Above;
        return RuleDraft.IsShownInPercent(condition.Kind, condition.Ratio) ? $"{Percents.Typed(bound)}%" : Show.Typed(bound);
    }

    private static string MeasureOf(Evidence evidence) => evidence.Condition.Method is { } method
        ? Names.OfMethod(method, evidence.Measure ?? method)
        : Names.Of(evidence.Condition.Ratio ?? evidence.Condition.Amount ?? "", evidence.Measure);

    private static string AmountName(Condition condition) => RatingText.Name(KeyAmounts.Find(condition.Amount)!.Value);

    private static string PointsOf(double score) => T("{0} points", Show.Brief(score * Rating.MostPoints));

    private static string ScoreOf(double? score, Evidence evidence) =>
        evidence.Rating is null ? Show.Score(score) : T("{0} points", RatingText.Points(score));

    private static string ValueOf(AlertReading reading, Evidence evidence) => evidence.Condition.Kind switch
    {
        ConditionKind.Several or ConditionKind.BreachAhead => Show.Number(reading.Value, 0),
        ConditionKind.CellShare => CellText.Value(evidence.Condition, reading.Value),
        ConditionKind.CohortShare => Show.Percent(reading.Value),
        ConditionKind.Ratio => Show.Indicator(Units.Of(evidence.Condition.Ratio!), reading.Value, reading.State),
        ConditionKind.Amount or ConditionKind.FundingGap => Show.Money(reading.Value, evidence.Currency!),
        ConditionKind.Covenant => CovenantText.Value(evidence.Covenant!.Terms, reading.Value, reading.State),
        _ when reading.Grade is null => ScoreOf(reading.Value, evidence),
        _ when evidence.Rating is not null => $"{ScoreOf(reading.Value, evidence)} ({reading.Grade})",
        _ => $"{Show.Score(reading.Value)} ({Sentences.Lower(Names.Grade(reading.Grade))})",
    };
}

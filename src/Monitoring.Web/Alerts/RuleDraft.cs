using Monitoring.Analysis;
using Monitoring.Analysis.Checks;
using Monitoring.Analysis.Covenants;
using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Ratings;
using Monitoring.Analysis.Reviews;
using Monitoring.Analysis.Rules;
using Monitoring.Analysis.Scenarios;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Alerting.Rules;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Scoring.Assessments;
using Monitoring.Web.Text;

namespace Monitoring.Web.Alerts;

/// <summary>A rule as its form holds it: every field as typed.</summary>
public sealed class RuleDraft
{
    public string Id { get; private init; } = $"rule-{Guid.NewGuid():N}"[..13];

    /// <summary>The version that the draft began from. Saving is refused if another has been saved since.</summary>
    public long? Version { get; private init; }

    public string? Name { get; set; }

    public string? Kind { get; set; } = nameof(ConditionKind.Method);

    public string? Method { get; set; } = Rating.MethodId;

    /// <summary>For a method: <c>level:…</c>, <c>grade:…</c> or <c>score</c>.</summary>
    public string? Test { get; set; } = "level:Crisis";

    public string? Ratio { get; set; } = "current_ratio";

    public string? Amount { get; set; } = KeyAmount.MoneyAtRisk.Id();

    /// <summary>The id of a kind of flag. Null for any.</summary>
    public string? Flag { get; set; }

    public string? Side { get; set; } = "below";

    /// <summary>The one number that each kind takes: a bound, a count, a fall or a percentage.</summary>
    public string? Number { get; set; }

    public List<string> Methods { get; private init; } = [];

    public string? Over { get; set; } = nameof(Interval.Year);

    public string? State { get; set; } = nameof(CovenantState.Breached);

    public string? Scenario { get; set; } = ReadyScenarios.BaselineId;

    public CellDraft Cell { get; private set; } = new();

    public string? Subjects { get; set; } = nameof(RuleSubjects.Enterprises);

    public string? Sector { get; set; }

    public string? Group { get; set; }

    public string? Tag { get; set; }

    public IReadOnlyList<string> Enterprises { get; set; } = [];

    public string? Severity { get; set; } = nameof(AlertSeverity.Warning);

    public string? Quarters { get; set; } = "1";

    public string? Margin { get; set; } = Percents.Typed(Gauge.UsualMargin);

    public bool Enabled { get; set; } = true;

    public ConditionKind ChosenKind => Enum.Parse<ConditionKind>(Kind!);

    public RuleScale Scale { get; private set; } = RuleScale.Points;

    /// <summary>The label of <see cref="Number"/>, and its field in the API. Null if the condition takes no number.</summary>
    public (string Label, string Field)? NumberField => ChosenKind switch
    {
        ConditionKind.Method when Test == "score" => (Scale == RuleScale.Points ? T("Points") : T("Score"), "condition.score"),
        ConditionKind.Ratio => (Scale == RuleScale.Percent ? T("Bound, %") : T("Bound"), $"condition.{Side}"),
        ConditionKind.Amount => (T("Bound"), $"condition.{Side}"),
        ConditionKind.Several => (T("At least"), "condition.at_least"),
        ConditionKind.Fall => (Scale == RuleScale.Points ? T("By, points") : T("By"), "condition.by"),
        ConditionKind.CohortShare => (T("Share, %"), "condition.share"),
        ConditionKind.FundingGap => (T("Above"), "condition.above"),
        ConditionKind.CellShare when Cell.Measure == CellDraft.OnRise => (T("Rise, % points"), "condition.by"),
        ConditionKind.CellShare => (T("Share, %"), "condition.share"),
        _ => null,
    };

    /// <summary>A funding gap's bound may be left empty, for any gap.</summary>
    public bool NeedsNumber => ChosenKind != ConditionKind.FundingGap;

    public string MarginLabel => Scale switch
    {
        RuleScale.Percent => T("Margin to resolve, % points"),
        RuleScale.Points => T("Margin to resolve, points"),
        RuleScale.Money => T("Margin to resolve, % of the bound"),
        _ => T("Margin to resolve"),
    };

    /// <summary>False if the tenant's own method has the rating's id. Its scores are not in points.</summary>
    private bool HasRating { get; init; } = true;

    private bool IsNumberInHundredths => Scale is RuleScale.Percent or RuleScale.Points;

    private bool IsMarginInHundredths => Scale != RuleScale.Plain;

    private RuleScale ChosenScale => ChosenKind switch
    {
        ConditionKind.Amount or ConditionKind.FundingGap => RuleScale.Money,
        ConditionKind.CellShare => RuleScale.Percent,
        ConditionKind.Method or ConditionKind.Fall when HasRating && Method == Rating.MethodId => RuleScale.Points,
        _ when IsShownInPercent(ChosenKind, Ratio) => RuleScale.Percent,
        _ => RuleScale.Plain,
    };

    /// <summary>Whether the other pages show in percent what such a condition measures.</summary>
    public static bool IsShownInPercent(ConditionKind kind, string? ratio) =>
        kind == ConditionKind.CohortShare || (kind == ConditionKind.Ratio && Units.Of(ratio ?? "") == Unit.Return);

    /// <summary>A new rule, on the method that pages lead with.</summary>
    public static RuleDraft New(Catalogue catalogue)
    {
        var draft = new RuleDraft { HasRating = catalogue.HasRating(), Method = catalogue.LeadMethod().Id };
        draft.Rescale();
        return draft;
    }

    public static RuleDraft Of(RuleView rule, bool hasRating = true)
    {
        var of = rule.Condition;
        var draft = new RuleDraft
        {
            HasRating = hasRating,
            Id = rule.Id,
            Version = rule.Version,
            Name = rule.Name,
            Kind = of.Kind.ToString(),
            Method = of.Method ?? Rating.MethodId,
            Test = of switch
            {
                { Score: not null } => "score",
                { Grade: not null } => $"grade:{of.Grade}",
                _ => $"level:{of.Level ?? Level.Crisis}",
            },
            Ratio = of.Ratio ?? "current_ratio",
            Amount = of.Amount ?? KeyAmount.MoneyAtRisk.Id(),
            Flag = of.Flag?.Id(),
            Side = of.Above is null ? "below" : "above",
            Methods = [.. of.Methods ?? []],
            Over = (of.Over ?? Interval.Year).ToString(),
            State = (of.State ?? CovenantState.Breached).ToString(),
            Scenario = of.ScenarioId(),
            Cell = CellDraft.Of(of),
            Subjects = rule.Subjects.ToString(),
            Sector = rule.Scope.Sector,
            Group = rule.Scope.Group,
            Tag = rule.Scope.Tag,
            Enterprises = rule.Scope.Enterprises ?? [],
            Severity = rule.Severity.ToString(),
            Quarters = $"{rule.Quarters}",
            Enabled = rule.Enabled,
        };
        draft.Scale = draft.ChosenScale;
        draft.Number = Typed(of.Score ?? of.Below ?? of.Above ?? of.AtLeast ?? of.By ?? of.Share, draft.IsNumberInHundredths);
        draft.Margin = Typed(rule.Margin, draft.IsMarginInHundredths);
        return draft;
    }

    /// <summary>Takes what a link from the review or from a scenario has put in the page's address.</summary>
    /// <param name="asked">Gives a parameter of the address, or null.</param>
    public RuleDraft Prefilled(Func<string, string?> asked)
    {
        if (asked("kind") == "cell_share")
        {
            var cell = Dimensions.All.Aggregate(ReviewCell.Total, (narrowed, dimension) => narrowed.With(dimension, asked(dimension.Id())));
            Kind = nameof(ConditionKind.CellShare);
            Method = asked("method") ?? Method;
            Cell = CellDraft.Of(new Condition(ConditionKind.CellShare) { Cell = cell.Tidied() });
        }
        else if (asked("kind") == "funding_gap")
        {
            Kind = nameof(ConditionKind.FundingGap);
            Scenario = asked("scenario") ?? Scenario;
            Sector = asked("sector");
            Group = asked("group");
            Enterprises = asked("enterprise") is { } code ? [code] : [];
            Subjects = Group is null ? nameof(RuleSubjects.Enterprises) : nameof(RuleSubjects.Both);
        }

        Rescale();
        return this;
    }

    /// <summary>Follows a new kind, method or ratio. In another scale the bound would mean something else, so it is cleared.</summary>
    public void Rescale()
    {
        if (Scale == ChosenScale)
            return;
        var margin = Read(Margin, IsMarginInHundredths);
        Scale = ChosenScale;
        Number = null;
        Margin = Typed(margin, IsMarginInHundredths);
    }

    public Answer<RuleBody> ToBody()
    {
        var number = Read(Number, IsNumberInHundredths);
        var isLeftEmpty = !NeedsNumber && string.IsNullOrWhiteSpace(Number);
        if (number is null && !isLeftEmpty && NumberField is { } needed)
            return Failure.Invalid([TypedAmounts.NotANumber(needed.Label, Number)]);
        if (Read(Margin, IsMarginInHundredths) is not { } margin)
            return Failure.Invalid([TypedAmounts.NotANumber(MarginLabel, Margin)]);

        // The form hides the scope of a rule on a cell, so what was typed there before must not count.
        var isOnCell = ChosenKind == ConditionKind.CellShare;
        var scope = isOnCell ? new Scope() : new Scope(Sector, Group, Tag, Enterprises is [] ? null : Enterprises);
        var quarters = int.TryParse(Quarters, out var count) ? count : 0;
        var severity = Enum.Parse<AlertSeverity>(Severity!);
        var subjects = isOnCell ? RuleSubjects.Enterprises : Enum.Parse<RuleSubjects>(Subjects!);
        return new RuleBody(Id, Name, ConditionWith(number), scope, severity, quarters, margin, Enabled, Version, subjects);
    }

    private static string Typed(double? value, bool inHundredths) => inHundredths ? Percents.Typed(value) : Show.Typed(value);

    private static double? Read(string? text, bool inHundredths) => (double?)(inHundredths ? Percents.Read(text) : Show.Read(text));

    private Condition Bounded(double? bound) => Side == "below" ? new(ChosenKind) { Below = bound } : new(ChosenKind) { Above = bound };

    private Condition ConditionWith(double? number) => (ChosenKind, Test!.Split(':', 2)) switch
    {
        (ConditionKind.Method, ["level", var level]) => new(ChosenKind) { Method = Method, Level = Enum.Parse<Level>(level) },
        (ConditionKind.Method, ["grade", var grade]) => new(ChosenKind) { Method = Method, Grade = grade },
        (ConditionKind.Method, _) => new(ChosenKind) { Method = Method, Score = number },
        (ConditionKind.Ratio, _) => Bounded(number) with { Ratio = Ratio },
        (ConditionKind.Amount, _) => Bounded(number) with { Amount = Amount },
        (ConditionKind.Flag, _) => new(ChosenKind) { Flag = FlagKinds.Find(Flag) },
        (ConditionKind.Several, _) => new(ChosenKind) { Methods = [.. Methods], AtLeast = (int)Math.Ceiling(number!.Value) },
        (ConditionKind.Fall, _) => new(ChosenKind) { Method = Method, By = number, Over = Enum.Parse<Interval>(Over!) },
        (ConditionKind.CohortShare, _) => new(ChosenKind) { Method = Method, Share = number },
        (ConditionKind.Covenant, _) => new(ChosenKind) { State = Enum.Parse<CovenantState>(State!) },
        (ConditionKind.FundingGap, _) => new(ChosenKind) { Scenario = Scenario, Above = number },
        (ConditionKind.BreachAhead, _) => new(ChosenKind) { Scenario = Scenario },
        (ConditionKind.CellShare, _) => Cell.ToCondition(Method, number),
        _ => new(ChosenKind),
    };
}

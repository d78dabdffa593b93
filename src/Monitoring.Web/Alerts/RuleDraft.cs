using Monitoring.Analysis;
using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Rules;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Alerting.Rules;
using Monitoring.Platform.Core.Api;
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

    public string? Method { get; set; } = "bankruptcy_warning";

    /// <summary>For a method: <c>level:…</c>, <c>grade:…</c> or <c>score</c>.</summary>
    public string? Test { get; set; } = "level:Crisis";

    public string? Ratio { get; set; } = "current_ratio";

    public string? Side { get; set; } = "below";

    /// <summary>The one number that each kind takes: a bound, a count, a fall or a percentage.</summary>
    public string? Number { get; set; }

    public List<string> Methods { get; private init; } = [];

    public string? Over { get; set; } = nameof(Interval.Year);

    public string? Sector { get; set; }

    public string? Group { get; set; }

    public string? Tag { get; set; }

    public IReadOnlyList<string> Enterprises { get; set; } = [];

    public string? Severity { get; set; } = nameof(AlertSeverity.Warning);

    public string? Quarters { get; set; } = "1";

    public string? Margin { get; set; } = Show.Typed(0.02m);

    public bool Enabled { get; set; } = true;

    public ConditionKind ChosenKind => Enum.Parse<ConditionKind>(Kind!);

    /// <summary>Whether <see cref="Number"/> and <see cref="Margin"/> are typed in percent.</summary>
    public bool InPercent { get; private set; }

    /// <summary>The label of <see cref="Number"/>, and its field in the API. Null if the condition takes no number.</summary>
    public (string Label, string Field)? NumberField => ChosenKind switch
    {
        ConditionKind.Method when Test == "score" => (T("Score"), "condition.score"),
        ConditionKind.Ratio => (InPercent ? T("Bound, %") : T("Bound"), $"condition.{Side}"),
        ConditionKind.Several => (T("At least"), "condition.at_least"),
        ConditionKind.Fall => (T("By"), "condition.by"),
        ConditionKind.CohortShare => (T("Share, %"), "condition.share"),
        _ => null,
    };

    public string MarginLabel => InPercent ? T("Margin to resolve, % points") : T("Margin to resolve");

    /// <summary>Whether the other pages show in percent what such a condition measures.</summary>
    public static bool IsShownInPercent(ConditionKind kind, string? ratio) =>
        kind == ConditionKind.CohortShare || (kind == ConditionKind.Ratio && Units.Of(ratio ?? "") == Unit.Return);

    public static RuleDraft Of(RuleView rule)
    {
        var of = rule.Condition;
        var inPercent = IsShownInPercent(of.Kind, of.Ratio);
        return new()
        {
            Id = rule.Id,
            Version = rule.Version,
            Name = rule.Name,
            Kind = of.Kind.ToString(),
            Method = of.Method ?? "bankruptcy_warning",
            Test = of switch
            {
                { Score: not null } => "score",
                { Grade: not null } => $"grade:{of.Grade}",
                _ => $"level:{of.Level ?? Level.Crisis}",
            },
            Ratio = of.Ratio ?? "current_ratio",
            Side = of.Above is null ? "below" : "above",
            InPercent = inPercent,
            Number = Typed(of.Score ?? of.Below ?? of.Above ?? of.AtLeast ?? of.By ?? of.Share, inPercent),
            Methods = [.. of.Methods ?? []],
            Over = (of.Over ?? Interval.Year).ToString(),
            Sector = rule.Scope.Sector,
            Group = rule.Scope.Group,
            Tag = rule.Scope.Tag,
            Enterprises = rule.Scope.Enterprises ?? [],
            Severity = rule.Severity.ToString(),
            Quarters = $"{rule.Quarters}",
            Margin = Typed(rule.Margin, inPercent),
            Enabled = rule.Enabled,
        };
    }

    /// <summary>Follows a new kind or ratio. In another scale, the bound would mean something else, so it must be typed again.</summary>
    public void Rescale()
    {
        var inPercent = IsShownInPercent(ChosenKind, Ratio);
        if (inPercent == InPercent)
            return;
        Number = null;
        Margin = Typed(Read(Margin), inPercent);
        InPercent = inPercent;
    }

    public Answer<RuleBody> ToBody()
    {
        var number = Read(Number);
        if (number is null && NumberField is { } needed)
            return Failure.Invalid([TypedAmounts.NotANumber(needed.Label, Number)]);
        if (Read(Margin) is not { } margin)
            return Failure.Invalid([TypedAmounts.NotANumber(MarginLabel, Margin)]);

        var scope = new Scope(Sector, Group, Tag, Enterprises is [] ? null : Enterprises);
        var quarters = int.TryParse(Quarters, out var count) ? count : 0;
        var severity = Enum.Parse<AlertSeverity>(Severity!);
        return new RuleBody(Id, Name, ConditionWith(number), scope, severity, quarters, margin, Enabled, Version);
    }

    private static string Typed(double? value, bool inPercent) => inPercent ? Percents.Typed(value) : Show.Typed(value);

    private double? Read(string? text) => (double?)(InPercent ? Percents.Read(text) : Show.Read(text));

    private Condition ConditionWith(double? number) => (ChosenKind, Test!.Split(':', 2)) switch
    {
        (ConditionKind.Method, ["level", var level]) => new(ChosenKind) { Method = Method, Level = Enum.Parse<Level>(level) },
        (ConditionKind.Method, ["grade", var grade]) => new(ChosenKind) { Method = Method, Grade = grade },
        (ConditionKind.Method, _) => new(ChosenKind) { Method = Method, Score = number },
        (ConditionKind.Ratio, _) =>
            new(ChosenKind) { Ratio = Ratio, Below = Side == "below" ? number : null, Above = Side == "below" ? null : number },
        (ConditionKind.Several, _) => new(ChosenKind) { Methods = [.. Methods], AtLeast = (int)Math.Ceiling(number!.Value) },
        (ConditionKind.Fall, _) => new(ChosenKind) { Method = Method, By = number, Over = Enum.Parse<Interval>(Over!) },
        (ConditionKind.CohortShare, _) => new(ChosenKind) { Method = Method, Share = number },
        _ => new(ChosenKind),
    };
}

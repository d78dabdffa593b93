using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Rules;
using Monitoring.Platform.Alerting.Rules;
using Monitoring.Platform.Core.Api;
using Monitoring.Web.Text;

namespace Monitoring.Web.Alerts;

/// <summary>A rule as its form holds it: every field as typed.</summary>
internal sealed class RuleDraft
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

    public string? Enterprises { get; set; }

    public string? Severity { get; set; } = nameof(AlertSeverity.Warning);

    public string? Quarters { get; set; } = "1";

    public string? Margin { get; set; } = Show.Typed(0.02m);

    public bool Enabled { get; set; } = true;

    public ConditionKind ChosenKind => Enum.Parse<ConditionKind>(Kind!);

    public static RuleDraft Of(RuleView rule)
    {
        var of = rule.Condition;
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
            Number = Show.Typed(of.Score ?? of.Below ?? of.Above ?? of.AtLeast ?? of.By ?? (of.Share * 100)),
            Methods = [.. of.Methods ?? []],
            Over = (of.Over ?? Interval.Year).ToString(),
            Sector = rule.Scope.Sector,
            Group = rule.Scope.Group,
            Tag = rule.Scope.Tag,
            Enterprises = string.Join(", ", rule.Scope.Enterprises ?? []),
            Severity = rule.Severity.ToString(),
            Quarters = $"{rule.Quarters}",
            Margin = Show.Typed(rule.Margin),
            Enabled = rule.Enabled,
        };
    }

    public Answer<RuleBody> ToBody()
    {
        var number = (double?)Show.Read(Number);
        if (number is null && ChosenKind != ConditionKind.Overdue && (ChosenKind != ConditionKind.Method || Test == "score"))
            return Failure.Invalid([TypedAmounts.NotANumber(T("Condition"), Number)]);
        if (Show.Read(Margin) is not { } margin)
            return Failure.Invalid([TypedAmounts.NotANumber(T("Margin to resolve"), Margin)]);

        var scope = new Scope(Sector, Group, Tag, Show.List(Enterprises) is [_, ..] codes ? codes : null);
        var quarters = int.TryParse(Quarters, out var count) ? count : 0;
        var severity = Enum.Parse<AlertSeverity>(Severity!);
        return new RuleBody(Id, Name, ConditionWith(number), scope, severity, quarters, (double)margin, Enabled, Version);
    }

    private Condition ConditionWith(double? number) => (ChosenKind, Test!.Split(':', 2)) switch
    {
        (ConditionKind.Method, ["level", var level]) => new(ChosenKind) { Method = Method, Level = Enum.Parse<Level>(level) },
        (ConditionKind.Method, ["grade", var grade]) => new(ChosenKind) { Method = Method, Grade = grade },
        (ConditionKind.Method, _) => new(ChosenKind) { Method = Method, Score = number },
        (ConditionKind.Ratio, _) =>
            new(ChosenKind) { Ratio = Ratio, Below = Side == "below" ? number : null, Above = Side == "below" ? null : number },
        (ConditionKind.Several, _) => new(ChosenKind) { Methods = [.. Methods], AtLeast = (int)Math.Ceiling(number!.Value) },
        (ConditionKind.Fall, _) => new(ChosenKind) { Method = Method, By = number, Over = Enum.Parse<Interval>(Over!) },
        (ConditionKind.CohortShare, _) => new(ChosenKind) { Method = Method, Share = number / 100 },
        _ => new(ChosenKind),
    };
}

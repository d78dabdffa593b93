using System.Text.Json.Serialization;
using Marten;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Rules;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Scoring.ReadModels;

namespace Monitoring.Platform.Alerting.Rules;

/// <param name="Idle">Why it is raising nothing; null if it is at work.</param>
public sealed record RuleView(
    string Id, string Name, Condition Condition, Scope Scope, AlertSeverity Severity, int Quarters, double Margin, bool Enabled,
    string? Idle)
{
    /// <summary>Whether it watches enterprises, groups or both.</summary>
    public RuleSubjects Subjects { get; init; }

    /// <summary>Grows whenever the rule is saved. Send it with a change, so as not to overwrite someone else's.</summary>
    public long Version { get; init; }

    /// <summary>True for a default rule that came with an upgrade. It is off until someone turns it on.</summary>
    public bool Offered { get; init; }

    /// <summary><see cref="Idle"/> as a code and arguments, for pages.</summary>
    [JsonIgnore]
    public UserMessage? IdleMessage { get; init; }

    internal static async Task<RuleView> OfAsync(
        IQuerySession session, Rule rule, AlertSettings alertSettings, Engine engine, CancellationToken cancellation)
    {
        var idle = alertSettings.WhyIdle(rule, engine);
        if (idle is null && await IsTooNarrowAsync(session, rule.Scope, cancellation))
            idle = UserMessage.Of("rule-scope-empty", "Its scope covers no watched enterprise.");

        return new(rule.Id, rule.Name, rule.Condition, rule.Scope, rule.Severity, rule.Quarters, rule.Margin, rule.Enabled, idle?.Text)
        {
            Version = alertSettings.RuleEdits.GetValueOrDefault(rule.Id)?.Version ?? 0,
            Subjects = rule.Subjects,
            Offered = alertSettings.IsOffered(rule),
            IdleMessage = idle,
        };
    }

    /// <summary>A scope with no limits is never too narrow, even while the tenant has no enterprises.</summary>
    private static async Task<bool> IsTooNarrowAsync(IQuerySession session, Scope scope, CancellationToken cancellation)
    {
        if (scope == new Scope())
            return false;

        var filter = new EnterpriseFilter(scope.Enterprises?.ToArray(), Group: scope.Group, Tag: scope.Tag);
        return !await EnterpriseProbe.AnyAsync(session, filter, scope.Covers, cancellation);
    }
}

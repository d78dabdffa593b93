using Marten;
using Monitoring.Analysis.Rules;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Scoring.ReadModels;

namespace Monitoring.Platform.Alerting.Rules;

/// <param name="Idle">Why it is raising nothing; null if it is at work.</param>
public sealed record RuleView(
    string Id, string Name, Condition Condition, Scope Scope, AlertSeverity Severity, int Quarters, double Margin, bool Enabled,
    string? Idle)
{
    internal static async Task<RuleView> OfAsync(
        IQuerySession session, Rule rule, AlertSettings alertSettings, Engine engine, CancellationToken cancellation)
    {
        var idle = alertSettings.WhyIdle(rule, engine);
        if (idle is null && rule.Scope != new Scope())
        {
            var filter = new EnterpriseFilter(rule.Scope.Enterprises?.ToArray(), Group: rule.Scope.Group, Tag: rule.Scope.Tag);
            if (!(await EnterpriseRows.FindAsync(session, filter, cancellation)).Exists(rule.Scope.Covers))
                idle = "Its scope covers no watched enterprise.";
        }

        return new(rule.Id, rule.Name, rule.Condition, rule.Scope, rule.Severity, rule.Quarters, rule.Margin, rule.Enabled, idle);
    }
}

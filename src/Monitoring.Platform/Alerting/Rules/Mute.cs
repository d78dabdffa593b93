using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Alerting.Rules;

/// <summary>Stops notifications, not alerts. Each of rule, enterprise and cohort that is set must match.</summary>
public sealed record Mute(
    Guid Id, string? Rule, string? Enterprise, string? Cohort, string Reason, DateTimeOffset From, DateTimeOffset Until, Author By)
{
    internal bool IsInForce(DateTimeOffset now) => now < Until;

    internal bool Covers(Alert alert, DateTimeOffset now) =>
        IsInForce(now)
        && (Rule is null || Rule == alert.Rule)
        && (Enterprise is null || Enterprise == alert.Enterprise)
        && (Cohort is null || Cohort == alert.Cohort);
}

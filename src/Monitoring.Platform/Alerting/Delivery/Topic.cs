namespace Monitoring.Platform.Alerting.Delivery;

/// <summary>One thing that a message tells of. A digest has many. A test, and a message about cases, have none.</summary>
/// <param name="Enterprise">Null if the alert is about a cohort.</param>
/// <param name="IsEnd">Whether it says that the alert is resolved. Otherwise it says that the alert is open.</param>
internal sealed record Topic(Guid Alert, string? Enterprise, bool IsEnd);

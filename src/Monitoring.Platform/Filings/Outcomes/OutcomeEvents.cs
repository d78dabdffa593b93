using Monitoring.Platform.Filings.Enterprises;

namespace Monitoring.Platform.Filings.Outcomes;

/// <summary>The enterprise failed on that day. A later one corrects it.</summary>
public sealed record FailureRecorded(DateOnly FailedOn, string? Comment) : EnterpriseEvent;

/// <summary>It did not fail after all.</summary>
public sealed record FailureRetracted : EnterpriseEvent;

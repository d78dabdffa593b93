using Monitoring.Analysis;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Filings.Rounds;

/// <summary>An event of the stream that holds a tenant's filing settings and its locked quarters.</summary>
public abstract record RoundEvent : Recorded;

/// <summary>All the settings, as they now stand.</summary>
public sealed record FilingSettingsChanged(FilingSettings Settings) : RoundEvent;

public sealed record PeriodLocked(Quarter Period, string? Comment) : RoundEvent;

public sealed record PeriodUnlocked(Quarter Period, string Reason) : RoundEvent;

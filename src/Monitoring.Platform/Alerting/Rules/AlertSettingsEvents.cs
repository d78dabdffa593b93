using Monitoring.Analysis.Rules;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Alerting.Rules;

/// <summary>An event of the tenant's stream of rules, calendar and mutes. Scores depend on none of them.</summary>
public abstract record AlertSettingsEvent : Recorded;

/// <summary>The whole rule, new or changed.</summary>
public sealed record RuleSaved(Rule Rule) : AlertSettingsEvent;

public sealed record RuleDeleted(string Rule) : AlertSettingsEvent;

/// <param name="Calendar">Null if it was removed.</param>
public sealed record CalendarSet(FilingCalendar? Calendar) : AlertSettingsEvent;

/// <summary>The whole mute, new or ended early.</summary>
public sealed record MuteSet(Mute Mute) : AlertSettingsEvent;

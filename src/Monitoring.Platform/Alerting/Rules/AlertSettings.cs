using System.Collections.Immutable;
using Marten;
using Monitoring.Analysis.Rules;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Alerting.Alerts;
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

/// <param name="Saved">The version of the watch at which the rule last changed in any way.</param>
/// <param name="Redefined">That at which its condition last did.</param>
internal sealed record VersionedRule(Rule Rule, long Saved, long Redefined);

/// <summary>What a tenant watches for.</summary>
internal sealed record AlertSettings
{
    private const string Stream = "watch";

    public ImmutableList<VersionedRule> Rules { get; private init; } = [.. Rule.Defaults.Select(rule => new VersionedRule(rule, 0, 0))];

    public FilingCalendar? Calendar { get; private init; }

    /// <summary>Ended ones too, oldest first.</summary>
    public ImmutableList<Mute> Mutes { get; private init; } = [];

    /// <summary>The number of its events.</summary>
    public long Version { get; private init; }

    public static async Task<AlertSettings> LoadAsync(IQuerySession session, CancellationToken cancellation) =>
        (await session.Events.FetchStreamAsync(Stream, token: cancellation))
            .Aggregate(new AlertSettings(), (alertSettings, recorded) => alertSettings.After(recorded.Data));

    public static async Task<AlertSettings> LoadAsync(IDocumentStore store, string tenant, CancellationToken cancellation)
    {
        await using var session = store.QuerySession(tenant);
        return await LoadAsync(session, cancellation);
    }

    public Rule? Find(string id) => Rules.Find(versioned => versioned.Rule.Id == id)?.Rule;

    /// <summary>Why the rule is raising nothing; null if it is at work.</summary>
    public string? WhyIdle(Rule rule, Engine engine) =>
        !rule.Enabled ? "It is turned off."
        : rule.Condition.Kind == ConditionKind.Overdue && Calendar is null ? "No filing calendar is set."
        : rule.Condition.Fault(engine) is { } fault ? $"The policy has changed under it: {fault.Message}"
        : null;

    /// <summary>The caller holds the tenant's <see cref="AlertLock"/>.</summary>
    public async Task<AlertSettings> RecordAsync(IDocumentSession session, AlertSettingsEvent change, CancellationToken cancellation)
    {
        session.Events.Append(Stream, change);
        await session.SaveChangesAsync(cancellation);
        return After(change);
    }

    private AlertSettings After(object change) => Changed(change) with { Version = Version + 1 };

    private AlertSettings Changed(object change) => change switch
    {
        RuleSaved saved => this with { Rules = With(saved.Rule) },
        RuleDeleted deleted => this with { Rules = Rules.RemoveAll(versioned => versioned.Rule.Id == deleted.Rule) },
        CalendarSet set => this with
        {
            Calendar = set.Calendar,
            Rules = Rules.ConvertAll(versioned => versioned.Rule.Condition.Kind == ConditionKind.Overdue ? versioned with { Saved = Version + 1 } : versioned),
        },
        MuteSet set => this with { Mutes = Mutes.RemoveAll(mute => mute.Id == set.Mute.Id).Add(set.Mute) },
        _ => this,
    };

    private ImmutableList<VersionedRule> With(Rule rule) => Rules.Find(versioned => versioned.Rule.Id == rule.Id) is { } old
        ? Rules.Replace(old, new(rule, Version + 1, rule.Condition.SaysTheSameAs(old.Rule.Condition) ? old.Redefined : Version + 1))
        : Rules.Add(new(rule, Version + 1, Version + 1));
}

using System.Collections.Immutable;
using Marten;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Rules;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Alerting.Rules;

/// <param name="Version">The version of the settings at which the rule last changed in any way.</param>
/// <param name="ConditionVersion">The version of the settings at which its condition last changed.</param>
internal sealed record VersionedRule(Rule Rule, long Version, long ConditionVersion);

/// <summary>A tenant's rules, filing calendar and mutes.</summary>
internal sealed record AlertSettings
{
    public const string StreamKey = "watch";

    /// <summary>The settings of a new tenant that has changed nothing.</summary>
    public static AlertSettings Initial => new();

    public static UserMessage NoCalendar { get; } = UserMessage.Of("no-filing-calendar", "No filing calendar is set.");

    public static UserMessage RatingReplaced { get; } = UserMessage.Of(
        "rule-rating-replaced",
        "It is about the built-in rating, but a method of your own has the id 'rating'. Give that method another id to use this rule.");

    /// <summary>Marten needs an aggregate to have an id, which is the key of its stream.</summary>
    public string Id { get; init; } = StreamKey;

    public ImmutableList<VersionedRule> Rules { get; private init; } =
        [.. DefaultRules.All.Select(rule => new VersionedRule(rule, 0, 0))];

    public FilingCalendar? Calendar { get; private init; }

    /// <summary>By the rule's id, including rules that are deleted. A default rule has none until it is changed.</summary>
    public ImmutableDictionary<string, LastEdit> RuleEdits { get; private init; } = [];

    public LastEdit? CalendarEdit { get; private init; }

    /// <summary>0 while there is no calendar.</summary>
    public long CalendarVersion => Calendar is null ? 0 : CalendarEdit!.Version;

    /// <summary>Oldest first, including those that have ended.</summary>
    public ImmutableList<Mute> Mutes { get; private init; } = [];

    /// <summary>The number of its events.</summary>
    public long Version { get; private init; }

    /// <summary>Whether any rule that is turned on looks a year ahead.</summary>
    public bool LooksAhead => Rules.Exists(versioned => versioned.Rule is { Enabled: true, LooksAhead: true });

    public static async Task<AlertSettings> LoadAsync(IQuerySession session, CancellationToken cancellation)
    {
        var folded = await session.Events.AggregateStreamAsync<AlertSettings>(StreamKey, token: cancellation) ?? Initial;
        var first = await session.Events.FetchStreamAsync(TenantEvent.Stream, version: 1, token: cancellation);
        return folded.ForEdition(first is [{ Data: TenantCreated created }] ? created.Edition : 0);
    }

    public static async Task<AlertSettings> LoadAsync(IDocumentStore store, string tenant, CancellationToken cancellation)
    {
        await using var session = store.QuerySession(tenant);
        return await LoadAsync(session, cancellation);
    }

    public Rule? Find(string id) => Rules.Find(versioned => versioned.Rule.Id == id)?.Rule;

    /// <summary>Whether it is a default rule that came after the tenant was made, and that nobody has turned on or changed.</summary>
    public bool IsOffered(Rule rule) => !rule.Enabled && !RuleEdits.ContainsKey(rule.Id);

    /// <summary>
    /// A program that was written for the first release may create a rule with an id that has since become a default rule's. Its rule
    /// replaces the default one, unless someone has saved that.
    /// </summary>
    public bool IsFreeId(string id) =>
        Find(id) is null || (!RuleEdits.ContainsKey(id) && DefaultRules.AddedAfter(0).Any(rule => rule.Id == id));

    /// <summary>Whether a rule or the calendar has been saved or deleted since that version.</summary>
    public bool RulesChangedSince(long version) => CalendarEdit?.Version > version || RuleEdits.Values.Any(edit => edit.Version > version);

    /// <summary>The rules that are not idle.</summary>
    public List<VersionedRule> ActiveRules(Engine engine) => [.. Rules.Where(versioned => WhyIdle(versioned.Rule, engine) is null)];

    /// <summary>Why the rule cannot raise anything. Null if it can.</summary>
    public UserMessage? WhyIdle(Rule rule, Engine engine)
    {
        if (rule.HasLostTheRating(engine))
            return RatingReplaced;
        if (!rule.Enabled)
            return UserMessage.Of("rule-turned-off", "It is turned off.");
        if (rule.Condition.Kind == ConditionKind.Overdue && Calendar is null)
            return NoCalendar;
        if (rule.Condition.Fault(engine) is { } fault)
            return UserMessage.Of("rule-broken-by-policy", $"The policy has changed under it: {fault.UserMessage}");
        return null;
    }

    /// <summary>Commits the event, and gives the new settings. The caller holds the tenant's <see cref="AlertLock"/>.</summary>
    public async Task<AlertSettings> RecordAsync(IDocumentSession session, AlertSettingsEvent change, CancellationToken cancellation)
    {
        session.Events.Append(StreamKey, change);
        await session.SaveChangesAsync(cancellation);
        return After(change);
    }

    public AlertSettings After(object change)
    {
        var version = Version + 1;
        var next = change switch
        {
            RuleSaved saved => WithRule(saved.Rule, version).WithRuleEdit(saved.Rule.Id, new(version, saved.By)),
            RuleDeleted deleted => WithoutRule(deleted.Rule).WithRuleEdit(deleted.Rule, new(version, deleted.By)),
            CalendarSet set => WithCalendar(set.Calendar, version) with { CalendarEdit = new(version, set.By) },
            MuteSet set => this with { Mutes = Mutes.RemoveAll(mute => mute.Id == set.Mute.Id).Add(set.Mute) },
            _ => this,
        };
        return next with { Version = version };
    }

    /// <summary>Turns off the default rules that came after the tenant, so that an upgrade raises no alerts, and lists them last.</summary>
    private AlertSettings ForEdition(int edition)
    {
        var offered = DefaultRules.AddedAfter(edition)
            .Where(rule => !RuleEdits.ContainsKey(rule.Id))
            .Select(rule => new VersionedRule(rule with { Enabled = false }, 0, 0))
            .ToList();
        var others = Rules.RemoveAll(versioned => offered.Exists(offer => offer.Rule.Id == versioned.Rule.Id));
        return this with { Rules = others.AddRange(offered) };
    }

    private AlertSettings WithRule(Rule rule, long version)
    {
        if (Rules.Find(versioned => versioned.Rule.Id == rule.Id) is not { } old)
            return this with { Rules = Rules.Add(new(rule, version, version)) };

        var conditionVersion = rule.Condition.SaysTheSameAs(old.Rule.Condition) ? old.ConditionVersion : version;
        return this with { Rules = Rules.Replace(old, new(rule, version, conditionVersion)) };
    }

    private AlertSettings WithoutRule(string id) => this with { Rules = Rules.RemoveAll(versioned => versioned.Rule.Id == id) };

    private AlertSettings WithRuleEdit(string id, LastEdit edit) => this with { RuleEdits = RuleEdits.SetItem(id, edit) };

    /// <summary>A new calendar counts as a change to every rule about overdue statements.</summary>
    private AlertSettings WithCalendar(FilingCalendar? calendar, long version)
    {
        var rules = Rules.ConvertAll(
            versioned => versioned.Rule.Condition.Kind == ConditionKind.Overdue ? versioned with { Version = version } : versioned);
        return this with { Calendar = calendar, Rules = rules };
    }
}

using System.Collections.Immutable;
using Monitoring.Analysis.Statements;

namespace Monitoring.Analysis.Checks;

/// <summary>What an enterprise's flags rest on besides its statements in force: how those were revised, and what people accepted.</summary>
public sealed record FlagHistory
{
    public static FlagHistory None { get; } = new();

    public ImmutableDictionary<Quarter, Revision> Revisions { get; private init; } = ImmutableDictionary<Quarter, Revision>.Empty;

    public ImmutableHashSet<FlagKey> Accepted { get; private init; } = [];

    internal bool IsEmpty => Revisions.IsEmpty && Accepted.IsEmpty;

    /// <summary>After a period's statement is filed, restated or withdrawn.</summary>
    /// <param name="before">The ledger as it was.</param>
    /// <param name="filed">Null for a withdrawal.</param>
    /// <param name="version">The number of the event.</param>
    public FlagHistory AfterChange(Ledger before, Quarter period, Statement? filed, long version)
    {
        var replaced = before[period];
        if (replaced is null && !Revisions.ContainsKey(period))
            return this;
        if (replaced is not null && filed?.OnlyAddsNewItemsTo(replaced) == true)
            return this;

        var revision = (Unaccepted(before, period) ?? new Revision(period, version)) with { Version = version };
        if (replaced is not null)
        {
            var earlier = new EarlierVersion(replaced, version, WasLatest: before.Latest!.Period == period, WasWithdrawn: filed is null);
            revision = revision with { Earlier = revision.Earlier.Add(earlier) };
        }

        // A statement that is filed after an accepted withdrawal is still compared with the one that was withdrawn.
        if (revision.Earlier.IsEmpty)
            revision = revision with { Earlier = [.. Revisions[period].Earlier.TakeLast(1)] };
        return With(revision);
    }

    /// <summary>
    /// After figures are taken back as a mistake. All that came after the restored version is forgotten, so that nothing looks better
    /// for its going.
    /// </summary>
    /// <param name="restored">Null if the period has no statement again.</param>
    public FlagHistory AfterUndoing(Ledger before, Quarter period, Statement? restored)
    {
        if (restored is not null && before[period]?.OnlyAddsNewItemsTo(restored) == true)
            return this;

        var revision = Unaccepted(before, period);
        var kept = revision?.EarlierThan(restored) ?? [];
        if (kept.IsEmpty)
            return this with { Revisions = Revisions.Remove(period) };

        var endedAlerts = revision!.EndedAlerts.RemoveAll(ended => !kept.Exists(earlier => earlier.Statement == ended.StoodOn));
        return With(revision with { Earlier = kept, EndedAlerts = endedAlerts });
    }

    /// <summary>After the period's revision has ended an alert.</summary>
    /// <param name="rule">The name of its rule. Null if those who see the enterprise may not learn it.</param>
    /// <param name="openAt">The number of the last event at which the alert was known to hold.</param>
    public FlagHistory AfterAlertEnded(Quarter period, string? rule, long openAt)
    {
        if (Revisions.GetValueOrDefault(period) is not { } revision)
            return this;

        var stoodOn = revision.Earlier.Find(earlier => earlier.ReplacedAt > openAt) ?? revision.Earlier[^1];
        return With(revision with { EndedAlerts = revision.EndedAlerts.Add(new(rule, stoodOn.Statement)) });
    }

    public FlagHistory Accepting(FlagKey flag) => this with { Accepted = Accepted.Add(flag) };

    public FlagHistory Reopening(FlagKey flag) => this with { Accepted = Accepted.Remove(flag) };

    private Revision? Unaccepted(Ledger ledger, Quarter period) =>
        Revisions.GetValueOrDefault(period) is { } revision && !Accepted.Contains(revision.KeyIn(ledger)) ? revision : null;

    private FlagHistory With(Revision revision) => this with { Revisions = Revisions.SetItem(revision.Period, revision) };
}

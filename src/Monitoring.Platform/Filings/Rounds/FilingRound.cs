using System.Collections.Immutable;
using JasperFx.Events;
using Marten;
using Monitoring.Analysis;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Enterprises;

namespace Monitoring.Platform.Filings.Rounds;

/// <summary>
/// A tenant's filing settings and locked quarters. They change only while every enterprise of the tenant is locked, so what an
/// <see cref="EnterpriseWriter"/> reads of them stays true until it commits.
/// </summary>
internal sealed record FilingRound
{
    public const string StreamKey = "round";

    public static FilingRound Initial { get; } = new();

    public FilingSettings Settings { get; private init; } = new();

    public ImmutableHashSet<Quarter> LockedPeriods { get; private init; } = [];

    /// <summary>False if approval has never been on, so that no proposal needs to be looked for.</summary>
    public bool MayHaveProposals { get; private init; }

    /// <summary>Whether anyone may be e-mailed without somebody asking for it.</summary>
    public bool SendsMail => Settings.Reminders || (MayHaveProposals && Settings.ApprovalMail);

    /// <summary>The number of its events.</summary>
    public long Version { get; private init; }

    public static Task<FilingRound> LoadAsync(IQuerySession session, CancellationToken cancellation) =>
        LoadAsync(session, asOf: null, cancellation);

    public static async Task<FilingRound> LoadAsync(IQuerySession session, AsOf? asOf, CancellationToken cancellation)
    {
        var events = await EventsAsync(session, asOf, cancellation);
        return events.Aggregate(Initial, (round, recorded) => round.After(recorded.Data));
    }

    public static async Task<IEnumerable<IEvent>> EventsAsync(IQuerySession session, AsOf? asOf, CancellationToken cancellation)
    {
        var events = await session.Events.FetchStreamAsync(StreamKey, token: cancellation);
        return asOf?.Known(events) ?? events;
    }

    /// <summary>
    /// For a writer of anything else that belongs to a quarter. No quarter can be locked from here until the session's open transaction
    /// ends. A writer that also locks enterprises must lock those first.
    /// </summary>
    /// <returns>The refusal if the quarter is locked, and otherwise null.</returns>
    public static async Task<Failure?> CheckUnlockedAsync(IDocumentSession session, Quarter period, CancellationToken cancellation)
    {
        await session.RunAsync("select pg_advisory_xact_lock_shared(hashtextextended($1, 0))", [LockName(session)], cancellation);
        var round = await LoadAsync(session, cancellation);
        return round.CheckUnlocked(period);
    }

    /// <summary>Waits for all who have read the round in order to write, and keeps them out until the session's transaction ends.</summary>
    public static async Task<FilingRound> LoadForChangeAsync(IDocumentSession session, CancellationToken cancellation)
    {
        await session.BeginWriteAsync(cancellation);
        await EnterpriseWriter.LockAllAsync(session, cancellation);
        await session.RunAsync("select pg_advisory_xact_lock(hashtextextended($1, 0))", [LockName(session)], cancellation);
        return await LoadAsync(session, cancellation);
    }

    public static Finding LockRefusal(Quarter period) => new(
        Severity.Refused,
        "period-locked",
        UserMessage.Of("period-locked", $"{period} is locked, so its figures cannot change. An admin can unlock it."),
        "period",
        period.ToString());

    public bool IsLocked(Quarter period) => LockedPeriods.Contains(period);

    public Failure? CheckUnlocked(Quarter period) =>
        IsLocked(period) ? new Failure(StatusCodes.Status409Conflict, LockRefusal(period).UserMessage!) : null;

    /// <summary>Whether this caller's changes of statements wait for a reviewer.</summary>
    public bool NeedsApproval(Caller caller) => Settings.Approval && !caller.Role.Has(Permission.Analyse);

    public FilingRound After(object change)
    {
        var next = change switch
        {
            FilingSettingsChanged { Settings: var settings } =>
                this with { Settings = settings, MayHaveProposals = MayHaveProposals || settings.Approval },
            PeriodLocked locked => this with { LockedPeriods = LockedPeriods.Add(locked.Period) },
            PeriodUnlocked unlocked => this with { LockedPeriods = LockedPeriods.Remove(unlocked.Period) },
            _ => this,
        };
        return next with { Version = Version + 1 };
    }

    private static string LockName(IQuerySession session) => $"round/{session.TenantId}";
}

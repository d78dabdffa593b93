using Monitoring.Analysis;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Jobs;

namespace Monitoring.Platform.Filings.Rounds;

public sealed record LockPeriod(string? Comment = null);

/// <param name="Reason">Why the quarter's figures must change after all.</param>
public sealed record UnlockPeriod(string? Reason);

/// <summary>Changes the filing settings, and locks and unlocks quarters. Asking for what already holds changes nothing.</summary>
public sealed class RoundCommands(Outbox outbox, IEnumerable<IPeriodLockListener> listeners, TimeProvider clock)
{
    public async Task<Answer<FilingSettings>> ChangeSettingsAsync(
        ChangeFilingSettings command, Requires<Can.Administer> access, CancellationToken cancellation)
    {
        var caller = access.Check();
        await using var session = outbox.Open(caller.Tenant).Session;
        var round = await FilingRound.LoadForChangeAsync(session, cancellation);
        var settings = command.AppliedTo(round.Settings);
        if (settings.Fault() is { } fault)
            return fault;

        if (!settings.SaysTheSameAs(round.Settings))
            session.Events.Append(FilingRound.StreamKey, new FilingSettingsChanged(settings) { By = caller.Author });
        await session.SaveChangesAsync(cancellation);
        return settings;
    }

    /// <summary>Once this has answered, nothing that was under way can still change the quarter.</summary>
    public async Task<Answer<PeriodLockView>> LockAsync(
        Quarter period, LockPeriod? command, Requires<Can.Administer> access, CancellationToken cancellation)
    {
        var caller = access.Check();
        var comment = RoundComments.Tidy(command?.Comment);
        if (RoundComments.Fault("comment", comment) is { } fault)
            return fault;
        if (period >= Quarter.Containing(DateOnly.FromDateTime(clock.GetUtcNow().UtcDateTime)))
            return Failure.Invalid("period", "lock-period-not-ended", $"{period} has not ended yet, so it cannot be locked.");

        var (session, bus) = outbox.Open(caller.Tenant);
        await using (session)
        {
            var round = await FilingRound.LoadForChangeAsync(session, cancellation);
            if (!round.IsLocked(period))
            {
                session.Events.Append(FilingRound.StreamKey, new PeriodLocked(period, comment) { By = caller.Author });
                foreach (var listener in listeners)
                    await listener.OnLockedAsync(session, bus, period, cancellation);
            }

            await session.SaveChangesAsync(cancellation);
            return PeriodLockView.Of(period, await FilingRound.EventsAsync(session, asOf: null, cancellation));
        }
    }

    public async Task<Answer<PeriodLockView>> UnlockAsync(
        Quarter period, UnlockPeriod command, Requires<Can.Administer> access, CancellationToken cancellation)
    {
        var caller = access.Check();
        if (RoundComments.Tidy(command.Reason) is not { } reason)
            return Failure.Invalid("reason", "unlock-needs-reason", "Give the reason for unlocking the quarter.");
        if (RoundComments.Fault("reason", reason) is { } fault)
            return fault;

        await using var session = outbox.Open(caller.Tenant).Session;
        var round = await FilingRound.LoadForChangeAsync(session, cancellation);
        if (round.IsLocked(period))
            session.Events.Append(FilingRound.StreamKey, new PeriodUnlocked(period, reason) { By = caller.Author });
        await session.SaveChangesAsync(cancellation);
        return PeriodLockView.Of(period, await FilingRound.EventsAsync(session, asOf: null, cancellation));
    }

    internal static Task<Answer<FilingSettings>> SettingsFromRequestAsync(
        ChangeFilingSettings command, Requires<Can.Administer> access, RoundCommands commands, CancellationToken cancellation) =>
        commands.ChangeSettingsAsync(command, access, cancellation);

    internal static Task<Answer<PeriodLockView>> LockFromRequestAsync(
        Quarter period, LockPeriod? command, Requires<Can.Administer> access, RoundCommands commands, CancellationToken cancellation) =>
        commands.LockAsync(period, command, access, cancellation);

    internal static Task<Answer<PeriodLockView>> UnlockFromRequestAsync(
        Quarter period, UnlockPeriod command, Requires<Can.Administer> access, RoundCommands commands, CancellationToken cancellation) =>
        commands.UnlockAsync(period, command, access, cancellation);
}

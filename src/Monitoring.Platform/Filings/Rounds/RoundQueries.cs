using JasperFx.Events;
using Marten;
using Microsoft.AspNetCore.Mvc;
using Monitoring.Analysis;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Filings.Rounds;

/// <param name="Locked">True for a locking, and false for an unlocking.</param>
/// <param name="Comment">The comment of a locking, or the reason for an unlocking.</param>
public sealed record PeriodLockChange(bool Locked, Author By, DateTimeOffset At, string? Comment);

/// <param name="History">The latest first. It is empty for a submitter, since a reason may name other enterprises.</param>
public sealed record PeriodLockView(Quarter Period, bool Locked, IReadOnlyList<PeriodLockChange> History)
{
    internal static PeriodLockView Of(Quarter period, IEnumerable<IEvent> events)
    {
        PeriodLockChange? ChangeOf(IEvent recorded) => recorded.Data switch
        {
            PeriodLocked locked when locked.Period == period => new(true, locked.By, AsOf.Of(recorded).Time, locked.Comment),
            PeriodUnlocked unlocked when unlocked.Period == period => new(false, unlocked.By, AsOf.Of(recorded).Time, unlocked.Reason),
            _ => null,
        };

        var history = events.Select(ChangeOf).OfType<PeriodLockChange>().Reverse().ToList();
        return new(period, history is [{ Locked: true }, ..], history);
    }
}

public static class RoundQueries
{
    /// <param name="asOf">As they stood at this instant.</param>
    public static async Task<FilingSettings> SettingsAsync(
        Requires<Can.Read> access, IDocumentStore store, CancellationToken cancellation, [FromQuery(Name = "as_of")] AsOf? asOf = null)
    {
        var caller = access.Check();
        await using var session = store.QuerySession(caller.Tenant);
        var round = await FilingRound.LoadAsync(session, asOf, cancellation);
        return round.Settings;
    }

    /// <param name="asOf">As it stood at this instant.</param>
    public static async Task<PeriodLockView> LockAsync(
        Quarter period, Requires<Can.Read> access, IDocumentStore store, CancellationToken cancellation,
        [FromQuery(Name = "as_of")] AsOf? asOf = null)
    {
        var caller = access.Check();
        await using var session = store.QuerySession(caller.Tenant);
        var view = PeriodLockView.Of(period, await FilingRound.EventsAsync(session, asOf, cancellation));
        return caller.Role.Has(Permission.ReadPeers) ? view : view with { History = [] };
    }
}

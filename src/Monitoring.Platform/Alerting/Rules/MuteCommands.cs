using System.Globalization;
using Marten;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;

namespace Monitoring.Platform.Alerting.Rules;

public static class MuteCommands
{
    private static readonly TimeSpan MaxDuration = TimeSpan.FromDays(366);

    /// <param name="ended">Whether to list those that have ended, too.</param>
    public static async Task<Page<Mute>> ListAsync(
        [AsParameters] Paging paging, Requires<Can.ReadPeers> access, IDocumentStore store, TimeProvider clock,
        CancellationToken cancellation, bool ended = false)
    {
        var caller = access.Check();
        var alertSettings = await AlertSettings.LoadAsync(store, caller.Tenant, cancellation);
        var now = clock.GetUtcNow();
        var newestFirst = alertSettings.Mutes.Where(mute => ended || mute.IsInForce(now)).Reverse();
        return paging.Slice(newestFirst);
    }

    /// <summary>A repeat of a mute that is in force gives that mute, and stores nothing.</summary>
    public static async Task<Answer<Mute>> CreateAsync(
        CreateMute command, Requires<Can.Analyse> access, IDocumentStore store, TimeProvider clock,
        CancellationToken cancellation)
    {
        var caller = access.Check();
        var now = clock.GetUtcNow();
        if (Labels.Tidy(command.Reason) is not { Length: <= Labels.MaxLength } reason)
            return Failure.Invalid("reason", "mute-reason-invalid", $"reason must say why, in at most {Labels.MaxLength} characters.");
        if (command.Until is not { } until || until <= now || until > now + MaxDuration)
        {
            var example = now.UtcDateTime.Date.AddDays(7).ToString("s", CultureInfo.InvariantCulture);
            return Failure.Invalid("until", "mute-until-invalid", $"until must be a time within the next year, such as {example}Z.");
        }

        if (Labels.CheckLength("cohort", command.Cohort) is { } tooLong)
            return Failure.Invalid([tooLong]);

        await using var alertLock = await AlertLock.TakeAsync(store, caller.Tenant, cancellation);
        var session = alertLock.Session;
        var alertSettings = await AlertSettings.LoadAsync(session, cancellation);
        if (await command.WhyUnmatchableAsync(session, alertSettings, cancellation) is { } unmatchable)
            return unmatchable;

        var mute = new Mute(
            Guid.CreateVersion7(), command.Rule, command.Enterprise, command.Sector, reason, now, until.ToUniversalTime(), caller.Author)
        {
            Group = command.Group,
        };
        if (alertSettings.Mutes.Find(mute.Repeats) is { } existing)
            return existing;

        await alertSettings.RecordAsync(session, new MuteSet(mute) { By = caller.Author }, cancellation);
        return mute;
    }

    public static async Task<Answer<Done>> EndAsync(
        Guid id, Requires<Can.Analyse> access, IDocumentStore store, TimeProvider clock,
        CancellationToken cancellation)
    {
        var caller = access.Check();
        await using var alertLock = await AlertLock.TakeAsync(store, caller.Tenant, cancellation);
        var alertSettings = await AlertSettings.LoadAsync(alertLock.Session, cancellation);
        if (alertSettings.Mutes.Find(candidate => candidate.Id == id) is not { } mute)
            return Failure.NotFound("mute-not-found", "There is no such mute.");

        var now = clock.GetUtcNow();
        if (mute.IsInForce(now))
        {
            var ended = new MuteSet(mute with { Until = now }) { By = caller.Author };
            await alertSettings.RecordAsync(alertLock.Session, ended, cancellation);
        }

        return Done.Value;
    }
}

using Marten;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Scoring.Cohorts;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Alerting.Rules;

/// <summary>With no rule, enterprise or cohort, it mutes the whole tenant.</summary>
/// <param name="Until">When it ends: within a year.</param>
public sealed record CreateMute(
    string? Reason, DateTimeOffset? Until, string? Rule = null, string? Enterprise = null, string? Cohort = null);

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

    public static async Task<Answer<Mute>> CreateAsync(
        CreateMute command, Requires<Can.Analyse> access, IDocumentStore store, ScoreReader scores,
        TimeProvider clock, CancellationToken cancellation)
    {
        var caller = access.Check();
        var now = clock.GetUtcNow();
        if (Labels.Tidy(command.Reason) is not { Length: <= Labels.MaxLength } reason)
            return Failure.Invalid("reason", "mute-reason-invalid", $"reason must say why, in at most {Labels.MaxLength} characters.");
        if (command.Until is not { } until || until <= now || until > now + MaxDuration)
        {
            return Failure.Invalid(
                "until", "mute-until-invalid", "until must be a time within the next year, such as 2030-05-01T12:00:00Z.");
        }

        if (Labels.CheckLength("cohort", command.Cohort) is { } tooLong)
            return Failure.Invalid([tooLong]);

        await using var alertLock = await AlertLock.TakeAsync(store, caller.Tenant, cancellation);
        var session = alertLock.Session;
        var alertSettings = await AlertSettings.LoadAsync(session, cancellation);
        if (command.Rule is { } rule && alertSettings.Find(rule) is null)
            return Failure.Invalid("rule", "mute-rule-unknown", "rule must be the id of one of the tenant's rules.");
        if (command.Enterprise is { } code && !await EnterpriseExistsAsync(session, code, cancellation))
        {
            return Failure.Invalid(
                "enterprise", "mute-enterprise-unknown", "enterprise must be the code of one of the tenant's enterprises.");
        }

        var engine = await scores.LatestEngineAsync(caller.Tenant, cancellation);

        // A blank cohort is stored as empty text, which matches nothing. Null would match everything.
        var cohort = command.Cohort is null ? null : engine.CohortNamed(Labels.Tidy(command.Cohort))?.Text ?? "";
        var mute = new Mute(
            Guid.CreateVersion7(), command.Rule, command.Enterprise, cohort, reason, now, until.ToUniversalTime(), caller.Author);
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

    private static async Task<bool> EnterpriseExistsAsync(IDocumentSession session, string code, CancellationToken cancellation)
    {
        var enterprise = await EnterpriseStreams.LoadAsync(session, code, cancellation);
        return enterprise.Version > 0;
    }
}

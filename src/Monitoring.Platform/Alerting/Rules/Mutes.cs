using Marten;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Scoring.Cohorts;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Alerting.Rules;

/// <summary>Stops notifications, not alerts. Each of rule, enterprise and cohort that is set must match.</summary>
public sealed record Mute(
    Guid Id, string? Rule, string? Enterprise, string? Cohort, string Reason, DateTimeOffset From, DateTimeOffset Until, Author By)
{
    internal bool Covers(Alert alert, DateTimeOffset now) =>
        now < Until && (Rule ?? alert.Rule) == alert.Rule && (Enterprise ?? alert.Enterprise) == alert.Enterprise
        && (Cohort ?? alert.Cohort) == alert.Cohort;
}

/// <summary>With no rule, enterprise or cohort, it mutes the whole tenant.</summary>
/// <param name="Until">When it ends: within a year.</param>
public sealed record CreateMute(
    string? Reason, DateTimeOffset? Until, string? Rule = null, string? Enterprise = null, string? Cohort = null);

public static class Mutes
{
    private static readonly TimeSpan Longest = TimeSpan.FromDays(366);

    /// <param name="ended">Whether to list those that have ended, too.</param>
    public static async Task<Page<Mute>> ListAsync(
        [AsParameters] Paging paging, Requires<Can.ReadPeers> access, IDocumentStore store, TimeProvider clock,
        CancellationToken cancellation, bool ended = false)
    {
        var caller = access.Check();
        var alertSettings = await AlertSettings.LoadAsync(store, caller.Tenant, cancellation);
        return paging.Slice(alertSettings.Mutes.Where(mute => ended || clock.GetUtcNow() < mute.Until).Reverse());
    }

    public static async Task<Answer<Mute>> CreateAsync(
        CreateMute command, Requires<Can.Analyse> access, IDocumentStore store, ScoreReader scores,
        TimeProvider clock, CancellationToken cancellation)
    {
        var caller = access.Check();
        var now = clock.GetUtcNow();
        if (Labels.Tidy(command.Reason) is not { Length: <= Labels.MaxLength } reason)
            return Failure.Invalid("reason", $"reason must say why, in at most {Labels.MaxLength} characters.");
        if (command.Until is not { } until || until <= now || until > now + Longest)
            return Failure.Invalid("until", "until must be a time within the next year, such as 2030-05-01T12:00:00Z.");
        if (Labels.CheckLength("cohort", command.Cohort) is { } tooLong)
            return Failure.Invalid([tooLong]);

        await using var alertLock = await AlertLock.TakeAsync(store, caller.Tenant, cancellation);
        var alertSettings = await AlertSettings.LoadAsync(alertLock.Session, cancellation);
        if (command.Rule is { } rule && alertSettings.Find(rule) is null)
            return Failure.Invalid("rule", "rule must be the id of one of the tenant's rules.");
        if (command.Enterprise is { } code && (await EnterpriseStreams.LoadAsync(alertLock.Session, code, cancellation)).Version == 0)
            return Failure.Invalid("enterprise", "enterprise must be the code of one of the tenant's enterprises.");

        var engine = await scores.LatestEngineAsync(caller.Tenant, cancellation);

        // A blank cohort matches nothing, rather than everything.
        var cohort = command.Cohort is null ? null : engine.CohortNamed(Labels.Tidy(command.Cohort))?.Text ?? "";
        var mute = new Mute(
            Guid.CreateVersion7(), command.Rule, command.Enterprise, cohort, reason, now, until.ToUniversalTime(), caller.Author);
        await alertSettings.RecordAsync(alertLock.Session, new MuteSet(mute) { By = caller.Author }, cancellation);
        return mute;
    }

    public static async Task<Answer<Done>> EndAsync(
        Guid id, Requires<Can.Analyse> access, IDocumentStore store, TimeProvider clock,
        CancellationToken cancellation)
    {
        var caller = access.Check();
        await using var alertLock = await AlertLock.TakeAsync(store, caller.Tenant, cancellation);
        var (alertSettings, now) = (await AlertSettings.LoadAsync(alertLock.Session, cancellation), clock.GetUtcNow());
        if (alertSettings.Mutes.Find(mute => mute.Id == id) is not { } found)
            return Failure.NotFound("There is no such mute.");
        if (now < found.Until)
            await alertSettings.RecordAsync(alertLock.Session, new MuteSet(found with { Until = now }) { By = caller.Author }, cancellation);
        return Done.Value;
    }
}

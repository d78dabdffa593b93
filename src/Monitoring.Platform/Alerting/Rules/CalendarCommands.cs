using Marten;
using Monitoring.Analysis.Rules;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Scoring.ReadModels;

namespace Monitoring.Platform.Alerting.Rules;

public static class CalendarCommands
{
    public static async Task<Answer<VersionedCalendar>> GetAsync(
        Requires<Can.Read> access, IDocumentStore store, CancellationToken cancellation)
    {
        var caller = access.Check();
        var alertSettings = await AlertSettings.LoadAsync(store, caller.Tenant, cancellation);
        if (alertSettings.Calendar is not { } calendar)
            return new Failure(StatusCodes.Status404NotFound, AlertSettings.NoCalendar);

        var visible = calendar.Enterprises?.Where(entry => caller.MaySee(entry.Key)).ToDictionary();
        return VersionedCalendar.Of(calendar with { Enterprises = visible }, alertSettings.CalendarVersion);
    }

    public static async Task<Answer<VersionedCalendar>> SetAsync(
        VersionedCalendar body, Requires<Can.Analyse> access, IDocumentStore store,
        CancellationToken cancellation)
    {
        var caller = access.Check();
        var calendar = body.ToCalendar();
        if (calendar.Fault() is { } fault)
            return Failure.Invalid([fault]);

        string[] named = [.. calendar.Enterprises?.Keys ?? []];
        await using var session = store.QuerySession(caller.Tenant);
        var known = await EnterpriseRows.FindAsync(session, new(named), cancellation);
        if (named.Except(known.Select(enterprise => enterprise.Code)).FirstOrDefault() is { } unknown)
        {
            return Failure.Invalid(
                "enterprises", "calendar-enterprise-unknown", $"'{unknown}' is not the code of one of the tenant's enterprises.");
        }

        var saved = await RecordAsync(calendar, body.Version, caller, store, cancellation);
        return saved.Failed ? saved.Failure : VersionedCalendar.Of(calendar, saved.Value.CalendarVersion);
    }

    /// <param name="version">The version that was seen. Without it, any version is removed.</param>
    public static async Task<Answer<Done>> RemoveAsync(
        Requires<Can.Analyse> access, IDocumentStore store, CancellationToken cancellation, long? version = null)
    {
        var caller = access.Check();
        var removed = await RecordAsync(null, version, caller, store, cancellation);
        return removed.Failed ? removed.Failure : Done.Value;
    }

    private static async Task<Answer<AlertSettings>> RecordAsync(
        FilingCalendar? calendar, long? edited, Caller caller, IDocumentStore store, CancellationToken cancellation)
    {
        await using var alertLock = await AlertLock.TakeAsync(store, caller.Tenant, cancellation);
        var alertSettings = await AlertSettings.LoadAsync(alertLock.Session, cancellation);

        // This comes before the check of the version, so that a client can repeat a request whose answer was lost.
        if (SameContent.Of(calendar, alertSettings.Calendar))
            return alertSettings;
        if (EditConflicts.OfCalendar(alertSettings, edited) is { } conflict)
            return conflict;

        return await alertSettings.RecordAsync(alertLock.Session, new CalendarSet(calendar) { By = caller.Author }, cancellation);
    }
}

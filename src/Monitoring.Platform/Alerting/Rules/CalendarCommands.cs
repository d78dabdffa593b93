using Marten;
using Monitoring.Analysis.Rules;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Scoring.ReadModels;

namespace Monitoring.Platform.Alerting.Rules;

public static class CalendarCommands
{
    public static async Task<Answer<FilingCalendar>> GetAsync(
        Requires<Can.Read> access, IDocumentStore store, CancellationToken cancellation)
    {
        var caller = access.Check();
        var alertSettings = await AlertSettings.LoadAsync(store, caller.Tenant, cancellation);
        if (alertSettings.Calendar is not { } calendar)
            return new Failure(StatusCodes.Status404NotFound, AlertSettings.NoCalendar);

        var visible = calendar.Enterprises?.Where(entry => caller.MaySee(entry.Key)).ToDictionary();
        return calendar with { Enterprises = visible };
    }

    public static async Task<Answer<FilingCalendar>> SetAsync(
        FilingCalendar calendar, Requires<Can.Analyse> access, IDocumentStore store,
        CancellationToken cancellation)
    {
        var caller = access.Check();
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

        await RecordAsync(calendar, caller, store, cancellation);
        return calendar;
    }

    public static async Task<Answer<Done>> RemoveAsync(
        Requires<Can.Analyse> access, IDocumentStore store, CancellationToken cancellation)
    {
        var caller = access.Check();
        await RecordAsync(null, caller, store, cancellation);
        return Done.Value;
    }

    private static async Task RecordAsync(FilingCalendar? calendar, Caller caller, IDocumentStore store, CancellationToken cancellation)
    {
        await using var alertLock = await AlertLock.TakeAsync(store, caller.Tenant, cancellation);
        var alertSettings = await AlertSettings.LoadAsync(alertLock.Session, cancellation);
        if (!SameContent.Of(calendar, alertSettings.Calendar))
            await alertSettings.RecordAsync(alertLock.Session, new CalendarSet(calendar) { By = caller.Author }, cancellation);
    }
}

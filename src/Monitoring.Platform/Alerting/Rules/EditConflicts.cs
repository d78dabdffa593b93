using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Alerting.Rules;

/// <summary>The last time that someone saved or removed a rule or the calendar.</summary>
/// <param name="Version">The version that this gave the settings.</param>
internal sealed record LastEdit(long Version, Author By);

/// <summary>
/// Refuses a change that would overwrite an edit which its author has not seen. A caller that gives no version is never refused.
/// </summary>
internal static class EditConflicts
{
    public static Failure? OfRule(AlertSettings alertSettings, string id, long? edited)
    {
        var last = alertSettings.RuleEdits.GetValueOrDefault(id);
        if (edited is null || edited == (last?.Version ?? 0))
            return null;
        if (last is null)
            return alertSettings.Find(id) is null ? null : NeverSaved(edited.Value);
        if (alertSettings.Find(id) is null)
            return Failure.Conflict("rule-deleted-meanwhile", $"The rule has been deleted by {last.By.Name}. Nothing was changed.");

        return Failure.Conflict(
            "rule-save-stale",
            $"You edited version {edited}, but the rule is at version {last.Version}, saved by {last.By.Name}. "
            + $"Nothing was changed. Get the rule again, and make your change there.");
    }

    public static Failure? OfCalendar(AlertSettings alertSettings, long? edited)
    {
        if (edited is null || edited == alertSettings.CalendarVersion)
            return null;
        if (alertSettings.CalendarEdit is not { } last)
            return NeverSaved(edited.Value);
        if (alertSettings.Calendar is null)
            return Failure.Conflict("calendar-removed-meanwhile", $"The calendar has been removed by {last.By.Name}. Nothing was changed.");

        return Failure.Conflict(
            "calendar-save-stale",
            $"You edited version {edited}, but the calendar is at version {last.Version}, saved by {last.By.Name}. "
            + $"Nothing was changed. Get the calendar again, and make your change there.");
    }

    private static Failure NeverSaved(long edited) => Failure.Conflict(
        "edited-version-never-saved",
        $"You edited version {edited}, but nobody has saved this yet, so it is at version 0. Nothing was changed.");
}

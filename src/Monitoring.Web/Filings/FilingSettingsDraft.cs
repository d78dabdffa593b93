using System.Globalization;
using Monitoring.Platform.Filings.Rounds;
using Monitoring.Web.Text;

namespace Monitoring.Web.Filings;

/// <summary>The form of the filing settings. It sends only what was edited, so it cannot undo another admin's change of the rest.</summary>
public sealed class FilingSettingsDraft
{
    private FilingSettings? shown;

    public bool Approval { get; set; }

    public bool ApprovalMail { get; set; }

    public bool Reminders { get; set; }

    public string? DaysBefore { get; set; }

    public string? DaysAfter { get; set; }

    public string? Language { get; set; }

    /// <summary>Shows the stored settings, unless that would overwrite an edit.</summary>
    public void Follow(FilingSettings stored)
    {
        if (shown is null || ToCommand() == new ChangeFilingSettings())
            Fill(stored);
    }

    public void Fill(FilingSettings stored)
    {
        shown = stored;
        Approval = stored.Approval;
        ApprovalMail = stored.ApprovalMail;
        Reminders = stored.Reminders;
        DaysBefore = string.Join(", ", stored.RemindDaysBefore);
        DaysAfter = string.Join(", ", stored.RemindDaysAfter);
        Language = stored.Language;
    }

    public ChangeFilingSettings ToCommand() => new(
        Approval == shown?.Approval ? null : Approval,
        ApprovalMail == shown?.ApprovalMail ? null : ApprovalMail,
        Reminders == shown?.Reminders ? null : Reminders,
        DaysIfEdited(DaysBefore, shown?.RemindDaysBefore),
        DaysIfEdited(DaysAfter, shown?.RemindDaysAfter),
        Language == shown?.Language ? null : Language);

    /// <summary>What is not a whole number becomes -1, which the platform refuses with the reason.</summary>
    private static int[]? DaysIfEdited(string? text, IReadOnlyList<int>? before)
    {
        var days = Array.ConvertAll(Show.List(text), entry => int.TryParse(entry, CultureInfo.InvariantCulture, out var day) ? day : -1);
        return before is not null && days.SequenceEqual(before) ? null : days;
    }
}

using Monitoring.Platform.Core.Api;

namespace Monitoring.Platform.Filings.Rounds;

/// <summary>How a tenant collects its statements.</summary>
public sealed record FilingSettings
{
    private const int MaxReminders = 10;
    private const int MaxDays = 365;

    /// <summary>Whether what a submitter files or withdraws waits for a reviewer.</summary>
    public bool Approval { get; init; }

    /// <summary>Whether reviewers are e-mailed about what waits, and submitters about what was returned.</summary>
    public bool ApprovalMail { get; init; } = true;

    /// <summary>Whether submitters are e-mailed about the statements that they owe.</summary>
    public bool Reminders { get; init; }

    /// <summary>How many days before the deadline each reminder goes. 0 is the day of the deadline.</summary>
    public IReadOnlyList<int> RemindDaysBefore { get; init; } = [7, 1];

    /// <summary>How many days after the deadline each reminder goes.</summary>
    public IReadOnlyList<int> RemindDaysAfter { get; init; } = [1, 7];

    /// <summary>en or uk: the language of e-mail to a person whose own is not known yet.</summary>
    public string Language { get; init; } = "en";

    internal bool SaysTheSameAs(FilingSettings other) =>
        this with { RemindDaysBefore = other.RemindDaysBefore, RemindDaysAfter = other.RemindDaysAfter } == other
        && RemindDaysBefore.SequenceEqual(other.RemindDaysBefore)
        && RemindDaysAfter.SequenceEqual(other.RemindDaysAfter);

    internal Failure? Fault()
    {
        if (Language is not ("en" or "uk"))
            return Failure.Invalid("language", "filing-language-unknown", "The language must be en or uk.");

        return FaultInDays("remind_days_before", RemindDaysBefore, least: 0) ?? FaultInDays("remind_days_after", RemindDaysAfter, least: 1);
    }

    private static Failure? FaultInDays(string field, IReadOnlyList<int> days, int least)
    {
        if (days.Count <= MaxReminders && days.All(day => day >= least && day <= MaxDays))
            return null;

        return Failure.Invalid(
            field, "reminder-days-invalid", $"Give at most {MaxReminders} whole numbers of days, each from {least} to {MaxDays}.");
    }
}

/// <summary>A field that is left out, or null, stays as it is.</summary>
/// <param name="Approval">Whether what a submitter files or withdraws waits for a reviewer.</param>
/// <param name="ApprovalMail">Whether reviewers are e-mailed about what waits, and submitters about what was returned.</param>
/// <param name="Reminders">Whether submitters are e-mailed about the statements that they owe.</param>
/// <param name="RemindDaysBefore">How many days before the deadline each reminder goes.</param>
/// <param name="RemindDaysAfter">How many days after the deadline each reminder goes.</param>
/// <param name="Language">en or uk: the language of e-mail to a person whose own is not known yet.</param>
public sealed record ChangeFilingSettings(
    bool? Approval = null, bool? ApprovalMail = null, bool? Reminders = null, int[]? RemindDaysBefore = null,
    int[]? RemindDaysAfter = null, string? Language = null)
{
    internal FilingSettings AppliedTo(FilingSettings current) => new()
    {
        Approval = Approval ?? current.Approval,
        ApprovalMail = ApprovalMail ?? current.ApprovalMail,
        Reminders = Reminders ?? current.Reminders,
        RemindDaysBefore = RemindDaysBefore?.Distinct().OrderDescending().ToList() ?? current.RemindDaysBefore,
        RemindDaysAfter = RemindDaysAfter?.Distinct().Order().ToList() ?? current.RemindDaysAfter,
        Language = Language ?? current.Language,
    };
}

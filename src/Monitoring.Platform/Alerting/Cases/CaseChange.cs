using System.Globalization;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Tenancy.People;

namespace Monitoring.Platform.Alerting.Cases;

public enum CaseStatus
{
    Open,
    Closed,
}

/// <summary>What to do to a case. A field that is left out, or null, stays as it is.</summary>
/// <param name="Owner">The id or e-mail address of one of the tenant's analysts or admins; "" leaves the case unassigned.</param>
/// <param name="Due">A date such as 2025-03-31; "" removes the due date.</param>
/// <param name="MutedUntil">A time within the next year, or a date for the end of that day in UTC; "" ends the mute.</param>
/// <param name="Status">closed closes the case, and open reopens it.</param>
/// <param name="Outcome">Why it is closed: action_taken, risk_accepted, false_alarm or written_off.</param>
/// <param name="Comment">Is added to the thread.</param>
public sealed record CaseChange(
    string? Owner = null, string? Due = null, string? MutedUntil = null, CaseStatus? Status = null, CaseOutcome? Outcome = null,
    string? Comment = null)
{
    public const int MaxCommentLength = 4_000;

    private static readonly TimeSpan MaxMute = TimeSpan.FromDays(366);

    /// <summary>The outcomes that a person can give.</summary>
    public static IEnumerable<CaseOutcome> Outcomes => Enum.GetValues<CaseOutcome>().Except([CaseOutcome.AlertsResolved]);

    /// <summary>Trimmed, with its line breaks kept and other control characters as spaces. Null if nothing is left.</summary>
    internal static string? TidyComment(string? text)
    {
        var letters = (text ?? "").ReplaceLineEndings("\n").Select(letter => char.IsControl(letter) && letter != '\n' ? ' ' : letter);
        return string.Concat(letters).Trim() is { Length: > 0 } tidy ? tidy : null;
    }

    internal static Failure? CheckComment(string field, string? text) => TidyComment(text) is { Length: <= MaxCommentLength }
        ? null
        : Failure.Invalid(field, "case-comment-invalid", $"A comment must have from 1 to {MaxCommentLength} characters.");

    /// <summary>Checks the fields, and gives the events that they ask for.</summary>
    /// <param name="owners">Those who can own a case.</param>
    internal Answer<CaseEdit> Read(IEnumerable<CaseOwner> owners, Author by, DateTimeOffset now)
    {
        if (this == new CaseChange())
            return Failure.Invalid("body", "case-change-empty", "Give at least one of owner, due, muted_until, status and comment.");
        if (CheckStatus() is { } wrongStatus)
            return wrongStatus;
        if (Comment is not null && CheckComment("comment", Comment) is { } wrongComment)
            return wrongComment;

        var owner = owners.FirstOrDefault(IsNamed);
        if (Owner is { Length: > 0 } && owner is null)
        {
            return Failure.Invalid(
                "owner", "case-owner-unknown", "owner must be the id or e-mail address of one of the tenant's analysts or admins.");
        }

        var due = ReadDue();
        if (Due is { Length: > 0 } && due is null)
            return Failure.Invalid("due", "case-due-invalid", "due must be a date from the years 2000 to 2099, such as 2025-03-31.");

        var mutedUntil = ReadMutedUntil(now);
        if (MutedUntil is { Length: > 0 } && mutedUntil is null)
            return Failure.Invalid("muted_until", "case-mute-invalid", "muted_until must be a date or a time within the next year.");

        // A reopening comes first because it removes the due date, and a closing comes last.
        CaseEvent?[] events =
        [
            Status == CaseStatus.Open ? new CaseReopened { By = by, At = now } : null,
            Owner is null ? null : new CaseAssigned(owner?.AsAuthor()) { By = by, At = now },
            Due is null ? null : new CaseDueSet(due) { By = by, At = now },
            MutedUntil is null ? null : new CaseMuted(mutedUntil) { By = by, At = now },
            TidyComment(Comment) is { } text ? new CaseCommented(text) { By = by, At = now } : null,
            Outcome is { } outcome ? new CaseClosed(outcome) { By = by, At = now } : null,
        ];
        return new CaseEdit([.. events.OfType<CaseEvent>()]);
    }

    private Failure? CheckStatus()
    {
        if (Status != CaseStatus.Closed && Outcome is not null)
            return Failure.Invalid("outcome", "case-outcome-without-closing", "outcome goes only with the status closed.");
        if (Status != CaseStatus.Closed || Outcome is not (null or CaseOutcome.AlertsResolved))
            return null;

        var words = Outcomes.Select(outcome => outcome.Word());
        return Failure.Invalid("outcome", "case-outcome-missing", $"To close a case, give one of these outcomes: {words}.");
    }

    private bool IsNamed(CaseOwner owner) =>
        Owner is not null && (CaseOwners.IsSame(owner.Id, Owner) || owner.Email == Person.EmailOf(Owner));

    private DateOnly? ReadDue()
    {
        var isDate = DateOnly.TryParseExact(Due, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var day);
        return isDate && day.Year is >= 2000 and <= 2099 ? day : null;
    }

    private DateTimeOffset? ReadMutedUntil(DateTimeOffset now)
    {
        if (!AsOf.TryParse(MutedUntil, out var until) || until.Time <= now || until.Time > now + MaxMute)
            return null;

        // PostgreSQL would round the last instant of a day up to the next day.
        return DateTimeOffset.FromUnixTimeSeconds(until.Time.ToUnixTimeSeconds());
    }
}

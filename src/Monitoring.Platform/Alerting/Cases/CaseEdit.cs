using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Core.Api;

namespace Monitoring.Platform.Alerting.Cases;

/// <summary>A <see cref="CaseChange"/> that has been checked, as the events that it asks for.</summary>
internal sealed class CaseEdit(IReadOnlyList<CaseEvent> asked)
{
    /// <summary>The same comment by the same author within this time is a second click or a retry.</summary>
    private static readonly TimeSpan RepeatWindow = TimeSpan.FromMinutes(5);

    /// <summary>Leaves out the events that would change nothing, so a request that is sent twice is carried out once.</summary>
    /// <param name="seenVersion">The version of the case that the editor saw. Null if the editor does not say.</param>
    public Answer<CaseUpdate> ApplyTo(Case current, long? seenVersion = null)
    {
        var state = current;
        var events = new List<CaseEvent>();
        foreach (var change in asked)
        {
            if (IsRepeat(change, state))
                continue;
            if (WhyNot(change, state) is { } refusal)
                return refusal;
            events.Add(change);
            state = state.After(change);
        }

        var isEdit = state.LastEdit != current.LastEdit;
        if (isEdit && seenVersion < current.LastEdit.Version)
            return ChangedMeanwhile(current);
        return new CaseUpdate(current, state, events);
    }

    private static bool IsRepeat(CaseEvent change, Case state) => change switch
    {
        CaseReopened => state.IsOpen,
        CaseAssigned assigned => assigned.Owner?.Id == state.Owner?.Id,
        CaseDueSet set => set.Due == state.Due,
        CaseMuted { Until: null } => !state.IsMuted(change.At),
        CaseMuted muted => muted.Until == state.MutedUntil,
        CaseCommented commented => state.LastComment is { } last && Repeats(commented, last),
        CaseClosed closed => closed.Outcome == state.Closure?.Outcome,
        _ => false,
    };

    private static bool Repeats(CaseCommented commented, CaseComment last) =>
        commented.Text == last.Text && commented.By.Id == last.By.Id && commented.At - last.At < RepeatWindow;

    private static Failure? WhyNot(CaseEvent change, Case state)
    {
        if (state.IsOpen || change is not (CaseClosed or CaseDueSet))
            return null;
        return Failure.Conflict(
            "case-already-closed",
            $"The case of '{state.Subject.Id}' is closed. Reopen it to change its outcome or due date. Nothing was changed.");
    }

    private static Failure ChangedMeanwhile(Case current)
    {
        var subject = current.Subject.Id;
        var editor = current.LastEdit.By;
        if (editor.Id == AlertEvent.Scan.Id)
        {
            return Failure.Conflict(
                "case-alerts-changed-meanwhile", $"The alerts in the case of '{subject}' have changed meanwhile. Nothing was changed.");
        }
        return Failure.Conflict(
            "case-changed-meanwhile", $"{editor.Name} has changed the case of '{subject}' meanwhile. Nothing was changed.");
    }
}

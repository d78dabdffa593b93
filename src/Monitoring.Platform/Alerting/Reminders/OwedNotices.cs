using Monitoring.Analysis;
using Monitoring.Platform.Alerting.Deadlines;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Filings.Proposals;
using Monitoring.Platform.Filings.Rounds;

namespace Monitoring.Platform.Alerting.Reminders;

/// <summary>
/// Works out what a person should have been told by now. It compares states and keeps no queue, so an e-mail that is held up by an outage
/// never names a statement that has come meanwhile, or an enterprise that the person may no longer see.
/// </summary>
internal sealed class OwedNotices(FilingStates states, IEnumerable<EnterpriseView> roster)
{
    /// <summary>A calendar may allow two years, and a statement is asked for until a year after its deadline.</summary>
    private const int QuartersLookedAt = 12;

    private const int DaysAskedFor = 365;

    private readonly Dictionary<string, EnterpriseView> enterprises = roster.ToDictionary(enterprise => enterprise.Code);

    private FilingSettings Settings => states.Round.Settings;

    /// <summary>Whether a submitter can and should still send this statement.</summary>
    public static bool IsOwed(FilingCell cell) => cell.State is FilingState.Due or FilingState.Overdue or FilingState.Returned;

    /// <summary>The key of a reminder that somebody asked for. It has the day, so that asking twice in a day sends one.</summary>
    public static string RequestKey(string code, Quarter period, DateOnly day) => $"requested/{period}/{day:O}/{code}";

    /// <param name="requests">The reminders that somebody asked to send to this person.</param>
    public IEnumerable<FilingNotice> To(Addressee person, IEnumerable<RequestedReminder> requests)
    {
        if (person.Role.Has(Permission.Analyse))
            return OfProposals(states.Proposals.SelectMany(open => open), ProposalStatus.Pending).Where(IsOfAnother);

        var own = (person.Enterprises ?? []).Distinct().Where(enterprises.ContainsKey).ToList();
        var returned = OfProposals(own.SelectMany(code => states.Proposals[code]), ProposalStatus.Returned);
        var scheduled = Settings.Reminders ? own.SelectMany(code => Scheduled(enterprises[code])) : [];
        var requested = requests.Where(request => own.Contains(request.Enterprise)).Select(Requested).OfType<FilingNotice>();
        return [.. returned, .. scheduled, .. requested];

        bool IsOfAnother(FilingNotice notice) => notice.Proposal!.By.Id != person.AuthorId;
    }

    private IEnumerable<FilingNotice> OfProposals(IEnumerable<ProposalSummary> proposals, ProposalStatus status)
    {
        var kind = status == ProposalStatus.Pending ? NoticeKind.Pending : NoticeKind.Returned;
        return
            from proposal in proposals
            where Settings.ApprovalMail && proposal.Status == status && !states.Round.IsLocked(proposal.Period)
            let enterprise = enterprises[proposal.Enterprise]
            let key = $"{status.Word()}/{proposal.Period}/{proposal.Number}/{proposal.Enterprise}"
            select new FilingNotice(kind, key, enterprise, states.Of(enterprise, proposal.Period), proposal);
    }

    private IEnumerable<FilingNotice> Scheduled(EnterpriseView enterprise)
    {
        int[] offsets = [.. Settings.RemindDaysBefore.Select(days => -days), .. Settings.RemindDaysAfter];
        for (var period = states.LastEnded - (QuartersLookedAt - 1); period <= states.LastEnded; period += 1)
        {
            var cell = states.Of(enterprise, period);
            if (!IsOwed(cell) || cell.Due is not { } due || due.AddDays(DaysAskedFor) < states.Today)
                continue;

            // Only the latest of the days that have come counts, so turning reminders on does not send each one that was missed.
            var reached = offsets.Select(due.AddDays).Where(day => day <= states.Today).ToList();
            if (reached.Count > 0)
                yield return new(NoticeKind.Reminder, $"reminder/{period}/{reached.Max():O}/{enterprise.Code}", enterprise, cell, null);
        }
    }

    private FilingNotice? Requested(RequestedReminder request)
    {
        var enterprise = enterprises[request.Enterprise];
        var cell = states.Of(enterprise, request.Period);
        return IsOwed(cell) ? new(NoticeKind.Reminder, request.Key, enterprise, cell, Proposal: null) : null;
    }
}

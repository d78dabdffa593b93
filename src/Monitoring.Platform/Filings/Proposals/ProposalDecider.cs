using Monitoring.Analysis;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Filings.Statements;

namespace Monitoring.Platform.Filings.Proposals;

/// <summary>
/// Decides on one enterprise's filings within the filing round. Those that need approval become proposals. The others go to the
/// <see cref="FilingDecider"/>, and end the proposals that they overtake. It is pure, and single statements and imports share it.
/// </summary>
internal sealed class ProposalDecider(FilingDecider decider, EnterpriseState state, EnterpriseProposals proposals)
{
    private readonly FilingDecider filingDecider = decider with { Round = proposals.Round };

    private Caller Caller => filingDecider.Caller;

    /// <param name="filings">Oldest period first.</param>
    public FilingDecisions Decide(IReadOnlyList<Filing> filings) =>
        proposals.Round.NeedsApproval(Caller) ? Propose(filings) : PutInForce(filings);

    private FilingDecisions PutInForce(IReadOnlyList<Filing> filings)
    {
        var decided = filingDecider.Decide(state, filings);
        if (!proposals.Open.Any())
            return decided;

        var events = new List<ProposalEvent>();
        var decisions = new List<Decision>();
        foreach (var (filing, decision) in filings.Zip(decided.Decisions))
        {
            var period = filing.Statement.Period;
            var notice = Overtakes(decision.Outcome) ? proposals.Supersede(period, Caller.Author, filingDecider.Import, events) : null;
            decisions.Add(notice is null ? decision : decision with { Findings = [.. decision.Findings, notice] });
        }

        return decided with { Decisions = decisions, ProposalEvents = events };
    }

    /// <summary>An analyst's file that is sent every day must not end a proposal by repeating the statement in force.</summary>
    private bool Overtakes(Outcome outcome) => outcome switch
    {
        Outcome.Accepted or Outcome.Restated => true,
        Outcome.Unchanged => !Caller.Role.Has(Permission.Analyse),
        _ => false,
    };

    private FilingDecisions Propose(IReadOnlyList<Filing> filings)
    {
        var guard = new SectorGuard(Caller, state);
        var decisions = new List<Decision>();
        var units = new Dictionary<Quarter, decimal>();

        // Each filing is judged as if what is pending had been approved, so that a second form adds to the first.
        var pending = proposals.Open.Where(proposal => proposal.Status == ProposalStatus.Pending);
        var ledger = pending.Aggregate(state.Ledger, (before, proposal) => proposal.AppliedTo(before));
        foreach (var filing in filings)
        {
            var period = filing.Statement.Period;
            var basis = units.ContainsKey(period) ? ledger : BasisOf(filing, ledger);
            var decision = filingDecider.Admit(state.Code, guard.Allowed(filing), basis);
            if (decision.Outcome != Outcome.Refused)
            {
                ledger = decision.Statement is { } statement ? basis.With(statement) : basis;
                units[period] = filing.Unit;
                var isInForce = Proposal.AreSame(ledger[period], state.Ledger[period]);
                decision = decision with { Outcome = isInForce ? Outcome.Unchanged : Outcome.Pending };
            }

            decisions.Add(decision);
        }

        if (guard.HasIntervened && units.Count > 0)
            FilingDecider.AddToLast(decisions, guard.Notice);
        if (units.Count > 0 && filings.Any(WouldRegroup))
            FilingDecider.AddToLast(decisions, FilingDecider.NotRegrouped);

        var events = units.Select(filed => EventFor(ledger[filed.Key]!, filed.Value)).OfType<ProposalEvent>();
        var repeated = units.Keys.Where(period => Proposal.AreSame(ledger[period], state.Ledger[period])).ToList();
        var repeat = repeated.Count == 0 ? null : new Repeat(state.Code, state.Version, repeated, filingDecider.Import);
        return new(decisions, Events: [], Labels: [], repeat) { ProposalEvents = [.. events] };
    }

    /// <summary>A filing mends a returned statement as it does a pending one, unless it starts again in another currency.</summary>
    private Ledger BasisOf(Filing filing, Ledger ledger)
    {
        var period = filing.Statement.Period;
        if (proposals[period]?.Statement is not { } proposed)
            return ledger;
        if (proposed.Currency == (filing.Statement.Currency ?? filingDecider.HomeCurrency))
            return ledger.With(proposed);

        return state.Ledger[period] is { } inForce ? ledger.With(inForce) : ledger.Without(period);
    }

    private bool WouldRegroup(Filing filing) => !FilingDecider.WithLabelsOf(filing, state.Description).SaysTheSameAs(state.Description);

    /// <summary>Null if the period's proposal, or its lack of one, stays as it is.</summary>
    private ProposalEvent? EventFor(Statement statement, decimal unit)
    {
        var period = statement.Period;
        var open = proposals[period];
        var import = filingDecider.Import;
        if (Proposal.AreSame(statement, state.Ledger[period]))
            return open is null ? null : new ProposalTakenBack(period) { By = Caller.Author, Import = import };

        var isSentAgain = open is { Status: ProposalStatus.Pending, Proposed: var last }
            && last.By.Id == Caller.Author.Id
            && last.Import == import
            && Proposal.AreSame(statement, open.Statement);
        if (isSentAgain)
            return null;

        return new StatementProposed(period, StoredStatement.Of(statement), unit) { By = Caller.Author, Import = import };
    }
}

using Monitoring.Analysis;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Filings.Statements;

namespace Monitoring.Platform.Filings.Proposals;

/// <summary>What approving a proposal would do to its enterprise now. The review shows it, and the approval stores it.</summary>
/// <param name="Outcome">Refused if the statements that have come into force since rule it out.</param>
/// <param name="Ledger">The statements afterwards.</param>
internal sealed record ProposalEffect(
    Outcome Outcome, IReadOnlyList<EnterpriseEvent> Events, Ledger Ledger, IReadOnlyList<Finding> Findings,
    IReadOnlyList<LabelChange> Labels)
{
    /// <summary>The events name the submitter and its import, and keep to what a submitter may change, whatever its role now.</summary>
    public static ProposalEffect Of(Proposal proposal, EnterpriseState state, string tenant, string homeCurrency, DateTimeOffset now)
    {
        var import = proposal.Proposed.Import;
        var submitter = new Caller(tenant, proposal.Proposed.By, Role.Submitter);
        if (proposal.Proposed is not StatementProposed proposed)
            return OfWithdrawal(proposal.Period, state, submitter, import);

        var filing = new Filing(state.Code, proposed.Statement.Read()) { Unit = proposed.Unit };
        var decided = new FilingDecider(submitter, homeCurrency, now, import).Decide(state, [filing]);
        var decision = decided.Decisions[0];
        var ledger = decision.Statement is { } statement ? state.Ledger.With(statement) : state.Ledger;
        return new(decision.Outcome, decided.Events, ledger, decision.Findings, decided.Labels);
    }

    /// <summary>Withdrawals that need no approval are decided here too.</summary>
    public static ProposalEffect OfWithdrawal(Quarter period, EnterpriseState state, Caller caller, Guid? import = null)
    {
        if (state.Ledger[period] is null)
            return new(Outcome.Unchanged, [], state.Ledger, [], []);

        // Only an undoing withdraws a statement within an import.
        Role? undoneAs = import is null ? null : caller.Role;
        List<EnterpriseEvent> events = [new StatementWithdrawn(period) { By = caller.Author, Import = import, UndoneAs = undoneAs }];
        var remaining = state.Ledger.Without(period);
        var guard = new SectorGuard(caller, state);
        if (guard.AfterWithdrawals(remaining, import) is { } handover)
        {
            events.Add(handover);
            remaining = remaining.With(remaining[handover.Period]! with { Sector = handover.Sector });
        }

        var labels = LabelChanges.Between(state, remaining, state.Description);
        var notices = labels.Select(LabelChanges.NoticeOf).ToList();
        if (guard.HasIntervened)
            notices.Insert(0, guard.Notice);
        return new(Outcome.Withdrawn, events, remaining, notices, labels);
    }
}

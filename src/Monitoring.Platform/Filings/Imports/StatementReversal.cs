using Monitoring.Analysis;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;
using Monitoring.Import;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Filings.Proposals;
using Monitoring.Platform.Filings.Rounds;
using Monitoring.Platform.Filings.Statements;

namespace Monitoring.Platform.Filings.Imports;

/// <summary>The part of an undoing that takes back one enterprise's statements and proposals, period by period.</summary>
internal sealed class StatementReversal(UndoDecider undo, UndoneLedger undone, EnterpriseProposals stored)
{
    private static readonly Problem ChangedSince = new(
        Severity.Notice,
        "changed-since",
        UserMessage.Of(
            "undo-changed-since", "This statement was filed again or added to after the import, so it was left as it is. Check it."));

    private readonly Dictionary<Quarter, Statement> ofImport = undone.OfImport.ToDictionary(imported => imported.Period);
    private readonly UndoneProposals proposals = new(undo, stored);
    private readonly SectorGuard guard = new(undo.Job.Caller, undone.Current);

    /// <summary>Those that the import filed or proposed, oldest first.</summary>
    public List<Quarter> Periods => field ??= [.. ofImport.Keys.Union(proposals.PeriodsOfImport).Order()];

    /// <summary>The statements in force once the events are stored.</summary>
    public Ledger Ledger { get; private set; } = undone.Current.Ledger;

    public List<EnterpriseEvent> Events { get; } = [];

    public List<ProposalEvent> ProposalEvents => proposals.Events;

    public List<Problem> Problems { get; } = [];

    private ImportJob Job => undo.Job;

    private string Code => undone.Current.Code;

    /// <summary>Call this once. It fills the events and problems.</summary>
    public List<UndoneStatement> Run()
    {
        var statements = Periods.ConvertAll(Reverse);
        if (guard.AfterWithdrawals(Ledger, Job.Id) is { } handover)
        {
            Events.Add(handover);
            Ledger = Ledger.With(Ledger[handover.Period]! with { Sector = handover.Sector });
        }

        if (guard.HasIntervened)
            Problems.Add(UndoDecider.ProblemOf(Code, guard.Notice));
        return statements;
    }

    private UndoneStatement Reverse(Quarter period)
    {
        if (stored.Round.IsLocked(period))
        {
            Tell(period, UndoDecider.ProblemOf(Code, FilingRound.LockRefusal(period)));
            return new(Code, period, Outcome.Refused);
        }

        if (proposals.TakeOut(period) is not { } outcome)
            return ReverseInForce(period);

        if (outcome == Outcome.Unchanged)
            Tell(period, ChangedSince);
        return new(Code, period, outcome);
    }

    private UndoneStatement ReverseInForce(Quarter period)
    {
        // A statement that someone has withdrawn since stays withdrawn.
        if (undone.Current.Ledger[period] is not { } current)
            return new(Code, period, Outcome.Unchanged);

        var wanted = undone.Wanted[period] is { } earlier ? guard.Allowed(earlier, current) : null;
        if (!ofImport.TryGetValue(period, out var imported) || ReversalOf(current, wanted) is not { } reversal)
        {
            var isKept = imported is not null && current.HasSameFigures(imported);
            if (!isKept)
                Tell(period, ChangedSince);
            return new(Code, period, Outcome.Unchanged, isKept);
        }

        if (stored.Round.NeedsApproval(Job.Caller))
        {
            proposals.Propose(period, wanted);
            return new(Code, period, Outcome.Pending);
        }

        if (proposals.Supersede(period) is { } notice)
            Tell(period, UndoDecider.ProblemOf(Code, notice));
        Events.Add(reversal);
        Ledger = wanted is null ? Ledger.Without(period) : Ledger.With(wanted);
        return new(Code, period, wanted is null ? Outcome.Withdrawn : Outcome.Restated);
    }

    private void Tell(Quarter period, Problem problem) => Problems.Add(problem with { Enterprise = Code, Period = period.ToString() });

    /// <summary>The event that turns the current statement into the wanted one. Null if none is needed.</summary>
    private EnterpriseEvent? ReversalOf(Statement current, Statement? wanted)
    {
        var author = Job.Caller.Author;
        if (wanted is null)
            return new StatementWithdrawn(current.Period) { By = author, Import = Job.Id, UndoneAs = Job.Caller.Role };
        if (!current.HasSameFigures(wanted))
            return new StatementRestated(StoredStatement.Of(wanted)) { By = author, Import = Job.Id, UndoneAs = Job.Caller.Role };
        if (!current.HasSameLabels(wanted))
            return StatementRelabelled.As(wanted, author, Job.Id);
        return null;
    }
}

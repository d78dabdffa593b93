using Monitoring.Analysis;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Filings.Proposals;

namespace Monitoring.Platform.Filings.Imports;

/// <summary>What an undoing does to an enterprise's proposals. It collects the events as it is asked.</summary>
/// <param name="undo">The undoing, with the import that it takes back.</param>
internal sealed class UndoneProposals(UndoDecider undo, EnterpriseProposals proposals)
{
    public List<ProposalEvent> Events { get; } = [];

    /// <summary>The periods for which the import proposed a statement, whatever has become of that since.</summary>
    public IEnumerable<Quarter> PeriodsOfImport =>
        proposals.Events.Select(recorded => recorded.Data).OfType<StatementProposed>()
            .Where(proposed => proposed.Import == undo.Import)
            .Select(proposed => proposed.Period);

    private Author Author => undo.Job.Caller.Author;

    /// <summary>Takes the import out of the period's open proposal. That needs no approval, since no figure in force changes.</summary>
    /// <returns>Null if the import has no part in an open proposal.</returns>
    public Outcome? TakeOut(Quarter period)
    {
        var steps = proposals[period]?.Steps.Select(recorded => (ProposalEvent)recorded.Data).ToList() ?? [];
        if (!steps.Exists(step => step.Import == undo.Import))
            return null;
        if (steps[^1].Import != undo.Import)
            return Outcome.Unchanged;

        if (steps.FindLast(step => !undo.Disregarded.Contains(step.Import)) is { } earlier)
        {
            // It keeps its own author and import, so that undoing that import too still finds it.
            Events.Add(earlier with { });
            return Outcome.Pending;
        }

        Events.Add(new ProposalTakenBack(period) { By = Author, Import = undo.Job.Id });
        return Outcome.Withdrawn;
    }

    /// <param name="wanted">The statement to go back to. Null to withdraw the one in force.</param>
    public void Propose(Quarter period, Statement? wanted)
    {
        if (wanted is null)
            Events.Add(new WithdrawalProposed(period) { By = Author, Import = undo.Job.Id });
        else
            Events.Add(new StatementProposed(period, StoredStatement.Of(wanted)) { By = Author, Import = undo.Job.Id });
    }

    /// <inheritdoc cref="EnterpriseProposals.Supersede"/>
    public Finding? Supersede(Quarter period) => proposals.Supersede(period, Author, undo.Job.Id, Events);
}

using JasperFx.Events;
using Monitoring.Analysis;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Rounds;

namespace Monitoring.Platform.Filings.Proposals;

/// <summary>One enterprise's proposals after some events, in the round that they belong to.</summary>
internal sealed class EnterpriseProposals
{
    private static readonly Finding Superseded = new(
        Severity.Notice,
        "proposal-superseded",
        UserMessage.Of(
            "proposal-superseded", "What a submitter had sent for approval for this quarter no longer waits. History keeps it."));

    private readonly Dictionary<Quarter, Proposal> open = [];

    public EnterpriseProposals(FilingRound round, IEnumerable<IEvent> stream)
    {
        Round = round;
        Events = [.. stream];
        foreach (var recorded in Events)
            Apply(recorded);
    }

    public FilingRound Round { get; }

    public IReadOnlyList<IEvent> Events { get; }

    public IEnumerable<Proposal> Open => open.Values;

    /// <summary>Null if the period has no open proposal.</summary>
    public Proposal? this[Quarter period] => open.GetValueOrDefault(period);

    /// <summary>Ends the open proposal of a period whose statement has been changed without approval.</summary>
    /// <returns>What to tell whoever changed it. Null if the period had no open proposal.</returns>
    public Finding? Supersede(Quarter period, Author by, Guid? import, List<ProposalEvent> events)
    {
        if (this[period] is null || events.Exists(added => added.Period == period))
            return null;

        events.Add(new ProposalSuperseded(period) { By = by, Import = import });
        return Superseded;
    }

    private void Apply(IEvent recorded)
    {
        var change = (ProposalEvent)recorded.Data;
        var before = this[change.Period];
        switch (change)
        {
            case StatementProposed or WithdrawalProposed:
                var steps = before is { Status: ProposalStatus.Pending } ? before.Steps : [];
                var authors = before?.Authors ?? [];
                open[change.Period] = new(change.Period, steps.Add(recorded), authors.Add(change.By.Id), Return: null);
                break;
            case ProposalReturned when before is not null:
                open[change.Period] = before with { Return = recorded };
                break;
            default:
                open.Remove(change.Period);
                break;
        }
    }
}

using Monitoring.Analysis.Statements;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Filings.Enterprises;

namespace Monitoring.Platform.Filings.Statements;

/// <param name="Decisions">One for each filing, in their order.</param>
internal sealed record FilingDecisions(IReadOnlyList<Decision> Decisions, IReadOnlyList<EnterpriseEvent> Events);

/// <summary>From one enterprise's state and its filings to events. Pure, and shared by single statements and imports.</summary>
/// <param name="AsPeers">Whether enterprises that this registers are only peers.</param>
internal sealed record FilingDecider(Caller Caller, string HomeCurrency, DateTimeOffset ReceivedAt, Guid? Import = null, bool AsPeers = false)
{
    private static readonly Decision NotListed =
        new(Outcome.Refused, null, [new(Severity.Refused, "not-listed", "This key may not file for this enterprise.", "enterprise")]);

    private static readonly Finding NotRegrouped =
        new(Severity.Notice, "not-regrouped", "A submitter cannot set an enterprise's group or tags, so they were left as they are.",
            "group");

    private static readonly Finding StillWatched =
        new(Severity.Notice, "still-watched",
            "This enterprise was already watched, and stays so. To make it a peer, change the enterprise.", "enterprise");

    /// <param name="filings">Oldest period first.</param>
    public FilingDecisions Decide(EnterpriseState state, IEnumerable<Filing> filings)
    {
        var (ledger, description) = (state.Ledger, state.Description);
        var (decisions, events) = (new List<Decision>(), new List<EnterpriseEvent>());
        foreach (var filing in filings)
        {
            var decision = Caller.MaySee(state.Code)
                ? Admission.Decide(filing, ledger, HomeCurrency, DateOnly.FromDateTime(ReceivedAt.UtcDateTime))
                : NotListed;
            decisions.Add(decision);
            if (decision.Outcome != Outcome.Refused)
                description = new DescribeEnterprise(Group: filing.Group, Tags: filing.Tags?.ToArray()).AppliedTo(description);
            if (decision.Statement is { } statement)
            {
                ledger = ledger.With(statement);
                events.Add(EventFor(decision.Outcome, statement));
            }
        }

        // One whose statements were all withdrawn, as by undoing an import, starts afresh.
        var isNew = state.Ledger.Latest is null;
        if (AsPeers && isNew && events.Count > 0)
            description = description with { Peer = true };
        else if (AsPeers && !isNew && !description.Peer)
            Tell(StillWatched);

        if (description.SaysTheSameAs(state.Description))
            return new(decisions, events);

        // Groups and tags set the scope of alert rules, which those who are watched must not be able to leave.
        if (Caller.Role.Has(Permission.Analyse))
            events.Add(new EnterpriseDescribed(description) { By = Caller.Author, Import = Import });
        else
            Tell(NotRegrouped);
        return new(decisions, events);

        void Tell(Finding notice) => decisions[^1] = decisions[^1] with { Findings = [.. decisions[^1].Findings, notice] };
    }

    private EnterpriseEvent EventFor(Outcome outcome, Statement statement) => outcome switch
    {
        Outcome.Accepted => new StatementSubmitted(StoredStatement.Of(statement)) { By = Caller.Author, Import = Import },
        Outcome.Restated => new StatementRestated(StoredStatement.Of(statement)) { By = Caller.Author, Import = Import },
        _ => new StatementRelabelled(statement.Period, statement.Name, statement.Sector) { By = Caller.Author, Import = Import },
    };
}

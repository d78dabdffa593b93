using Monitoring.Analysis;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Filings.Proposals;
using Monitoring.Platform.Filings.Rounds;

namespace Monitoring.Platform.Filings.Statements;

/// <summary>What became of one enterprise's filings.</summary>
/// <param name="Decisions">One for each filing, in the same order.</param>
/// <param name="Repeat">The filings that were taken but left no event, if there are any.</param>
internal sealed record FilingDecisions(
    IReadOnlyList<Decision> Decisions, IReadOnlyList<EnterpriseEvent> Events, IReadOnlyList<LabelChange> Labels, Repeat? Repeat)
{
    public IReadOnlyList<ProposalEvent> ProposalEvents { get; init; } = [];
}

/// <summary>
/// Decides which events follow from an enterprise's state and its new filings. It is pure, and single statements and imports share it.
/// </summary>
/// <param name="HomeCurrency">The currency of a statement that names none.</param>
/// <param name="Import">The import that the filings came in, if any.</param>
/// <param name="AsPeers">True if the enterprises that these filings register only fill cohorts, and are not watched.</param>
internal sealed record FilingDecider(
    Caller Caller, string HomeCurrency, DateTimeOffset ReceivedAt, Guid? Import = null, bool AsPeers = false)
{
    private static readonly Decision NotListed = new(
        Outcome.Refused, null, [new(Severity.Refused, "not-listed", EnterpriseFailures.NotListedMessage, "enterprise")]);

    public static readonly Finding NotRegrouped = new(
        Severity.Notice,
        "not-regrouped",
        UserMessage.Of("submitter-cannot-regroup", "A submitter cannot set an enterprise's group or tags, so they were left as they are."),
        "group");

    private static readonly Finding StillWatched = new(
        Severity.Notice,
        "still-watched",
        UserMessage.Of(
            "enterprise-still-watched", "This enterprise was already watched, and stays so. To make it a peer, change the enterprise."),
        "enterprise");

    /// <summary>Says which quarters are locked.</summary>
    public FilingRound Round { get; init; } = FilingRound.Initial;

    /// <param name="filings">Oldest period first.</param>
    public FilingDecisions Decide(EnterpriseState state, IEnumerable<Filing> filings)
    {
        var decisions = new List<Decision>();
        var events = new List<EnterpriseEvent>();
        var repeated = new List<Quarter>();
        var guard = new SectorGuard(Caller, state);

        // Each filing is judged against the statements before it, those of this same call included.
        var ledger = state.Ledger;
        var description = state.Description;
        foreach (var filing in filings)
        {
            var decision = Admit(state.Code, guard.Allowed(filing), ledger);
            decisions.Add(decision);

            if (decision.Outcome != Outcome.Refused)
                description = WithLabelsOf(filing, description);
            if (decision.Statement is { } statement)
            {
                ledger = ledger.With(statement);
                events.Add(EventFor(decision.Outcome, statement));
            }
            else if (decision.Outcome == Outcome.Unchanged)
            {
                repeated.Add(filing.Statement.Period);
            }
        }

        // A caller whose filings were all refused may have no right to know the sector.
        if (guard.HasIntervened && decisions.Exists(decision => decision.Outcome != Outcome.Refused))
            AddToLast(decisions, guard.Notice);

        if (AsPeers)
        {
            // An enterprise whose statements were all withdrawn, as by undoing an import, counts as new again.
            var isNew = state.Ledger.Latest is null;
            if (isNew && events.Count > 0)
                description = description with { Peer = true };
            else if (!isNew && !description.Peer)
                AddToLast(decisions, StillWatched);
        }

        if (!description.SaysTheSameAs(state.Description))
        {
            // Groups and tags set the scope of alert rules, and those who are watched must not be able to leave that scope.
            if (Caller.Role.Has(Permission.Analyse))
            {
                events.Add(new EnterpriseDescribed(description) { By = Caller.Author, Import = Import });
            }
            else
            {
                description = state.Description;
                AddToLast(decisions, NotRegrouped);
            }
        }

        var labels = events.Count == 0 ? [] : LabelChanges.Between(state, ledger, description);
        foreach (var change in labels)
            AddToLast(decisions, LabelChanges.NoticeOf(change));

        var repeat = repeated.Count == 0 ? null : new Repeat(state.Code, state.Version, repeated, Import);
        return new(decisions, events, labels, repeat);
    }

    public static Description WithLabelsOf(Filing filing, Description description) =>
        new DescribeEnterprise(Group: filing.Group, Tags: filing.Tags?.ToArray()).AppliedTo(description);

    /// <summary>A notice about the enterprise is given once, with its latest filing.</summary>
    public static void AddToLast(List<Decision> decisions, Finding notice)
    {
        var last = decisions[^1];
        decisions[^1] = last with { Findings = [.. last.Findings, notice] };
    }

    public Decision Admit(string code, Filing filing, Ledger ledger)
    {
        if (!Caller.MaySee(code))
            return NotListed;
        if (Round.IsLocked(filing.Statement.Period))
            return new(Outcome.Refused, null, [FilingRound.LockRefusal(filing.Statement.Period)]);

        var today = DateOnly.FromDateTime(ReceivedAt.UtcDateTime);
        return Admission.Decide(filing, ledger, HomeCurrency, today);
    }

    private StoredStatement Stored(Statement statement) =>
        Import is null ? StoredStatement.Of(statement) : StoredStatement.CompactOf(statement);

    private EnterpriseEvent EventFor(Outcome outcome, Statement statement) => outcome switch
    {
        Outcome.Accepted => new StatementSubmitted(Stored(statement)) { By = Caller.Author, Import = Import },
        Outcome.Restated => new StatementRestated(Stored(statement)) { By = Caller.Author, Import = Import },

        // The figures are unchanged, so the statement differs only in its labels.
        _ => StatementRelabelled.As(statement, Caller.Author, Import),
    };
}

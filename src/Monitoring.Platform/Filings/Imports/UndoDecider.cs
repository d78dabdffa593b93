using JasperFx.Events;
using Monitoring.Analysis;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;
using Monitoring.Import;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Filings.Rounds;
using Monitoring.Platform.Filings.Statements;

namespace Monitoring.Platform.Filings.Imports;

/// <summary>What undoing an import does to one of its statements.</summary>
/// <param name="Outcome">withdrawn; restated, if it goes back to an earlier version; unchanged; pending; or refused.</param>
/// <param name="Kept">It is unchanged because another import, or a single filing, also holds these figures.</param>
public sealed record UndoneStatement(string Enterprise, Quarter Period, Outcome Outcome, bool Kept = false);

/// <summary>What undoing an import does to one enterprise.</summary>
/// <param name="IsEmptied">True if it loses its last statement.</param>
internal sealed record UndoneEnterprise(EnterpriseChange Change, IReadOnlyList<UndoneStatement> Statements, bool IsEmptied);

/// <summary>
/// Decides which events bring an enterprise to where it would stand if an import had never come. No event is deleted: the undoing
/// appends withdrawals and restatements.
/// </summary>
/// <param name="Job">The undoing.</param>
/// <param name="Import">The import that it takes back.</param>
/// <param name="Disregarded">Every import that is undone, and every undoing. None of their figures may come back.</param>
internal sealed record UndoDecider(ImportJob Job, Guid Import, IReadOnlySet<Guid?> Disregarded)
{
    private static readonly Problem NotListed = new(Severity.Refused, "not-listed", EnterpriseFailures.NotListedMessage);

    private static readonly Problem ChangedSince = new(
        Severity.Notice,
        "changed-since",
        UserMessage.Of(
            "undo-changed-since", "This statement was filed again or added to after the import, so it was left as it is. Check it."));

    private static readonly Problem LabelsKept = new(
        Severity.Notice,
        "labels-kept",
        UserMessage.Of(
            "undo-labels-kept", "A later import also holds this enterprise, so its group and tags were left as they are. Check them."));

    public UndoneEnterprise Decide(StoredEnterprise stored)
    {
        var (code, stream, repeats, _) = stored;
        var undone = new UndoneLedger(code, stream, repeats, Import, Disregarded);
        var proposals = new UndoneProposals(this, stored.Proposals);
        var ofImport = undone.OfImport.ToDictionary(imported => imported.Period);
        var periods = ofImport.Keys.Union(proposals.PeriodsOfImport).Order().ToList();
        if (!Job.Caller.MaySee(code))
        {
            var refused = periods.ConvertAll(period => new UndoneStatement(code, period, Outcome.Refused));
            return new(new([], TallyOf(refused), [NotListed]), refused, IsEmptied: false);
        }

        var round = stored.Proposals.Round;
        var needsApproval = round.NeedsApproval(Job.Caller);
        var state = undone.Current;
        var guard = new SectorGuard(Job.Caller, state);
        var ledger = state.Ledger;
        var events = new List<EnterpriseEvent>();
        var problems = new List<Problem>();
        var statements = periods.ConvertAll(UndoPeriod);

        if (guard.AfterWithdrawals(ledger, Job.Id) is { } handover)
        {
            events.Add(handover);
            ledger = ledger.With(ledger[handover.Period]! with { Sector = handover.Sector });
        }
        if (guard.HasIntervened)
            problems.Add(ProblemOf(code, guard.Notice));

        // The description stays for as long as some of the import's statements must.
        var keepsDescription = needsApproval || periods.Exists(round.IsLocked);
        var description = keepsDescription ? state.Description : WantedDescription(stream) ?? state.Description;
        var withLabelsKept = description with { Group = state.Description.Group, Tags = state.Description.Tags };
        if (!withLabelsKept.SaysTheSameAs(description) && IsInLaterImport(stream, repeats))
        {
            description = withLabelsKept;
            problems.Add(LabelsKept with { Enterprise = code });
        }
        if (!description.SaysTheSameAs(state.Description))
            events.Add(new EnterpriseDescribed(description) { By = Job.Caller.Author, Import = Job.Id });

        var labels = LabelChanges.Between(state, ledger, description);
        problems.AddRange(labels.Select(change => ProblemOf(code, LabelChanges.NoticeOf(change))));

        var tally = TallyOf(statements) with { Relabelled = labels.Count > 0 ? 1 : 0 };
        var isEmptied = state.Ledger.Latest is not null && ledger.Latest is null;
        return new(new(events, tally, problems) { ProposalEvents = proposals.Events }, statements, isEmptied);

        UndoneStatement UndoPeriod(Quarter period)
        {
            void Tell(Problem problem) => problems.Add(problem with { Enterprise = code, Period = period.ToString() });

            if (round.IsLocked(period))
            {
                Tell(ProblemOf(code, FilingRound.LockRefusal(period)));
                return new(code, period, Outcome.Refused);
            }

            if (proposals.TakeOut(period) is { } outcome)
            {
                if (outcome == Outcome.Unchanged)
                    Tell(ChangedSince);
                return new(code, period, outcome);
            }

            // A statement that someone has withdrawn since stays withdrawn.
            if (state.Ledger[period] is not { } current)
                return new(code, period, Outcome.Unchanged);

            var wanted = undone.Wanted[period] is { } earlier ? guard.Allowed(earlier, current) : null;
            if (!ofImport.TryGetValue(period, out var imported) || ReversalOf(current, wanted) is not { } reversal)
            {
                var isKept = imported is not null && current.HasSameFigures(imported);
                if (!isKept)
                    Tell(ChangedSince);
                return new(code, period, Outcome.Unchanged, isKept);
            }

            if (needsApproval)
            {
                proposals.Propose(period, wanted);
                return new(code, period, Outcome.Pending);
            }

            if (proposals.Supersede(period) is { } notice)
                Tell(ProblemOf(code, notice));
            events.Add(reversal);
            ledger = wanted is null ? ledger.Without(period) : ledger.With(wanted);
            return new(code, period, wanted is null ? Outcome.Withdrawn : Outcome.Restated);
        }
    }

    private static Tally TallyOf(List<UndoneStatement> statements) =>
        Tally.Of(statements.Select(statement => statement.Outcome)) with { Kept = statements.Count(statement => statement.Kept) };

    private static Problem ProblemOf(string code, Finding notice) =>
        new(notice.Severity, notice.Code, notice.UserMessage!) { Enterprise = code };

    /// <summary>
    /// Whether an import that still counts came after this one described the enterprise. It may have given the same group and tags, which
    /// leaves no record. Taking them away would then end the alerts of every rule that is scoped by them.
    /// </summary>
    private bool IsInLaterImport(IEnumerable<IEvent> stream, IEnumerable<Repeat> repeats)
    {
        var describedAt = stream.Last(recorded => recorded.Data is EnterpriseDescribed described && described.Import == Import).Version;
        var wrote = stream.Where(recorded => recorded.Version > describedAt).Select(recorded => (recorded.Data as EnterpriseEvent)?.Import);
        var repeated = repeats.Where(repeat => repeat.Version >= describedAt).Select(repeat => repeat.Import);
        return wrote.Concat(repeated).Any(import => import is not null && !Disregarded.Contains(import));
    }

    /// <summary>Each event holds the complete description, so only the fields that an event changed count as its own.</summary>
    /// <returns>Null if the import did not describe the enterprise.</returns>
    private Description? WantedDescription(IEnumerable<IEvent> stream)
    {
        var descriptions = stream.Select(recorded => recorded.Data).OfType<EnterpriseDescribed>().ToList();
        if (!descriptions.Exists(described => described.Import == Import))
            return null;

        var wanted = Description.None;
        var previous = Description.None;
        foreach (var described in descriptions)
        {
            if (!Disregarded.Contains(described.Import))
                wanted = wanted.WithChanges(previous, described.Description);
            previous = described.Description;
        }
        return wanted;
    }

    /// <summary>The event that turns the current statement into the wanted one. Null if none is needed.</summary>
    private EnterpriseEvent? ReversalOf(Statement current, Statement? wanted)
    {
        var author = Job.Caller.Author;
        if (wanted is null)
            return new StatementWithdrawn(current.Period) { By = author, Import = Job.Id, UndoneAs = Job.Caller.Role };
        if (!current.HasSameFigures(wanted))
            return new StatementRestated(StoredStatement.Of(wanted)) { By = author, Import = Job.Id, UndoneAs = Job.Caller.Role };
        if (current.Name != wanted.Name || current.Sector != wanted.Sector)
            return new StatementRelabelled(current.Period, wanted.Name, wanted.Sector) { By = author, Import = Job.Id };
        return null;
    }
}

using JasperFx.Events;
using Monitoring.Analysis;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;
using Monitoring.Import;
using Monitoring.Platform.Filings.Enterprises;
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

    private static readonly Problem LabelsKept = new(
        Severity.Notice,
        "labels-kept",
        UserMessage.Of(
            "undo-labels-kept", "A later import also holds this enterprise, so its group and tags were left as they are. Check them."));

    public UndoneEnterprise Decide(StoredEnterprise stored)
    {
        var (code, stream, repeats, proposals) = stored;
        var undone = new UndoneLedger(code, stream, repeats, Import, Disregarded);
        var reversal = new StatementReversal(this, undone, proposals);
        if (!Job.Caller.MaySee(code))
        {
            var refused = reversal.Periods.ConvertAll(period => new UndoneStatement(code, period, Outcome.Refused));
            return new(new([], TallyOf(refused), [NotListed]), refused, IsEmptied: false);
        }

        var statements = reversal.Run();
        var state = undone.Current;
        var ledger = reversal.Ledger;
        var events = reversal.Events;
        var problems = reversal.Problems;

        // The description stays for as long as some of the import's statements must.
        var keepsDescription = proposals.Round.NeedsApproval(Job.Caller) || reversal.Periods.Exists(proposals.Round.IsLocked);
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
        return new(new(events, tally, problems) { ProposalEvents = reversal.ProposalEvents }, statements, isEmptied);
    }

    private static Tally TallyOf(List<UndoneStatement> statements) =>
        Tally.Of(statements.Select(statement => statement.Outcome)) with { Kept = statements.Count(statement => statement.Kept) };

    public static Problem ProblemOf(string code, Finding notice) =>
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
}

using System.Data.Common;
using JasperFx.Events;
using Marten;
using Monitoring.Analysis;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;
using Monitoring.Import;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Enterprises;

namespace Monitoring.Platform.Filings.Imports;

/// <summary>An enterprise that an import wrote to.</summary>
/// <param name="Statements">How many of its statements the import filed or relabelled.</param>
internal sealed record TouchedEnterprise(string Code, string SortKey, int Statements);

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

    public static async Task<UndoDecider> ForAsync(IQuerySession session, ImportJob job, Guid import, CancellationToken cancellation)
    {
        var undoings = await session.Query<ImportJob>().Where(other => other.Undoes != null).ToListAsync(cancellation);

        // An undoing that waits behind this one has not yet taken its import back, so that import still counts.
        var begun = undoings.Where(other => other.Finished || other.Id == job.Id);
        var disregarded = begun.SelectMany(other => new[] { other.Id, other.Undoes }).ToHashSet();
        return new(job, import, disregarded);
    }

    /// <summary>In the order in which the import wrote them, which keeps each cohort together.</summary>
    public Task<List<TouchedEnterprise>> TouchedEnterprisesAsync(IQuerySession session, CancellationToken cancellation)
    {
        const string Query = """
            select stream_id, min(seq_id), count(*) filter (where data ? 'statement' or data ? 'period')
            from monitoring.mt_events where tenant_id = $1 and data ->> 'import' = $2 group by 1 order by 2
            """;
        return session.RowsAsync(Query, [session.TenantId, Import.ToString()], ReadTouched, cancellation);
    }

    public EnterpriseChange Decide(string code, IEnumerable<IEvent> stream)
    {
        var importsEvents = stream.Select(recorded => recorded.Data).OfType<Recorded>().Where(data => data.Import == Import).ToList();
        var periods = importsEvents.Select(PeriodOf).OfType<Quarter>().ToList();
        if (!Job.Caller.MaySee(code))
            return new([], periods.Select(_ => Outcome.Refused), [NotListed]);

        var current = EnterpriseStreams.Fold(code, stream);
        var wanted = EnterpriseStreams.Fold(code, stream.Where(recorded => !Disregarded.Contains((recorded.Data as Recorded)?.Import)));

        var events = new List<EnterpriseEvent>();
        var outcomes = new List<Outcome>();
        var problems = new List<Problem>();
        foreach (var period in periods)
        {
            var reversal = ReversalOf(current.Ledger[period], wanted.Ledger[period]);
            outcomes.Add(OutcomeOf(reversal));
            if (reversal is not null)
                events.Add(reversal);
            else if (current.Ledger[period] is not null)
                problems.Add(ChangedSince with { Enterprise = code, Period = period.ToString() });
        }

        if (importsEvents.Exists(data => data is EnterpriseDescribed))
        {
            var description = WantedDescription(stream);
            if (!description.SaysTheSameAs(current.Description))
                events.Add(new EnterpriseDescribed(description) { By = Job.Caller.Author, Import = Job.Id });
        }
        return new(events, outcomes, problems);
    }

    private static TouchedEnterprise ReadTouched(DbDataReader row)
    {
        var code = row.GetString(0)[EnterpriseStreams.Prefix.Length..];

        // Padded, so that the order of the texts is that of the numbers.
        var sortKey = $"{row.GetInt64(1):D19}";
        return new(code, sortKey, (int)row.GetInt64(2));
    }

    private static Quarter? PeriodOf(Recorded data) => data switch
    {
        StatementSubmitted submitted => submitted.Statement.Period,
        StatementRestated restated => restated.Statement.Period,
        StatementRelabelled relabelled => relabelled.Period,
        _ => null,
    };

    private static Outcome OutcomeOf(EnterpriseEvent? reversal) => reversal switch
    {
        null => Outcome.Unchanged,
        StatementWithdrawn => Outcome.Withdrawn,
        _ => Outcome.Restated,
    };

    /// <summary>Each event holds the complete description, so only the fields that an event changed count as its own.</summary>
    private Description WantedDescription(IEnumerable<IEvent> stream)
    {
        var wanted = Description.None;
        var previous = Description.None;
        foreach (var described in stream.Select(recorded => recorded.Data).OfType<EnterpriseDescribed>())
        {
            if (!Disregarded.Contains(described.Import))
                wanted = wanted.WithChanges(previous, described.Description);
            previous = described.Description;
        }
        return wanted;
    }

    /// <summary>The event that turns the current statement into the wanted one. Null if none is needed.</summary>
    private EnterpriseEvent? ReversalOf(Statement? current, Statement? wanted)
    {
        var author = Job.Caller.Author;

        // A statement that someone has withdrawn since stays withdrawn.
        if (current is null)
            return null;
        if (wanted is null)
            return new StatementWithdrawn(current.Period) { By = author, Import = Job.Id };
        if (!current.HasSameFigures(wanted))
            return new StatementRestated(StoredStatement.Of(wanted)) { By = author, Import = Job.Id };
        if (current.Name != wanted.Name || current.Sector != wanted.Sector)
            return new StatementRelabelled(current.Period, wanted.Name, wanted.Sector) { By = author, Import = Job.Id };
        return null;
    }
}

using JasperFx.Events;
using Marten;
using Monitoring.Analysis;
using Monitoring.Analysis.Statements;
using Monitoring.Import;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Enterprises;

namespace Monitoring.Platform.Filings.Imports;

/// <summary>Brings what an import touched to where it would stand had that import never come. History is only added to.</summary>
/// <param name="Void">The imports that are undone, and their undoings: none of their figures may come back.</param>
internal sealed record ImportUndo(ImportJob Job, Guid Import, IReadOnlySet<Guid?> Void)
{
    public static async Task<ImportUndo> OfAsync(IQuerySession session, ImportJob job, Guid import, CancellationToken cancellation)
    {
        var undoings = await session.Query<ImportJob>().Where(other => other.Undoes != null).ToListAsync(cancellation);

        // One that waits behind this has yet to take its own statements back.
        var begun = undoings.Where(other => other.Finished || other.Id == job.Id);
        return new(job, import, begun.SelectMany(other => new[] { other.Id, other.Undoes }).ToHashSet());
    }

    /// <summary>The enterprises that the import wrote to, in its own order, which is that of their cohorts.</summary>
    public Task<List<(string Code, string SortKey, int Statements)>> TouchedAsync(IQuerySession session, CancellationToken cancellation) =>
        session.RowsAsync(
            """
            select stream_id, min(seq_id), count(*) filter (where data ? 'statement' or data ? 'period')
            from monitoring.mt_events where tenant_id = $1 and data ->> 'import' = $2 group by 1 order by 2
            """,
            [session.TenantId, Import.ToString()],
            row => (row.GetString(0)[EnterpriseStreams.KeyOf("").Length..], $"{row.GetInt64(1):D19}", (int)row.GetInt64(2)), cancellation);

    public EnterpriseChange Decide(string code, IEnumerable<IEvent> stream)
    {
        var own = stream.Select(recorded => recorded.Data).OfType<Recorded>().Where(data => data.Import == Import).ToList();
        var periods = own.Select(PeriodOf).OfType<Quarter>().ToList();
        if (!Job.Caller.MaySee(code))
            return new([], periods.Select(_ => Outcome.Refused),
                [new(Severity.Refused, "not-listed", "This key may not file for this enterprise.")]);

        var now = EnterpriseStreams.Fold(code, stream);
        var without = EnterpriseStreams.Fold(code, stream.Where(recorded => !Void.Contains((recorded.Data as Recorded)?.Import)));
        var (events, outcomes, problems) = (new List<EnterpriseEvent>(), new List<Outcome>(), new List<Problem>());
        foreach (var period in periods)
        {
            var restoring = Restoring(now.Ledger[period], without.Ledger[period]);
            outcomes.Add(restoring switch { null => Outcome.Unchanged, StatementWithdrawn => Outcome.Withdrawn, _ => Outcome.Restated });
            if (restoring is not null)
                events.Add(restoring);
            else if (now.Ledger[period] is not null)
                problems.Add(ChangedSince with { Enterprise = code, Period = period.ToString() });
        }

        if (own.Exists(data => data is EnterpriseDescribed) && DescribedWithout(stream) is var wanted
            && !wanted.SaysTheSameAs(now.Description))
            events.Add(new EnterpriseDescribed(wanted) { By = Job.Caller.Author, Import = Job.Id });
        return new(events, outcomes, problems);
    }

    private static Problem ChangedSince => new(
        Severity.Notice, "changed-since",
        "This statement was filed again or added to after the import, so it was left as it is. Check it.");

    private static Quarter? PeriodOf(Recorded data) => data switch
    {
        StatementSubmitted submitted => submitted.Statement.Period,
        StatementRestated restated => restated.Statement.Period,
        StatementRelabelled relabelled => relabelled.Period,
        _ => null,
    };

    /// <summary>Each event holds the whole description, so only the fields that it changed count as its own.</summary>
    private Description DescribedWithout(IEnumerable<IEvent> stream)
    {
        var (wanted, before) = (Description.None, Description.None);
        foreach (var described in stream.Select(recorded => recorded.Data).OfType<EnterpriseDescribed>())
        {
            if (!Void.Contains(described.Import))
                wanted = wanted.WithChanges(before, described.Description);
            before = described.Description;
        }

        return wanted;
    }

    private EnterpriseEvent? Restoring(Statement? now, Statement? wanted) => (now, wanted) switch
    {
        (null, _) => null,
        (_, null) => new StatementWithdrawn(now.Period) { By = Job.Caller.Author, Import = Job.Id },
        _ when !now.HasSameFigures(wanted) => new StatementRestated(StoredStatement.Of(wanted)) { By = Job.Caller.Author, Import = Job.Id },
        _ when (now.Name, now.Sector) != (wanted.Name, wanted.Sector) =>
            new StatementRelabelled(now.Period, wanted.Name, wanted.Sector) { By = Job.Caller.Author, Import = Job.Id },
        _ => null,
    };
}

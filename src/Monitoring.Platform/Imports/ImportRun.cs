using System.Diagnostics.Metrics;
using Marten;
using Monitoring.Analysis.Statements;
using Monitoring.Import;
using Monitoring.Platform.Enterprises;
using Monitoring.Platform.Scoring;
using Monitoring.Platform.Statements;
using Monitoring.Platform.Storage;
using Monitoring.Platform.Tenants;

namespace Monitoring.Platform.Imports;

/// <summary>Carries one import on from wherever it stands. Reading is repeatable, so after a crash it reads again and skips to its cursor.</summary>
internal sealed partial class ImportRun(
    IDocumentStore store, ProjectionProgress progress, TimeProvider clock, IMeterFactory meters, ILogger<ImportRun> log)
{
    /// <summary>Enough for appends to be fast, and few enough that a single statement does not wait long for its turn.</summary>
    private const int StatementsPerStep = 1_000;

    private readonly Counter<long> statements =
        meters.Create(PlatformTelemetry.Name).CreateCounter<long>("monitoring.import.statements", "{statement}", "Statements taken in by imports.");

    public async Task FinishAsync(ImportJob job, CancellationToken cancellation)
    {
        await using var session = store.LightweightSession(job.Caller.Tenant);
        try
        {
            using var contents = await LocalCopy.ReadAsync(session, job, cancellation);
            var intake = new Intake(job.Caller, (await session.TenantAsync(cancellation)).Currency, job.ReceivedAt, job.Id, job.Peer);
            if (job.Total is null)
            {
                job = job with { Total = contents.Count + contents.Refused, Tally = new(Refused: contents.Refused) };
                session.Store(job = ProblemRows.Add(session, job, contents.Problems));
                await session.SaveChangesAsync(cancellation);
            }

            foreach (var step in Steps(contents, job))
            {
                if (await TakeAsync(job, intake, step, cancellation) is not { } next)
                    return;
                job = next;
            }

            await EndAsync(job with { Failed = contents is { HasUnreadableFile: true, Count: 0 } }, [], cancellation);
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested && !error.IsOutage())
        {
            // Trying again would fail again, and hold up the tenant's later imports.
            LogFault(error, job.Id);
            const string Message = "The import stopped on a fault in the platform, which the operator's log describes. "
                + "What is counted was stored; sending the file again adds only the rest.";
            await EndAsync(job with { Failed = true }, [new(Severity.Refused, "internal-error", Message)], cancellation);
        }
    }

    private static IEnumerable<List<EnterpriseFilings>> Steps(ImportContents contents, ImportJob job)
    {
        var (step, size, last) = (new List<EnterpriseFilings>(), 0, job.LastSortKey());
        foreach (var enterprise in contents.Enterprises.SkipWhile(enterprise => string.CompareOrdinal(enterprise.SortKey, last) <= 0))
        {
            step.Add(enterprise);
            if ((size += enterprise.Filings.Count) < StatementsPerStep)
                continue;
            yield return step;
            (step, size) = ([], 0);
        }

        if (step.Count > 0)
            yield return step;
    }

    /// <returns>Null if another node has moved the import on: this one lost its turn with its connection.</returns>
    private async Task<ImportJob?> TakeAsync(ImportJob job, Intake intake, List<EnterpriseFilings> step, CancellationToken cancellation)
    {
        string[] codes = [.. step.Select(enterprise => enterprise.Enterprise).Where(code => Labels.CheckCode(code) is null)];
        await using var writer = await EnterpriseWriter.BeginAsync(store, job.Caller.Tenant, codes, cancellation);
        if ((await writer.Session.LoadAsync<ImportJob>(job.Id, cancellation))?.Cursor != job.Cursor)
            return null;

        var (tally, problems) = (job.Tally, new List<Problem>());
        foreach (var (code, _, filings) in step)
        {
            var intaken = intake.Decide(writer.StateOf(code), filings.Select(sourced => sourced.Filing));
            writer.Append(code, intaken.Events);
            foreach (var (sourced, decision) in filings.Zip(intaken.Decisions))
            {
                tally = tally.With(decision.Outcome);
                problems.AddRange(decision.Findings.Select(sourced.ToProblem));
            }
        }

        var next = ProblemRows.Add(writer.Session, job.After(step[^1]) with { Tally = tally }, problems);
        writer.Session.Store(next);
        await writer.CommitAsync(cancellation);
        statements.Add(step.Sum(enterprise => enterprise.Filings.Count));
        return next;
    }

    private async Task EndAsync(ImportJob job, Problem[] problems, CancellationToken cancellation)
    {
        await using var session = store.LightweightSession(job.Caller.Tenant);
        var last = (await progress.MarksAsync(cancellation)).Stored;
        session.Store(ProblemRows.Add(session, job with { Finished = true, FinishedAt = clock.GetUtcNow(), LastSequence = last }, problems));
        Uploads.Delete(session, job.Id);
        await session.SaveChangesAsync(cancellation);
    }

    [LoggerMessage(LogLevel.Error, "Import {Import} failed.")]
    private partial void LogFault(Exception error, Guid import);
}

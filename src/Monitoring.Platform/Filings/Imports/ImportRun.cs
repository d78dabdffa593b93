using System.Diagnostics.Metrics;
using Marten;
using Monitoring.Analysis.Statements;
using Monitoring.Import;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Core.Telemetry;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Filings.Statements;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Filings.Imports;

/// <summary>
/// Carries one import on from wherever it stands. Reading is repeatable, so after a crash it reads again and skips to its cursor.
/// </summary>
internal sealed partial class ImportRun(
    IDocumentStore store, IScoringProgress progress, ImportThrottle throttle, TimeProvider clock, IMeterFactory meters, ILogger<ImportRun> log)
{
    /// <summary>Enough for appends to be fast, and few enough that a single statement does not wait long for its turn.</summary>
    private const int StatementsPerStep = 2_000;

    private readonly Counter<long> statements =
        meters.Create(PlatformTelemetry.Name)
            .CreateCounter<long>("monitoring.import.statements", "{statement}", "Statements taken in by imports.");

    public async Task FinishAsync(ImportJob job, CancellationToken cancellation)
    {
        try
        {
            await (job.Undoes is { } undone ? UndoAsync(job, undone, cancellation) : ImportAsync(job, cancellation));
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested && !error.IsOutage())
        {
            // Trying again would fail again, and hold up the tenant's later imports.
            LogFault(error, job.Id);
            const string Message = "The import stopped on a fault in the platform, which the operator's log describes. "
                + "What is counted was stored; sending the file again adds only the rest.";
            await using var session = store.QuerySession(job.Caller.Tenant);
            var reached = await session.LoadAsync<ImportJob>(job.Id, cancellation) ?? job;
            await EndAsync(reached with { Failed = true }, [new(Severity.Refused, "internal-error", Message)], cancellation);
        }
    }

    private static IEnumerable<ImportBatch> Steps(ImportContents contents, ImportJob job, FilingDecider decider)
    {
        var (step, size, last) = (new List<EnterpriseFilings>(), 0, job.LastSortKey());
        foreach (var enterprise in contents.Enterprises.SkipWhile(enterprise => string.CompareOrdinal(enterprise.SortKey, last) <= 0))
        {
            step.Add(enterprise);
            if ((size += enterprise.Filings.Count) < StatementsPerStep)
                continue;
            yield return StepOf(step, decider);
            (step, size) = ([], 0);
        }

        if (step.Count > 0)
            yield return StepOf(step, decider);
    }

    private static ImportBatch StepOf(List<EnterpriseFilings> enterprises, FilingDecider decider)
    {
        var filings = enterprises.ToDictionary(enterprise => enterprise.Enterprise, enterprise => enterprise.Filings);
        return new([.. filings.Keys], enterprises[^1].SortKey, (code, stream) =>
        {
            var (decisions, events) = decider.Decide(EnterpriseStreams.Fold(code, stream), filings[code].Select(sourced => sourced.Filing));
            var problems = filings[code].Zip(decisions).SelectMany(pair => pair.Second.Findings.Select(pair.First.ToProblem));
            return new(events, decisions.Select(decision => decision.Outcome), problems);
        });
    }

    private async Task ImportAsync(ImportJob job, CancellationToken cancellation)
    {
        await using var session = store.LightweightSession(job.Caller.Tenant);
        using var contents = await LocalCopy.ReadAsync(session, job, cancellation);
        var decider = new FilingDecider(job.Caller, (await session.TenantAsync(cancellation)).Currency, job.ReceivedAt, job.Id, job.Peer);
        if (job.Total is null)
        {
            job = job with { Total = contents.Count + contents.Refused, Tally = new(Refused: contents.Refused) };
            session.Store(job = ProblemRows.Add(session, job, contents.Problems));
            await session.SaveChangesAsync(cancellation);
        }

        if (await TakeAsync(job, Steps(contents, job, decider), cancellation) is { } taken)
            await EndAsync(taken with { Failed = contents is { HasUnreadableFile: true, Count: 0 } }, [], cancellation);
    }

    private async Task UndoAsync(ImportJob job, Guid undone, CancellationToken cancellation)
    {
        await using var session = store.QuerySession(job.Caller.Tenant);
        var undoing = await ImportUndo.OfAsync(session, job, undone, cancellation);
        var (touched, last) = (await undoing.TouchedAsync(session, cancellation), job.LastSortKey());
        job = job with { Total = touched.Sum(enterprise => enterprise.Statements) };
        var steps = touched.SkipWhile(enterprise => string.CompareOrdinal(enterprise.SortKey, last) <= 0).Chunk(StatementsPerStep / 4)
            .Select(step => new ImportBatch([.. step.Select(enterprise => enterprise.Code)], step[^1].SortKey, undoing.Decide));
        if (await TakeAsync(job, steps, cancellation) is { } taken)
            await EndAsync(taken, [], cancellation);
    }

    /// <summary>Drafts each step while the one before commits. No enterprise is in two steps.</summary>
    /// <returns>Null if another node has moved the import on.</returns>
    private async Task<ImportJob?> TakeAsync(ImportJob job, IEnumerable<ImportBatch> steps, CancellationToken cancellation)
    {
        await using var session = store.QuerySession(job.Caller.Tenant);
        using var remaining = steps.GetEnumerator();
        async Task<ImportDraft?> DraftNextAsync() => remaining.MoveNext() ? await remaining.Current.DraftAsync(session, cancellation) : null;

        var (reached, draft) = ((ImportJob?)job, await DraftNextAsync());
        while (reached is not null && draft is not null)
        {
            var (committing, drafting) = (CommitAsync(reached, draft, cancellation), Task.Run(DraftNextAsync, cancellation));
            await Task.WhenAll(committing, drafting);
            (reached, draft) = (await committing, await drafting);
        }

        return reached;
    }

    private async Task<ImportJob?> CommitAsync(ImportJob job, ImportDraft draft, CancellationToken cancellation)
    {
        var next = await draft.Step.CommitAsync(store, job, draft, cancellation);
        if (next is { DryRun: false, Undoes: null })
            statements.Add(draft.Outcomes.Count);
        await throttle.PauseAsync( job.Caller.Tenant, cancellation);
        return next;
    }

    private async Task EndAsync(ImportJob job, Problem[] problems, CancellationToken cancellation)
    {
        await using var session = store.LightweightSession(job.Caller.Tenant);
        var last = job.DryRun ? 0 : (await progress.PositionAsync(job.Caller.Tenant, cancellation)).Stored;
        session.Store(
            ProblemRows.Add(session, job with { Finished = true, FinishedAt = clock.GetUtcNow(), LastSequence = last }, problems));
        Uploads.Delete(session, job.Id);
        await session.SaveChangesAsync(cancellation);
    }

    [LoggerMessage(LogLevel.Error, "Import {Import} failed.")]
    private partial void LogFault(Exception error, Guid import);
}

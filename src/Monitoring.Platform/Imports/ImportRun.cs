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

/// <summary>What an import, or its undoing, does to one enterprise.</summary>
/// <param name="Outcomes">One for each statement.</param>
internal sealed record Change(IReadOnlyList<EnterpriseEvent> Events, IEnumerable<Outcome> Outcomes, IEnumerable<Problem> Problems);

/// <summary>
/// Carries one import on from wherever it stands. Reading is repeatable, so after a crash it reads again and skips to its cursor.
/// </summary>
internal sealed partial class ImportRun(
    IDocumentStore store, ProjectionProgress progress, TimeProvider clock, IMeterFactory meters, ILogger<ImportRun> log)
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

    private async Task ImportAsync(ImportJob job, CancellationToken cancellation)
    {
        await using var session = store.LightweightSession(job.Caller.Tenant);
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
            var filings = step.ToDictionary(enterprise => enterprise.Enterprise, enterprise => enterprise.Filings);
            if (await TakeAsync(job, [.. filings.Keys], step[^1].SortKey, Decide, cancellation) is not { } next)
                return;
            job = next;
            statements.Add(job.DryRun ? 0 : step.Sum(enterprise => enterprise.Filings.Count));
            await ImportPace.PauseAsync(progress, job.Caller.Tenant, cancellation);

            Change Decide(string code, EnterpriseWriter writer)
            {
                var (decisions, events) = intake.Decide(writer.StateOf(code), filings[code].Select(sourced => sourced.Filing));
                var problems = filings[code].Zip(decisions).SelectMany(pair => pair.Second.Findings.Select(pair.First.ToProblem));
                return new(events, decisions.Select(decision => decision.Outcome), problems);
            }
        }

        await EndAsync(job with { Failed = contents is { HasUnreadableFile: true, Count: 0 } }, [], cancellation);
    }

    private async Task UndoAsync(ImportJob job, Guid undone, CancellationToken cancellation)
    {
        await using var session = store.QuerySession(job.Caller.Tenant);
        var undoing = await Undoing.OfAsync(session, job, undone, cancellation);
        var (touched, last) = (await undoing.TouchedAsync(session, cancellation), job.LastSortKey());
        job = job with { Total = touched.Sum(enterprise => enterprise.Statements) };
        foreach (var step in touched.SkipWhile(enterprise => string.CompareOrdinal(enterprise.SortKey, last) <= 0)
            .Chunk(StatementsPerStep / 4))
        {
            string[] codes = [.. step.Select(enterprise => enterprise.Code)];
            var next =
                await TakeAsync(job, codes, step[^1].SortKey, (code, writer) => undoing.Decide(code, writer.EventsOf(code)), cancellation);
            if (next is null)
                return;
            job = next;
        }

        await EndAsync(job, [], cancellation);
    }

    /// <returns>Null if another node has moved the import on: this one lost its turn with its connection.</returns>
    private async Task<ImportJob?> TakeAsync(
        ImportJob job, string[] codes, string sortKey, Func<string, EnterpriseWriter, Change> decide, CancellationToken cancellation)
    {
        var valid = Array.FindAll(codes, code => Labels.CheckCode(code) is null);
        await using var writer = await EnterpriseWriter.BeginAsync(store, job.Caller.Tenant, valid, cancellation);
        if ((await writer.Session.LoadAsync<ImportJob>(job.Id, cancellation))?.Cursor != job.Cursor)
            return null;

        var (tally, problems) = (job.Tally, new List<Problem>());
        foreach (var code in codes)
        {
            var change = decide(code, writer);
            writer.AppendInBulk(code, job.DryRun ? [] : change.Events);
            tally = change.Outcomes.Aggregate(tally, (sum, outcome) => sum.With(outcome));
            problems.AddRange(change.Problems);
        }

        var next = ProblemRows.Add(writer.Session, job.After(sortKey) with { Tally = tally }, problems);
        writer.Session.Store(next);
        await writer.CommitAsync(cancellation);
        return next;
    }

    private async Task EndAsync(ImportJob job, Problem[] problems, CancellationToken cancellation)
    {
        await using var session = store.LightweightSession(job.Caller.Tenant);
        var last = job.DryRun ? 0 : (await progress.MarksAsync(job.Caller.Tenant, cancellation)).Stored;
        session.Store(
            ProblemRows.Add(session, job with { Finished = true, FinishedAt = clock.GetUtcNow(), LastSequence = last }, problems));
        Uploads.Delete(session, job.Id);
        await session.SaveChangesAsync(cancellation);
    }

    [LoggerMessage(LogLevel.Error, "Import {Import} failed.")]
    private partial void LogFault(Exception error, Guid import);
}

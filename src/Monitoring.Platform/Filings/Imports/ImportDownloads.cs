using System.Runtime.CompilerServices;
using Marten;
using Monitoring.Import;
using Monitoring.Import.Exports;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Files;

namespace Monitoring.Platform.Filings.Imports;

public static class ImportDownloads
{
    private const int ProblemsAtOnce = 50_000;

    private enum Format
    {
        Json,
        Csv,
        Xlsx,
    }

    public static Download Template(Requires<Can.Read> access)
    {
        access.Check();
        return new("statements.xlsx", SheetWriter.ContentType, Import.Exports.Template.WriteAsync);
    }

    /// <summary>Every problem of an import, as XLSX or CSV.</summary>
    /// <param name="word">Words a problem for a reader of the pages. Without it, the messages are the API's.</param>
    public static async Task<Answer<Download>> ProblemsAsync(
        Guid id, bool asCsv, Requires<Can.Read> access, IDocumentStore store, CancellationToken cancellation,
        Func<Problem, string>? word = null)
    {
        var caller = access.Check();
        await using var session = store.QuerySession(caller.Tenant);
        if (await ImportQueries.FindAsync(session, id, caller, cancellation) is null)
            return ImportQueries.NoSuchImport;
        var problems = AllAsync(store, caller.Tenant, id, CancellationToken.None);
        if (word is not null)
            problems = problems.Select(problem => problem with { Message = word(problem) });
        return asCsv
            ? new Download("problems.csv", "text/csv; charset=utf-8", (output, stop) => ProblemSheet.WriteCsvAsync(output, problems, stop))
            : new Download("problems.xlsx", SheetWriter.ContentType, (output, stop) => ProblemSheet.WriteXlsxAsync(output, problems, stop));
    }

    /// <param name="format">json gives a page; csv and xlsx give them all.</param>
    internal static async Task<IResult> ProblemsRouteAsync(
        Guid id, [AsParameters] Paging paging, Requires<Can.Read> access, IDocumentStore store,
        CancellationToken cancellation, string? format = null)
    {
        if (Parameters.Choice<Format>("format", format) is not ({ } chosen and not Format.Json))
            return await ImportQueries.ProblemsAsync(id, paging, access, store, cancellation);
        var answer = await ProblemsAsync(id, chosen == Format.Csv, access, store, cancellation);
        return answer.Failed ? answer.Failure : answer.Value;
    }

    private static async IAsyncEnumerable<Problem> AllAsync(
        IDocumentStore store, string tenant, Guid id, [EnumeratorCancellation] CancellationToken cancellation)
    {
        await using var session = store.QuerySession(tenant);
        var skip = 0;
        while (await ProblemRows.ReadAsync(session, id, skip, ProblemsAtOnce, cancellation) is [_, ..] problems)
        {
            foreach (var problem in problems)
                yield return problem;
            skip += problems.Count;
        }
    }
}

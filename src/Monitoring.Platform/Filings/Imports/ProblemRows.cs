using System.Text.Json;
using Marten;
using Monitoring.Analysis;
using Monitoring.Analysis.Statements;
using Monitoring.Import;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Filings.Imports;

/// <summary>An import's problems, apart from its job, which is rewritten at every step.</summary>
internal static class ProblemRows
{
    private const string Table = "monitoring.import_problems";

    // The body is text, since jsonb refuses the U+0000 that a bad cell may hold.
    public static void Declare(StoreOptions store) => store.AddTable(
        "import_problems", ["import_id uuid", "position integer"], "tenant_id text", "urgency integer", "row_number integer", "body text");

    /// <returns>The job, counting them.</returns>
    public static ImportJob Add(IDocumentSession session, ImportJob job, IReadOnlyList<Problem> problems)
    {
        if (problems.Count == 0)
            return job;
        session.QueueSqlCommand(
            $"insert into {Table} (import_id, tenant_id, position, urgency, row_number, body) select ?, ?, * from unnest(?, ?, ?, ?)",
            job.Id, session.TenantId, Enumerable.Range(job.Problems, problems.Count).ToArray(), problems.Select(Urgency).ToArray(),
            problems.Select(problem => problem.Row ?? 0).ToArray(),
            problems.Select(problem => JsonSerializer.Serialize(problem, PublicJson.Options)).ToArray());
        var asked = problems.Where(problem => problem.Option is not null)
            .Select(problem => new Question(problem.Option!, problem.Message, 1));
        var questions = job.Questions.Concat(asked).GroupBy(question => question.Option)
            .Select(same => same.First() with { Count = same.Sum(question => question.Count) });
        return job with { Problems = job.Problems + problems.Count, Questions = [.. questions] };
    }

    /// <summary>Refusals, then notices, then flags, each by row.</summary>
    public static Task<List<Problem>> ReadAsync(IQuerySession session, Guid import, int skip, int take, CancellationToken cancellation) =>
        session.RowsAsync(
            $"select body from {Table} where import_id = $1 and tenant_id = $2 order by urgency, row_number, position offset $3 limit $4",
            [import, session.TenantId, Math.Max(0, skip), take],
            row => JsonSerializer.Deserialize<Problem>(row.GetString(0), PublicJson.Options)!, cancellation);

    private static int Urgency(Problem problem) => problem.Severity switch { Severity.Refused => 0, Severity.Notice => 1, _ => 2 };
}

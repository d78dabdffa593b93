using System.Data.Common;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using Marten;
using Monitoring.Analysis;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;
using Monitoring.Import;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Filings.Imports;

/// <summary>An import's problems. They are kept apart from its job, because the job is rewritten with every batch.</summary>
internal static class ProblemRows
{
    private const string Table = "monitoring.import_problems";

    /// <summary>A country's import has 200,000 problems, so they are stored without nulls and needless escapes.</summary>
    private static readonly JsonSerializerOptions Short = new(PublicJson.Options)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    /// <summary>
    /// <c>body</c> is the problem as the API gives it, and <c>message</c> the code and arguments of its text. The first release stored no
    /// <c>message</c>. Both are JSON as text, because jsonb refuses the U+0000 that a bad cell may hold.
    /// </summary>
    public static void Declare(StoreOptions store) => store.AddTable(
        "import_problems",
        ["import_id uuid", "position integer", "tenant_id text"],
        "urgency integer", "row_number integer", "body text", "message text");

    /// <summary>Queues the rows in the session.</summary>
    /// <returns>The job, with these problems counted.</returns>
    public static ImportJob Add(IDocumentSession session, ImportJob job, IReadOnlyList<Problem> problems)
    {
        if (problems.Count == 0)
            return job;

        session.QueueSqlCommand(
            $"""
            insert into {Table} (import_id, tenant_id, position, urgency, row_number, body, message)
            select ?, ?, * from unnest(?, ?, ?, ?, ?)
            """,
            job.Id,
            session.TenantId,
            Enumerable.Range(job.Problems, problems.Count).ToArray(),
            problems.Select(UrgencyOf).ToArray(),
            problems.Select(problem => problem.Row ?? 0).ToArray(),
            problems.Select(problem => JsonSerializer.Serialize(problem, Short)).ToArray(),
            problems.Select(problem => JsonSerializer.Serialize(WithoutText(problem.UserMessage), Short)).ToArray());

        return job.WithProblems(problems);
    }

    /// <summary>Refusals come first, then notices, then flags. Each kind is in the order of its rows.</summary>
    public static Task<List<Problem>> ReadAsync(IQuerySession session, Guid import, int skip, int take, CancellationToken cancellation)
    {
        const string Query = $"""
            select body, message from {Table} where import_id = $1 and tenant_id = $2
            order by urgency, row_number, position offset $3 limit $4
            """;
        return session.RowsAsync(Query, [import, session.TenantId, Math.Max(0, skip), take], Read, cancellation);
    }

    private static Problem Read(DbDataReader row)
    {
        var problem = JsonSerializer.Deserialize<Problem>(row.GetString(0), PublicJson.Options)!;
        if (row.OrNull<string>(1) is not { } message)
            return problem;

        var stored = JsonSerializer.Deserialize<UserMessage>(message, PublicJson.Options);
        return problem with { UserMessage = stored is null ? null : stored with { Text = problem.Message } };
    }

    private static UserMessage? WithoutText(UserMessage? message) => message is null ? null : message with { Text = "" };

    private static int UrgencyOf(Problem problem) => problem.Severity switch
    {
        Severity.Refused => 0,
        Severity.Notice => 1,
        _ => 2,
    };
}

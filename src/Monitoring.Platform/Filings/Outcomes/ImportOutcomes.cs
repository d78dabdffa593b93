using Marten;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;
using Monitoring.Import;
using Monitoring.Import.Outcomes;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Files;
using Monitoring.Platform.Filings.Enterprises;

namespace Monitoring.Platform.Filings.Outcomes;

/// <summary>What a table of failures did. All of it is stored before this is answered, and sending it again does no harm.</summary>
/// <param name="Corrected">Enterprises that had another date.</param>
/// <param name="Problems">The first 1,000.</param>
public sealed record ImportOutcomes(int Recorded, int Corrected, int Unchanged, int Refused, IReadOnlyList<Problem> Problems)
{
    public const int MaxBytes = 10_000_000;
    private const int ProblemsShown = 1_000;
    private const int RowsPerBatch = 500;

    private static readonly Problem UnknownEnterprise = new(
        Severity.Refused,
        "unknown-enterprise",
        UserMessage.Of("outcome-enterprise-unknown", "There is no enterprise with this code. Import its statements first."));

    private enum RowResult
    {
        Recorded,
        Corrected,
        Unchanged,
        UnknownEnterprise,
    }

    /// <param name="wait">Answer only when lists and backtests reflect it.</param>
    public static async Task<Answer<ImportOutcomes>> HandleAsync(
        IAsyncEnumerable<IncomingFile> files, Requires<Can.Analyse> access, IDocumentStore store,
        IScoringProgress progress, TimeProvider clock, CancellationToken cancellation, bool wait = false)
    {
        var caller = access.Check();
        var given = await SmallFiles.ReadAsync(files, MaxBytes, cancellation);
        if (given.Failed)
            return given.Failure;

        var inputs = given.Value.ConvertAll(file => new InputFile(file.Name, () => new MemoryStream(file.Bytes, writable: false)));
        var today = DateOnly.FromDateTime(clock.GetUtcNow().UtcDateTime);
        var table = OutcomeTable.Read(inputs, today, cancellation);
        if (table is { HasUnreadableFile: true, Rows: [] })
            return Failure.Invalid([.. table.Problems.Select(AsFinding)]);

        var results = new List<(OutcomeRow Row, RowResult Result)>();
        foreach (var batch in table.Rows.Chunk(RowsPerBatch))
        {
            string[] codes = [.. batch.Select(row => row.Enterprise)];
            await using var writer = await EnterpriseWriter.BeginAsync(store, caller.Tenant, codes, cancellation);
            results.AddRange(batch.Select(row => (row, Append(writer, row, caller))));
            await writer.CommitAsync(cancellation);
        }
        await progress.WaitIfAsync(wait, caller.Tenant, cancellation);

        var rows = results.ToLookup(each => each.Result, each => each.Row);
        var unknown = rows[RowResult.UnknownEnterprise]
            .Select(row => UnknownEnterprise with { File = row.File, Row = row.Row, Enterprise = row.Enterprise })
            .ToList();
        return new ImportOutcomes(
            rows[RowResult.Recorded].Count(),
            rows[RowResult.Corrected].Count(),
            rows[RowResult.Unchanged].Count(),
            table.Refused + unknown.Count,
            [.. table.Problems.Concat(unknown).Take(ProblemsShown)]);
    }

    /// <param name="name">What problems should call a file sent raw.</param>
    /// <param name="wait">Answer only when lists and backtests reflect it.</param>
    internal static Task<Answer<ImportOutcomes>> FromRequestAsync(
        HttpRequest http, Requires<Can.Analyse> access, IDocumentStore store, IScoringProgress progress,
        TimeProvider clock, CancellationToken cancellation, string? name = null, bool wait = false) =>
        HandleAsync(RequestFiles.ReadAsync(http, name, cancellation), access, store, progress, clock, cancellation, wait);

    private static RowResult Append(EnterpriseWriter writer, OutcomeRow row, Caller caller)
    {
        var state = writer.StateOf(row.Enterprise);
        if (!state.IsRegistered)
            return RowResult.UnknownEnterprise;
        if (state.FailedOn == row.FailedOn)
            return RowResult.Unchanged;

        writer.Append(row.Enterprise, [new FailureRecorded(row.FailedOn, Comment: null) { By = caller.Author }]);
        return state.FailedOn is null ? RowResult.Recorded : RowResult.Corrected;
    }

    private static Finding AsFinding(Problem problem) => new(problem.Severity, problem.Code, problem.UserMessage!, "file");
}

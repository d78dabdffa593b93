using Marten;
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
        var table = OutcomeTable.Read(inputs, DateOnly.FromDateTime(clock.GetUtcNow().UtcDateTime), cancellation);
        if (table is { HasUnreadableFile: true, Rows: [] })
            return Failure.Invalid(
                [.. table.Problems.Select(problem => new Finding(problem.Severity, problem.Code, problem.Message, "file"))]);

        var (problems, recorded, corrected, unknown) = (table.Problems.ToList(), 0, 0, 0);
        foreach (var rows in table.Rows.Chunk(500))
        {
            await using var writer =
                await EnterpriseWriter.BeginAsync(store, caller.Tenant, [.. rows.Select(row => row.Enterprise)], cancellation);
            foreach (var row in rows)
            {
                var state = writer.StateOf(row.Enterprise);
                if (state.Version == 0)
                {
                    problems.Add(NotKnown(row));
                    unknown++;
                }
                else if (state.FailedOn != row.FailedOn)
                {
                    writer.Append(row.Enterprise, [new FailureRecorded(row.FailedOn, null) { By = caller.Author }]);
                    (recorded, corrected) = state.FailedOn is null ? (recorded + 1, corrected) : (recorded, corrected + 1);
                }
            }

            await writer.CommitAsync(cancellation);
        }

        await progress.WaitIfAsync(wait, caller.Tenant, cancellation);
        return new ImportOutcomes(
            recorded, corrected, table.Rows.Count - recorded - corrected - unknown, table.Refused + unknown,
            [.. problems.Take(ProblemsShown)]);
    }

    /// <param name="name">What problems should call a file sent raw.</param>
    /// <param name="wait">Answer only when lists and backtests reflect it.</param>
    internal static Task<Answer<ImportOutcomes>> FromRequestAsync(
        HttpRequest http, Requires<Can.Analyse> access, IDocumentStore store, IScoringProgress progress,
        TimeProvider clock, CancellationToken cancellation, string? name = null, bool wait = false) =>
        HandleAsync(RequestFiles.ReadAsync(http, name, cancellation), access, store, progress, clock, cancellation, wait);

    private static Problem NotKnown(OutcomeRow row) =>
        new(Severity.Refused, "unknown-enterprise", "There is no enterprise with this code. Import its statements first.")
        {
            File = row.File,
            Row = row.Row,
            Enterprise = row.Enterprise,
        };
}

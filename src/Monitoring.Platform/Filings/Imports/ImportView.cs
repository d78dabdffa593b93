using Monitoring.Import;
using Monitoring.Import.Previews;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Filings.Imports;

public enum ImportStatus
{
    /// <summary>Stored, and waiting or being read.</summary>
    Queued,
    Running,

    /// <summary>Every statement is stored; scores do not yet reflect them all.</summary>
    Scoring,
    Done,

    /// <summary>Nothing could be read, or it was cancelled or given up. What is counted was stored.</summary>
    Failed,
}

/// <param name="Total">The statements in its files; null until they have been read.</param>
/// <param name="Problems">The first 1,000, refusals first. Empty in a list of imports.</param>
public sealed record ImportView(
    Guid Id,
    ImportStatus Status,
    int? Total,
    int Accepted,
    int Restated,
    int Unchanged,
    int Refused,
    int ProblemCount,
    IReadOnlyList<Problem> Problems,
    IReadOnlyList<UploadedFile> Files,
    bool Peer,
    Author By,
    DateTimeOffset ReceivedAt,
    DateTimeOffset? FinishedAt)
{
    /// <summary>Nothing was stored: the counts are what an import would have given.</summary>
    public bool DryRun { get; init; }

    /// <summary>What the files leave unclear. Send them again with the options named.</summary>
    public IReadOnlyList<Question> Questions { get; init; } = [];

    /// <summary>How a dry run understood its first sheets, to be corrected by a mapping. Empty in a list of imports.</summary>
    public IReadOnlyList<SheetPreview> Sheets { get; init; } = [];

    /// <summary>In a dry run, the first sectors and groups that the files name and no enterprise has yet. Null if there are none.</summary>
    public NewLabels? NewLabels { get; init; }

    /// <summary>If set, this takes back that import: restated counts the statements put back, unchanged those left.</summary>
    public Guid? Undoes { get; init; }

    public int Withdrawn { get; init; }

    /// <summary>The statements that it sent for approval. They count only once a reviewer has approved them.</summary>
    public int Pending { get; init; }

    /// <summary>Of the statements that an undoing left unchanged, those that another import or a single filing also holds.</summary>
    public int Kept { get; init; }

    /// <summary>The number of enterprises whose name, sector, group or tags changed. Each change is a notice among the problems.</summary>
    public int Relabelled { get; init; }

    /// <summary>The files and sheets that were refused whole. Their statements are in no count, not even in refused.</summary>
    public int UnreadableFiles { get; init; }

    /// <summary>Someone stopped it. Its status is then failed.</summary>
    public bool Cancelled { get; init; }

    public Guid? UndoneBy { get; init; }

    internal static ImportView Of(ImportJob job, ProjectionPosition position, IReadOnlyList<Problem> problems)
    {
        var tally = job.Tally;
        var questions = job.Questions
            .Select(question => question with { UserMessage = job.QuestionMessages.GetValueOrDefault(question.Option) });
        return new(
            job.Id, StatusOf(job, position), job.Total, tally.Accepted, tally.Restated, tally.Unchanged, tally.Refused,
            job.Problems, problems, job.Files, job.Peer, job.Caller.Author, job.ReceivedAt, job.FinishedAt)
        {
            DryRun = job.DryRun,
            NewLabels = job.NewLabels,
            Questions = [.. questions],
            Undoes = job.Undoes,
            Withdrawn = tally.Withdrawn,
            Pending = tally.Pending,
            Kept = tally.Kept,
            Relabelled = tally.Relabelled,
            UnreadableFiles = tally.UnreadableFiles,
            Cancelled = job.Cancelled,
            UndoneBy = job.UndoneBy,
        };
    }

    private static ImportStatus StatusOf(ImportJob job, ProjectionPosition position) => job switch
    {
        { Failed: true } => ImportStatus.Failed,
        { Finished: true } when position.Projected >= job.LastSequence => ImportStatus.Done,
        { Finished: true } => ImportStatus.Scoring,
        { Total: null } => ImportStatus.Queued,
        _ => ImportStatus.Running,
    };
}

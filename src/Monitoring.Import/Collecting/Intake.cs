using Monitoring.Analysis.Statements;

namespace Monitoring.Import.Collecting;

/// <summary>One import while it is read: readers put their filings and problems here.</summary>
internal sealed class Intake(ReadOptions options, Limits limits, CancellationToken cancellation) : IDisposable
{
    private readonly FilingIndex filings = new(limits.FilingsInMemory);
    private readonly ProblemLog log = new(limits.Problems);
    private int order;

    public ReadOptions Options => options;

    public Limits Limits => limits;

    public CancellationToken Cancellation => cancellation;

    /// <summary>Bytes taken out of archives so far.</summary>
    public long Unpacked { get; set; }

    public Origin OriginOf(string file, Func<string, string?> columnOf) => new(file, order, columnOf);

    public void Add(Filing filing, Origin origin, int? row = null) => filings.Add(new(filing, origin, row));

    public void Report(Problem problem) => log.Add(order, problem);

    public void Notice(string file, string code, string message) => Report(new(Severity.Notice, code, message) { File = file });

    /// <summary>Counts refused statements, whose problems are reported apart: one may have several, and several may share one.</summary>
    public void CountRefused(int statements = 1) => log.Refused += statements;

    /// <summary>Reads a file or a sheet. If that fails, nothing of it is kept but the reason.</summary>
    /// <param name="mayBeAnything">Whether an unknown format is only worth a note.</param>
    public void Attempt(string file, bool mayBeAnything, Action read)
    {
        cancellation.ThrowIfCancellationRequested();
        var (count, checkpoint) = (filings.Count, log.Now);
        order++;
        try
        {
            read();
        }
        catch (Exception error) when (AsUnreadable(error) is { } unreadable)
        {
            filings.Truncate(count);
            log.Restore(checkpoint);
            if (mayBeAnything && unreadable.Code is Formats.Unknown or "empty-file")
                Notice(file, "skipped", "Skipped: it holds no statements in a format that can be read.");
            else
                log.AddUnreadable(order, new(Severity.Refused, unreadable.Code, unreadable.Message) { File = file });
        }
    }

    public ImportContents Finish()
    {
        filings.Seal(same => Joining.Resolve(same, log), cancellation);
        return new(filings, log);
    }

    public void Dispose() => filings.Dispose();

    private static UnreadableFileException? AsUnreadable(Exception error) => error switch
    {
        UnreadableFileException known => known,
        InvalidDataException or EndOfStreamException => new("damaged-file", "The file is damaged or cut short. Save or send it again."),
        FileNotFoundException or DirectoryNotFoundException => new("no-file", "There is no such file."),
        UnauthorizedAccessException => new("no-access", "There is no permission to read the file."),
        _ => null,
    };
}

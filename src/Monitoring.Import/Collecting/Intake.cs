using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;
using Monitoring.Import.Forms;
using Monitoring.Import.Mappings;
using Monitoring.Import.Previews;

namespace Monitoring.Import.Collecting;

/// <summary>One import while it is read: readers put their filings and problems here.</summary>
internal sealed class Intake(ReadOptions options, Limits limits, CancellationToken cancellation) : IDisposable
{
    private readonly FilingIndex filings = new(limits.FilingsInMemory);
    private readonly ProblemLog log = new(limits.Problems);
    private readonly HashSet<string> told = [];
    private int order;
    private double unpacked;
    private long surplusEmptyLines;

    public ReadOptions Options => options;

    public MappingIndex Mapping { get; } = new(options.Mapping);

    public PreviewLog Previews { get; } = new(options.Preview);

    /// <summary>The columns of reports, which are joined once every file has been read.</summary>
    public StatementParts Parts { get; } = new();

    /// <summary>How many filings have been added.</summary>
    public int Count => filings.Count;

    public Limits Limits => limits;

    public CancellationToken Cancellation => cancellation;

    /// <summary>Counts bytes out of archives towards the limit of the whole import.</summary>
    public void CountUnpacked(double bytes)
    {
        if ((unpacked += bytes) > limits.UnpackedBytes)
            throw Limits.TooMuchUnpacked();
    }

    /// <summary>Counts a line of text towards the limits. Empty lines pack a thousandfold, so a small archive can hold billions.</summary>
    public void CountLine(int number, bool isEmpty)
    {
        cancellation.ThrowIfCancellationRequested();
        if (number > limits.Lines)
            throw Limits.TooManyLines();
        surplusEmptyLines += isEmpty ? 1 : -1;
        if (surplusEmptyLines <= limits.EmptyLines)
            return;

        // The files that follow may still have a few.
        surplusEmptyLines -= limits.EmptyLines / 1_000;
        throw Limits.TooManyEmptyLines();
    }

    public Origin OriginOf(string file, Func<string, string?> columnOf) => new(file, order, columnOf);

    public void Add(Filing filing, Origin origin, int? row = null)
    {
        // A form that only adds to a balance must not move the enterprise out of the sector that the balance named.
        if (options.Sector is not null && filing.Statement.Sector is null && origin.SpeaksFor(Item.TotalAssets))
            filing = filing with { Statement = filing.Statement with { Sector = options.Sector } };
        filings.Add(new(filing, origin, row));
    }

    /// <summary>Set when the tables hold something other than statements.</summary>
    public Action<Tables.Table, Intake>? OtherTableReader { get; init; }

    /// <summary>Set with <see cref="OtherTableReader"/>, for a format that only such tables have. It is tried first.</summary>
    public Format? OtherFormat { get; init; }

    /// <summary>Whether a cell heads a column that is to be read. Delimited text is split so as to give the most of those.</summary>
    public Func<string, bool> IsHeading { get; init; } = cell => Tables.Heading.Of(cell) is not null;

    public void Report(Problem problem) => log.Add(order, problem);

    /// <summary>For a problem that is found after its file has been left.</summary>
    public void Report(Problem problem, Origin origin) => log.Add(origin.Order, problem);

    public void Notice(string file, string code, UserMessage message) => Report(new(Severity.Notice, code, message) { File = file });

    public void NoticeOnce(string file, string code, UserMessage message)
    {
        if (told.Add(message.Text))
            Notice(file, code, message);
    }

    /// <summary>Counts refused statements, whose problems are reported apart: one may have several, and several may share one.</summary>
    public void CountRefused(int statements = 1) => log.Refused += statements;

    /// <summary>Reads a file or a sheet. If that fails, nothing of it is kept but the reason.</summary>
    /// <param name="mayBeAnything">Whether an unknown format is only worth a note.</param>
    public void Attempt(string file, bool mayBeAnything, Action read)
    {
        cancellation.ThrowIfCancellationRequested();
        var (count, checkpoint) = (filings.Count, log.Now);
        var parts = Parts.Count;
        order++;
        try
        {
            read();
        }
        catch (Exception error) when (AsUnreadable(error) is { } unreadable)
        {
            filings.Truncate(count);
            Parts.Truncate(parts);
            log.Restore(checkpoint);
            if (mayBeAnything && unreadable.Code is Formats.Unknown or "empty-file")
                Notice(file, "skipped", UserMessage.Of("file-skipped", $"Skipped. {unreadable.UserMessage}"));
            else
                log.AddUnreadable(order, new(Severity.Refused, unreadable.Code, unreadable.UserMessage) { File = file });
        }
    }

    /// <param name="file">The name of the import's file, if it has only one.</param>
    public ImportContents Finish(string? file = null)
    {
        Parts.File(this);
        filings.Seal(same => Joining.Resolve(same, log), cancellation);
        if (options.Flows == FlowSpan.Ytd)
            FlagYearlyStatements();
        foreach (var (code, padded, first) in filings.Twins())
        {
            var message = UserMessage.Of(
                "twin-codes",
                $"{code} and {padded} were read as two enterprises. "
                + $"If they are one, write the code in full, or head the column 'edrpou', which restores leading zeros.");
            log.Add(first.Origin.Order, first.ToProblem(new(Severity.Flagged, "twin-codes", message, "enterprise")));
        }

        if (filings.Count + log.Refused == 0 && !log.HasUnreadableFile && OtherTableReader is null)
        {
            var message = file is null
                ? UserMessage.Of("no-statements-in-files", "None of the files holds a statement that can be read.")
                : UserMessage.Of("no-statements-in-file", "The file holds no statement that can be read.");
            log.AddUnreadable(++order, new(Severity.Refused, "no-statements", message) { File = file });
        }

        return new(filings, log, Previews.Sheets);
    }

    public void Dispose() => filings.Dispose();

    /// <summary>The annual figures of a year that ends in March would be taken for three months, and multiplied by four.</summary>
    private void FlagYearlyStatements()
    {
        foreach (var latest in filings.YearsApart())
        {
            var statement = latest.Filing.Statement;
            var months = Spans.YearToDate(statement.Period).Income;
            if (!Item.All.ToArray().Any(item => item.IsFlow && statement.Amounts.MonthsOf(item) == months))
                continue;
            var message = UserMessage.Of(
                "yearly-statements",
                $"This enterprise's statements are a year apart and do not end in December, but their flows were read as "
                + $"{months} months. If each is for a whole financial year, pass --flows year.");
            log.Add(latest.Origin.Order, latest.ToProblem(new(Severity.Flagged, "yearly-statements", message, "period")));
        }
    }

    private static UnreadableFileException? AsUnreadable(Exception error) => error switch
    {
        UnreadableFileException known => known,
        InvalidDataException or EndOfStreamException =>
            new("damaged-file", UserMessage.Of("file-damaged", "The file is damaged or cut short. Save or send it again.")),
        FileNotFoundException or DirectoryNotFoundException =>
            new("no-file", UserMessage.Of("file-not-found", "There is no such file.")),
        UnauthorizedAccessException =>
            new("no-access", UserMessage.Of("file-not-permitted", "There is no permission to read the file.")),
        _ => null,
    };
}

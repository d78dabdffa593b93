using Monitoring.Analysis.Messages;
using Monitoring.Import.Collecting;
using Monitoring.Import.Values;
using nietras.SeparatedValues;

namespace Monitoring.Import.Tables;

/// <summary>CSV and TSV. Sep splits the lines; those with quotes go to <see cref="QuotedLine"/>.</summary>
internal sealed class DelimitedRows : Rows
{
    /// <summary>A quote that is still open after so many lines was never meant to open a cell.</summary>
    private const int MaxLinesInRow = 50;

    /// <summary>The same goes for a quote that is still open after so many characters.</summary>
    private const int MaxOpenLength = 1 << 20;

    private readonly SepReader reader;
    private readonly QuotedLine quoted;
    private readonly List<string> ahead = [];
    private readonly Action<Rows>? afterRow;
    private bool isQuoted;
    private int count;

    private DelimitedRows(TextReader text, char separator, Action<Rows>? afterRow = null)
    {
        this.afterRow = afterRow;
        quoted = new(separator);
        var options =
            new SepReaderOptions(new Sep(separator)) { HasHeader = false, DisableColCountCheck = true, DisableQuotesParsing = true };
        try
        {
            reader = options.From(text);
        }
        catch (NotSupportedException)
        {
            text.Dispose();
            throw LineTooLong();
        }
    }

    public static Format Format { get; } = new(head => head.IsText, Read);

    public override int Count => count;

    public override bool CanShift => true;

    public override ReadOnlySpan<char> this[int column] => column >= count ? [] : isQuoted ? quoted[column] : reader.Current[column].Span;

    public override bool Next()
    {
        if (!SplitNext())
            return false;
        afterRow?.Invoke(this);
        return true;
    }

    public override void Dispose() => reader.Dispose();

    private bool SplitNext()
    {
        Number++;
        if (ahead.Count == 0)
        {
            if (!NextLine())
                return false;
            var row = reader.Current;
            (isQuoted, count) = (row.Span.Contains('"'), row.ColCount);
            if (!isQuoted)
                return true;
            ahead.Add(row.Span.ToString());
        }

        var lines = 1;
        var text = ahead[0];
        var split = quoted.Split(text);
        while (split == Quoting.Open && lines < MaxLinesInRow && text.Length < MaxOpenLength && (lines < ahead.Count || ReadAhead()))
        {
            text = $"{text}\n{ahead[lines++]}";
            split = quoted.Split(text);
        }

        if (split == Quoting.Open || (split == Quoting.Stray && lines > 1))
            (lines, _) = (1, quoted.Split(ahead[0], isWhole: true));

        ahead.RemoveRange(0, lines);
        (isQuoted, count) = (true, quoted.Count);
        return true;
    }

    private static void Read(InputFile file, Intake intake)
    {
        var encoding = TextEncoding.Of(file);
        var sample = new char[1 << 15];
        using (var text = file.OpenText(encoding))
            Array.Resize(ref sample, text.ReadBlock(sample));
        var separator = SeparatorOf(new string(sample), intake.IsHeading);
        var counted = 0;
        SheetRouter.Read(new(file.Name, () => new DelimitedRows(file.OpenText(encoding), separator, CountOnce), separator == ','), intake);

        // The table is opened several times.
        void CountOnce(Rows row)
        {
            if (row.Number > counted)
                intake.CountLine(++counted, row.IsBlankFrom(0));
        }
    }

    /// <summary>
    /// The one that yields the most known headers and line codes, and then amounts: counting separators is fooled by decimal commas and
    /// titles.
    /// </summary>
    private static char SeparatorOf(string sample, Func<string, bool> isHeading)
    {
        var candidates = ",;\t|".Where(sample.Contains).DefaultIfEmpty(',').ToArray();
        return candidates.Length == 1 ? candidates[0] : candidates.MaxBy(separator =>
        {
            using var rows = new DelimitedRows(new StringReader(sample), separator);
            var known = 0;
            var amounts = 0;
            var widest = 0;
            while (rows.Next() && rows.Number <= SheetRouter.HeadRows)
            {
                // Splitting at the wrong separator leaves the right one inside the cells.
                var cells = rows.ToArray();
                var whole = Array.FindAll(cells, cell => !cell.AsSpan().ContainsAny(";\t|"));
                known += whole.Count(isHeading);
                amounts += whole.Count(cell => Numbers.Parse(cell, DecimalMark.Point, out _) == NumberKind.Number);
                amounts -= cells.Length - whole.Length;
                widest = Math.Max(widest, rows.Count);
            }

            return (known, amounts, widest);
        });
    }

    private static UnreadableFileException LineTooLong() =>
        new(
            "line-too-long",
            UserMessage.Of("line-too-long", "A line is millions of characters long: this is no table."));

    private bool ReadAhead()
    {
        if (!NextLine())
            return false;
        ahead.Add(reader.Current.Span.ToString());
        return true;
    }

    private bool NextLine()
    {
        try
        {
            return reader.MoveNext();
        }
        catch (NotSupportedException)
        {
            throw LineTooLong();
        }
    }
}

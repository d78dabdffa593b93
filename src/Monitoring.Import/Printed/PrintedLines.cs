using Monitoring.Analysis;
using Monitoring.Analysis.Messages;
using Monitoring.Import.Forms;
using Monitoring.Import.Mappings;
using Monitoring.Import.Previews;
using Monitoring.Import.Tables;
using Monitoring.Import.Values;

namespace Monitoring.Import.Printed;

/// <param name="Place">Its line and graph, as problems name it.</param>
internal sealed record PrintedAmount(string Text, bool IsNumber, string Place, int Row);

/// <summary>Gathers the lines of the forms on one sheet, and ties each amount to its line and period.</summary>
internal sealed class PrintedLines(int codes)
{
    private const int MaxLines = 1_000;

    private readonly List<Line> lines = [];
    private readonly Dictionary<Form, Line> firstLines = [];
    private Graphs graphs = new(codes, 2);
    private int? width;

    /// <summary>Whether a row before the first line has words over the amounts, though it is not a form's header.</summary>
    private bool hasOtherHeader;

    public List<PrintedAmount> Amounts { get; } = [];

    public List<LineCell> Cells { get; } = [];

    /// <summary>The row of the last line so far, or 0.</summary>
    public int LastRow { get; private set; }

    public bool IsSmall => lines.Exists(line => Lines.MarksSmallForm(line.Code));

    public bool IsIndirect => lines.Exists(line => Lines.MarksIndirectMethod(line.Code));

    public bool LacksHeader => lines.Exists(line => !line.Graphs.HasHeader);

    /// <summary>Beside current codes, a short number is a date or a note in a title.</summary>
    private bool AreOld => lines.Count(line => line.Code < 1000) > lines.Count / 2;

    /// <summary>Two or three digits before 2013, four since. The row that numbers the graphs has only one.</summary>
    public static int? CodeIn(string[] row, int column) => column < row.Length ? Codes.Line(row[column]) : null;

    /// <returns>False if the row is neither a line nor a header, and so may be a title.</returns>
    public bool Take(Rows rows)
    {
        var row = rows.ToArray();
        if (Graphs.HeadedBy(row, graphs) is { } headed)
        {
            (graphs, width) = (headed, rows.CanShift ? row.Length : null);
            return true;
        }

        if (CodeIn(row, graphs.Codes) is not { } code || row.Any(Titles.IsCaption))
        {
            hasOtherHeader |= lines.Count == 0 && !row.Any(Titles.IsCaption) && !Graphs.AreNumbered(row)
                && row.Skip(graphs.Codes + 1).Count(cell => cell.Length > 0) > 1;
            return false;
        }

        if (!rows.IsBlankFrom(width ?? Limits.Columns))
            throw Unclear(UserMessage.Of(
                "form-row-too-long",
                $"Row {rows.Number} has more cells than the header. "
                + $"A cell may hold the separator without quotes around it."));
        if (lines.Count == MaxLines)
            throw Unclear(UserMessage.Of(
                "form-too-many-lines",
                "There are more lines than any form has. Put each form on a sheet of its own."));
        lines.Add(new(code, graphs, row, [.. row.Select((_, column) => rows.IsNumber(column))], rows.Number));
        LastRow = rows.Number;
        return true;
    }

    /// <summary>
    /// Whether each header has this period and at most one before it, as the forms do. Only those have the codes of before 2013.
    /// </summary>
    /// <param name="named">The periods that the titles or the option name.</param>
    public bool AreStatutory(Quarter?[] named, MappingIndex mapping) => AreOld || Headers().All(header => header.Graphs.HasHeader
        ? header.Graphs.AreStatutory(header.IsBalance, named, mapping)
        : !hasOtherHeader);

    public IEnumerable<ColumnPreview> PreviewColumns() =>
        Headers().SelectMany(header => header.Graphs.Preview(header.IsBalance)).Distinct();

    public IEnumerable<CaptionPreview> PreviewLines()
    {
        var numbered = AreOld ? OldCodes() : lines.Where(line => line.Code >= 1000).Select(line => (Line: line, line.Code));
        foreach (var (line, code) in numbered)
        {
            var caption = line.Cells.FirstOrDefault(cell => cell.Any(char.IsLetter)) ?? "";
            yield return TablePreview.OfLine(PreviewLog.Shown(caption), code) with { Row = line.Row };
        }
    }

    public void Finish()
    {
        var isOld = AreOld;
        lines.RemoveAll(line => line.Code < 1000 != isOld);
        var (seen, isIndirect) = (new Dictionary<int, int>(), IsIndirect);
        foreach (var (line, code) in isOld ? OldCodes() : lines.Select(line => (line, line.Code)))
        {
            firstLines.TryAdd(Lines.FormOf(code), line);
            if (seen.TryAdd(code, line.Row))
                Add(line, code, isIndirect && Lines.FormOf(code) == Form.CashFlow);
            else if (Lines.IsMapped(code))
                throw Unclear(UserMessage.Of(
                    "form-line-repeated",
                    $"Line {line.Code} is in row {seen[code]} and again in row {line.Row}. "
                    + $"Put each form on a sheet of its own."));
        }
    }

    /// <summary>The span of a form's flows: its caption's, or else its title's. Null if neither states one.</summary>
    public StatedSpan? SpanOf(Form form, Titles titles)
    {
        if (!firstLines.TryGetValue(form, out var line))
            return null;
        var (caption, title) = (line.Graphs.Span(), titles.SpanAbove(line.Row));
        return caption is { Months: null } && title is { Months: 3 } ? title : caption ?? title;
    }

    private static UnreadableFileException Unclear(UserMessage message) => new("unclear-form", message);

    private IEnumerable<(Graphs Graphs, bool IsBalance)> Headers() =>
        lines.Where(line => line.Code >= 1000).Select(line => (line.Graphs, Lines.FormOf(line.Code).IsBalance())).Distinct();

    /// <summary>Before 2013 every form counted from 010, so a form starts where the codes fall back, and is known by its totals.</summary>
    private IEnumerable<(Line Line, int Code)> OldCodes()
    {
        var section = 0;
        var forms = lines.Select(
            (line, place) => (line, section: place > 0 && line.Code <= 50 && lines[place - 1].Code > 100 ? ++section : section))
            .GroupBy(entry => entry.section, entry => entry.line).ToList();
        return forms.SelectMany(form =>
        {
            var has = form.Select(line => line.Code).ToHashSet();
            var isBalance = has.IsSupersetOf([280, 380, 620]);
            if (!isBalance && !(has.Contains(35) && has.Overlaps([220, 225])))
                throw Unclear(UserMessage.Of(
                    "old-form-unknown",
                    $"The form from row {form.First().Row} has codes from before 2013, "
                    + $"but is neither Form 1 (lines 280, 380, 620) nor Form 2 (035, 220)."));
            var number = isBalance ? 1 : 2;
            return form.Select(line => (line, Lines.Old(number, line.Code)));
        });
    }

    private void Add(Line line, int code, bool isIndirect)
    {
        var under = isIndirect && !line.Graphs.HasHeader ? new Graphs(line.Graphs.Codes, 4) : line.Graphs;
        var columns = under.Of(Lines.FormOf(code).IsBalance());
        if (columns is null
            || (!under.HasHeader && line.Cells.Skip(columns.Max(graph => graph.Columns.End.Value)).Any(cell => cell.Length > 0)))
            throw Unclear(UserMessage.Of(
                "form-amount-unclear",
                $"It is not clear which amount in row {line.Row} is for this period. "
                + $"Keep two, under the captions of the form."));

        foreach (var (graph, range) in columns)
        {
            if (new LineHeading(code, graph).Place(Amounts.Count, under.HasOutflows) is not { } cell)
                continue;
            var filled = Enumerable.Range(0, line.Cells.Length).Take(range).Where(column => line.Cells[column].Length > 0).ToList();

            // Two amounts under one caption must not run together into one number.
            var text = string.Join(
                filled.Count(column => line.Cells[column].Any(char.IsDigit)) > 1 ? " | " : "", filled.Select(column => line.Cells[column]));
            Cells.Add(cell);
            Amounts.Add(new(text, filled.Exists(column => line.AreNumbers[column]), $"R{line.Code:000}G{graph}", line.Row));
        }
    }

    private sealed record Line(int Code, Graphs Graphs, string[] Cells, bool[] AreNumbers, int Row);
}

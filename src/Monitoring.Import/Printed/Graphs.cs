using System.Text.RegularExpressions;
using Monitoring.Analysis;
using Monitoring.Import.Across;
using Monitoring.Import.Mappings;
using Monitoring.Import.Previews;
using Monitoring.Import.Tables;
using Monitoring.Import.Values;

namespace Monitoring.Import.Printed;

/// <summary>The columns of a printed form under one header: where the line codes are, and which amounts are of which period.</summary>
internal sealed partial class Graphs
{
    private readonly List<(string Caption, Range Columns)> amounts = [];

    /// <summary>The header's cells to the left of the codes, where the forms have no amounts.</summary>
    private readonly string[] leading = [];

    /// <summary>For a form with no header: the amounts follow the code.</summary>
    public Graphs(int codes, int count)
    {
        Codes = codes;
        amounts.AddRange(Enumerable.Range(codes + 1, count).Select(column => ("", column..(column + 1))));
    }

    /// <summary>
    /// A caption heads every column up to the next, since printed forms merge cells and put brackets in cells of their own.
    /// </summary>
    private Graphs(int codes, string[] header)
    {
        (Codes, HasHeader) = (codes, true);
        leading = header[..codes];
        var starts = Enumerable.Range(codes + 1, header.Length - codes - 1).Where(column => header[column].Length > 0).ToList();
        amounts.AddRange(starts.Zip(
            starts.Skip(1).Append(Limits.Columns), (start, end) => (header[start].ToLowerInvariant().SingleSpaced(), start..end)));
        amounts.RemoveAll(graph => Aside().IsMatch(graph.Caption));
    }

    public int Codes { get; }

    public bool HasHeader { get; }

    /// <summary>Form 3-н has a graph of inflows and one of outflows for each period.</summary>
    public bool HasOutflows => amounts.Count == 4 && (!HasHeader || amounts.TrueForAll(graph => Direction().IsMatch(graph.Caption)));

    /// <summary>The graphs that a row sets up, or null if it is no header.</summary>
    public static Graphs? HeadedBy(string[] row, Graphs current)
    {
        if (row.Count(cell => Direction().IsMatch(cell)) == 4 && current.Codes < row.Length)
            return new(current.Codes, row);
        var codes = Array.FindIndex(row, cell => cell.Length < 30 && CodeCaption().IsMatch(Heading.KeyOf(cell)));
        return codes >= 0 && new Graphs(codes, row) is { amounts.Count: > 0 } graphs && !graphs.amounts.TrueForAll(IsCode) ? graphs : null;

        static bool IsCode((string Caption, Range) graph) => graph.Caption.Length > 4 && graph.Caption.All(char.IsAsciiDigit);
    }

    /// <summary>The columns of each of the form's own graphs, 3 and up. Null if the header leaves them in doubt.</summary>
    public List<(int Graph, Range Columns)>? Of(bool isBalance)
    {
        if (HasOutflows)
            return [.. amounts.Select((graph, place) => (place + 3, graph.Columns))];
        var actual = amounts.FindAll(graph => !Planned().IsMatch(graph.Caption));
        var (now, before) = isBalance ? (4, 3) : (3, 4);
        var current = actual.FindAll(graph => IsCurrent(graph.Caption));
        var prior = actual.FindAll(graph => Prior().IsMatch(graph.Caption));
        if (actual.Count > 1 && actual.TrueForAll(graph => PeriodOf(graph.Caption) is not null))
        {
            // Of a quarter and the year to date, the longer is read. A column of any other period is no comparative.
            var (end, months) = actual.Select(graph => Key(graph.Caption)).Max();
            current = actual.FindAll(graph => Key(graph.Caption) == (end, months));
            prior = actual.FindAll(graph => Key(graph.Caption) is var key
                && (isBalance ? key.End == end - end.Number : key == (end.YearBefore, months)));
        }
        else if (actual is [var first, var second] && (!HasHeader || AreNumbered([first.Caption, second.Caption])))
        {
            current = [isBalance ? second : first];
            prior = [isBalance ? first : second];
        }
        else if (actual.Count == 2 && current.Count + prior.Count == 1)
        {
            // Beside "at the start of the year", a date is the other graph. Any other heading may be a company's or a currency's.
            var dated = actual.Except(current).Except(prior).Where(graph => PeriodOf(graph.Caption) is not null).ToList();
            if (dated.Count == 0)
                return null;
            (current.Count == 0 ? current : prior).AddRange(dated);
        }
        else if (actual.Count == 1 && prior.Count == 0)
        {
            current = actual;
        }

        return current.Count == 1 && prior.Count <= 1
            ? [(now, current[0].Columns), .. prior.Select(graph => (before, graph.Columns))]
            : null;

        static (Quarter End, int Months) Key(string caption) => (PeriodOf(caption)!.Quarter, PeriodOf(caption)!.Months ?? 0);
    }

    /// <summary>Whether the cells only number the graphs, as the blank does under their captions.</summary>
    public static bool AreNumbered(IEnumerable<string> cells) => cells.Where(cell => cell.Length > 0).All(GraphNumber().IsMatch);

    /// <summary>Whether these are the graphs of one statement. More years than two, or other ones than the title's, are several.</summary>
    /// <param name="named">The periods that the titles or the option name.</param>
    public bool AreStatutory(bool isBalance, Quarter?[] named, MappingIndex mapping)
    {
        if (HasOutflows)
            return true;
        if (Of(isBalance) is null || amounts.Exists(graph => mapping.FindHeading(graph.Caption) is not null))
            return false;

        if (leading.Length > 1 && Array.Exists(leading, cell => HeadingWords.Of(cell, mapping, new()).NamesStatement))
            return false;

        var actual = amounts.FindAll(graph => !Planned().IsMatch(graph.Caption));
        var periods = actual.Select(graph => PeriodOf(graph.Caption)).OfType<WrittenPeriod>().ToList();
        if (periods.Count == 0 || periods.Count < actual.Count)
            return actual.Count > 1
                || actual.TrueForAll(graph => HeadingWords.Of(graph.Caption, mapping, new()).Period is not { Year: not null });

        var latest = periods.MaxBy(period => period.Quarter)!;
        var isNamed =
            Array.Exists(named, period => period == latest.Quarter || (latest.Months == 12 && period?.Year == latest.Quarter.Year));
        var namesItself = !isBalance && named is [null] && Span()?.End is not null;
        return periods.DistinctBy(period => period.Quarter).Count() <= 2 && (isNamed || namesItself);
    }

    public IEnumerable<ColumnPreview> Preview(bool isBalance)
    {
        var read = Of(isBalance) ?? [];
        foreach (var (caption, columns) in amounts)
        {
            var place = read.FindIndex(graph => graph.Columns.Equals(columns));
            var use = place switch
            {
                < 0 => ColumnUse.Skipped,
                _ when place < (HasOutflows ? 2 : 1) => ColumnUse.Read,
                _ => ColumnUse.Comparative,
            };
            var heading = PreviewLog.Shown(caption);
            var canBeMapped = !HasOutflows && Mapping.KeyOf(heading).Length > 0;
            yield return new(columns.Start.Value + 1, heading, use) { MapBy = canBeMapped ? heading : null };
        }
    }

    /// <summary>The span that the caption over this period's flows states.</summary>
    public StatedSpan? Span() => Of(isBalance: false) is [var (_, columns), ..]
        && amounts.Find(graph => graph.Columns.Equals(columns)).Caption is var caption
            ? StatedSpan.In(caption, out _) ?? (PeriodOf(caption) is { Months: not 12 } period ? StatedSpan.Of(period, caption) : null)
            : null;

    private static WrittenPeriod? PeriodOf(string caption) => Periods.Parse(Actual().Replace(caption, "").Trim())
        ?? (StatedSpan.In(caption, out _) is { End: { } end } span ? new(end, span.Months) : null);

    private static bool IsCurrent(string caption) => Current().IsMatch(caption) && !Prior().IsMatch(caption);

    [GeneratedRegex("^(?:кодрядка|кодряд|код|рядок|кодстроки|linecode|code|line)$")]
    private static partial Regex CodeCaption();

    [GeneratedRegex(@"^(?:надходження|видаток|inflows?|outflows?)$", RegexOptions.IgnoreCase)]
    private static partial Regex Direction();

    [GeneratedRegex(@"^(?:(?:гр\.?|графа|g) ?)?[1-6]$", RegexOptions.IgnoreCase)]
    private static partial Regex GraphNumber();

    [GeneratedRegex(@"^(?:прим[іi]т|notes?\b)")]
    private static partial Regex Aside();

    [GeneratedRegex(@"\b(?:план|бюджет|прогноз|відхилен|plan|budget|forecast|variance)|%")]
    private static partial Regex Planned();

    [GeneratedRegex(@"\b(?:факт|actual)\w*|, .*(?:тис|млн|грн).*")]
    private static partial Regex Actual();

    [GeneratedRegex(@"к[іi]нець|зв[іi]тн(?:ий|у|ому)|поточн|конец|отчетный|\bend\b|closing|current|this|reporting")]
    private static partial Regex Current();

    [GeneratedRegex(@"початок|попередн|аналог|минул|базов|базисн|начало|предыдущ|прошл|\bbase\b|comparative|"
        + "start|beginning|opening|previous|prior|last year|year before")]
    private static partial Regex Prior();
}

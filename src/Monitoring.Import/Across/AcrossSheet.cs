using System.Text.RegularExpressions;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;
using Monitoring.Import.Captions;
using Monitoring.Import.Collecting;
using Monitoring.Import.Forms;
using Monitoring.Import.Previews;
using Monitoring.Import.Tables;
using Monitoring.Import.Values;

namespace Monitoring.Import.Across;

/// <summary>A sheet with items down the rows, and periods, enterprises or currencies across.</summary>
internal sealed partial class AcrossSheet
{
    private readonly Table table;
    private readonly SheetGrid grid;
    private readonly Intake intake;
    private readonly DateStyle dates;
    private readonly BlockSplitter split;
    private readonly Lazy<DecimalMarks> marks;
    private readonly List<AmountRow> rows;

    public AcrossSheet(Table table, SheetGrid grid, Intake intake)
    {
        this.table = table;
        this.grid = grid;
        this.intake = intake;
        dates = new(table.CountsDaysFrom1904, Dates.OrderShownBy(grid.Rows.SelectMany(row => row.Cells).Where(cell => cell.Contains('/'))));

        var rough = SurveyMarks(grid.Rows);
        split = new(grid, intake.Mapping, dates, rough.ForComma ?? rough.ForPoint ?? DecimalMark.Point, intake.Cancellation);
        rows = [.. split.Blocks.SelectMany(block => block.Rows).Where(row => !grid.HasCodes || row.Line is not null)];
        if (!grid.HasCodes)
            CaptionOutline.Read(split.Outline, table.Sheet, intake.Mapping);

        // Ratios and shares may be written otherwise than the amounts.
        marks = new(() => SurveyMarks(rows.Where(row => row.IsRead).Select(row => row.Cells)));
        Context = OwnContext();
    }

    public string Name => table.Name;

    public bool IsForm => grid.HasCodes;

    /// <summary>What it says of itself.</summary>
    public SheetContext Context { get; }

    /// <summary>Whether it has the shape of a report at all, whatever its captions mean.</summary>
    public bool IsReport => rows.Count(row => row.Caption.Caption.Length > 0) >= 3 || HasItems;

    public bool HasItems => rows.Exists(row => row.IsRead);

    /// <summary>It may be a ledger's raw entries, which beside other sheets are only worth a note.</summary>
    public static UnreadableFileException TooLong() => new(
        Formats.Unknown,
        UserMessage.Of(
            "report-too-long",
            "A sheet with items down the rows may have 5,000 rows and 100 headers. Give each enterprise a sheet or a file of its own."));

    /// <param name="wider">What the other sheets of its workbook say.</param>
    /// <param name="doubt">Why they cannot settle its unit or currency, if they cannot.</param>
    public void File(SheetContext wider, UnreadableFileException? doubt)
    {
        var headings = new ColumnHeadings(grid, intake.Mapping, dates);
        var blocks = split.Blocks.FindAll(block => !HasItems || block.Rows.Exists(row => row.IsRead));
        var plans = blocks.ConvertAll(block =>
        {
            intake.Cancellation.ThrowIfCancellationRequested();
            return new ColumnPlan(headings.Of(block), ContextOf(block).Within(Context).Within(wider), intake.Options, IsForm);
        });
        var ranks = new BestRanks(rows.Select(row => row.Caption.Meaning));
        intake.Previews.Add(() => Preview(plans, ranks));

        if (WhySkipped() is { } skipped)
        {
            intake.Notice(Name, "skipped", skipped);
            return;
        }

        if (!HasItems)
            throw CaptionNotes.NoneKnown(rows.Select(row => row.Caption));
        if (grid.HasSecondCaptions)
        {
            throw new UnreadableFileException(
                "unclear-form",
                UserMessage.Of("reports-side-by-side", "The sheet has two lists of items side by side. Put one under the other."));
        }

        blocks.ForEach(RefuseShiftedRows);
        if ((plans.Select(plan => plan.Fault).FirstOrDefault(fault => fault is not null) ?? doubt) is { } first)
            throw first;

        var reader = new ColumnReader(new(Name, marks, intake), IsForm);
        foreach (var (block, plan) in blocks.Zip(plans))
        {
            foreach (var part in plan.Used.SelectMany(column => reader.Read(block, column)))
            {
                intake.Cancellation.ThrowIfCancellationRequested();
                intake.Parts.Add(part);
            }
        }

        Report(plans.SelectMany(plan => plan.Columns).ToList());
        if (!IsForm)
            CaptionNotes.Report(Name, rows.ConvertAll(row => row.Caption), ranks, intake);
    }

    private static void RefuseShiftedRows(SheetBlock block)
    {
        var width = block.Header.Max(row => row.Width);
        if (block.Rows.Find(row => row.IsRead && row.Cells.Cells.Length > width) is { } shifted)
        {
            throw new UnreadableFileException(
                "bad-row",
                UserMessage.Of(
                    "form-row-too-long",
                    $"Row {shifted.Cells.Number} has more cells than the header. "
                    + $"A cell may hold the separator without quotes around it."));
        }
    }

    [GeneratedRegex(@"\b(?:annual|yearly|ttm|ltm)\b", RegexOptions.IgnoreCase)]
    private static partial Regex TwelveMonths();

    [GeneratedRegex(@"^\W*(?:budget|forecast|projected|projections?|бюджет|прогноз\w*|план)\b", RegexOptions.IgnoreCase)]
    private static partial Regex PlanTitle();

    private DecimalMarks SurveyMarks(IEnumerable<GridRow> among)
    {
        var texts = among.SelectMany(
            row => grid.AmountColumns.Where(column => !row.IsNumber(column)).Select(column => SheetGrid.AmountOf(row, column)));
        return DecimalMarks.Survey(texts, intake.Options.DecimalMark, table.ExpectsPoints);
    }

    /// <summary>A header's own cells speak for their columns alone, so only its corner is a title.</summary>
    private SheetContext ContextOf(SheetBlock block)
    {
        var corners = block.Header.Select(row => row.Cells.Take(grid.AmountColumns.FirstOrDefault()).ToArray());
        return SheetContext.Of([.. block.Titles.Select(row => row.Cells), .. corners], dates);
    }

    private SheetContext OwnContext()
    {
        var first = split.Blocks.TakeWhile(block => !block.Rows.Exists(row => row.IsRead)).Count();
        var titled = split.Blocks.Take(first + 1).Reverse().Select(ContextOf)
            .Aggregate(new SheetContext(), (near, far) => near.Within(far));
        var footnotes = SheetContext.Of(split.Footnotes.ConvertAll(row => row.Cells), dates);
        var own = titled.Within(new() { Unit = footnotes.Unit, Currency = footnotes.Currency, YearEnd = footnotes.YearEnd });
        if (table.Sheet is not { } sheet)
            return own;

        var name = HeadingWords.Of(sheet, intake.Mapping, dates);
        var named = SheetContext.Of([[sheet]], dates) with { Enterprise = intake.Options.Enterprise is null ? name.Enterprise : null };
        if (name.IsMapped)
            return new SheetContext { Enterprise = name.Enterprise, Period = name.Period?.End, Months = name.Period?.Months }.Within(own);
        return own.Within(TwelveMonths().IsMatch(sheet) ? named with { Months = 12 } : named);
    }

    private UserMessage? WhySkipped()
    {
        if (intake.Mapping.FindHeading(table.Sheet) is not null)
            return null;
        var titles = split.Blocks.Take(1).SelectMany(block => block.Titles)
            .Select(grid.CaptionOf).Where(title => PlanTitle().IsMatch(title));
        var saysActual = split.Blocks.SelectMany(block => block.Header).SelectMany(row => row.Cells).Any(HeadingWords.IsActual);
        return !saysActual && titles.Append(table.Sheet ?? "").Any(HeadingWords.IsPlan)
            ? UserMessage.Of("sheet-is-a-plan", "Skipped. Its name or title says that it is a budget or a forecast.")
            : null;
    }

    private void Report(List<AmountColumn> columns)
    {
        var skipped = columns.Where(column => column.Use == ColumnUse.Skipped).DistinctBy(column => column.Heading)
            .Except(columns.SelectMany(column => column.EarlierMonths)).ToList();
        if (skipped.Count > 0)
            intake.Notice(
                Name, "unused-columns", UserMessage.Of("unused-columns", $"These columns were not used: {ColumnPlan.Listed(skipped)}."));

        var unknown = columns.FindAll(column => column.Use == ColumnUse.Unknown);
        if (unknown.Count > 0)
        {
            var message = UserMessage.Of(
                "headings-unknown",
                $"These columns were not read, because their headings are not understood: {ColumnPlan.Listed(unknown)}. "
                + $"Map each to a period or an enterprise, or skip it.");
            intake.Report(new(Severity.Flagged, "unknown-headings", message) { File = Name });
        }

        var assumed = columns.FindAll(column => column is { IsUsed: true, IsCalendarAssumed: true });
        if (assumed.Count > 0)
        {
            var message = UserMessage.Of(
                "quarters-read-as-calendar",
                $"These columns were read as parts of the calendar year: {ColumnPlan.Listed(assumed)}. "
                + $"If they count from the start of another financial year, head them with their last days.");
            intake.Notice(Name, "calendar-assumed", message);
        }

        var lacking = columns.FindAll(column => column.LacksFlows);
        if (lacking.Count > 0)
        {
            var message = UserMessage.Of(
                "quarter-lacks-months",
                $"The flows of the quarters that end in these columns were left out, because a month is missing: "
                + $"{ColumnPlan.Listed(lacking)}.");
            intake.Report(new(Severity.Flagged, "missing-months", message) { File = Name });
        }

        if (IsForm && columns.Find(column => column.IsUsed) is { } read)
            StatutoryDefaults.ReportIgnoredByForm(Name, intake, read.Unit, read.Currency ?? Lines.Currency, isQuarter: true);
    }

    private SheetPreview Preview(List<ColumnPlan> plans, BestRanks ranks)
    {
        var columns = plans.SelectMany(plan => plan.Columns).Select(column => column.Preview()).Distinct();
        var captions = rows.Where(row => row.IsRead || row.Caption.Caption.Length > 0).Select(row => row.Line is { } line
            ? TablePreview.OfLine(PreviewLog.Shown(row.Caption.Caption), line) with { Row = row.Cells.Number }
            : row.Caption.Preview(ranks));
        return new(Name, IsForm ? SheetLayout.Form : SheetLayout.ItemsDown, [.. columns], [.. captions]) { Sheet = table.Sheet };
    }
}

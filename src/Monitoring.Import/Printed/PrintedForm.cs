using Monitoring.Analysis;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;
using Monitoring.Import.Collecting;
using Monitoring.Import.Forms;
using Monitoring.Import.Previews;
using Monitoring.Import.Tables;

namespace Monitoring.Import.Printed;

/// <summary>One enterprise's forms as they are printed: a row per line, with a caption, a code and its amounts.</summary>
internal sealed class PrintedForm(Table table, int codes)
{
    private const int FewestLines = 3;

    private readonly PrintedLines lines = new(codes);

    public string Name => table.Name;

    public Titles Titles { get; } = new();

    public bool IsRead { get; private set; }

    /// <summary>The column that holds line codes, if the first rows are those of a printed form.</summary>
    public static int? CodeColumnOf(List<HeadRow> head)
    {
        var none = new Graphs(Limits.Columns, 0);
        var headed = head.Select(row => Graphs.HeadedBy(row.Cells, none)?.Codes).OfType<int>().ToList();
        return headed.Concat([0, 1, 2]).Cast<int?>().FirstOrDefault(column =>
        {
            var codes = head.Select(row => PrintedLines.CodeIn(row.Cells, column!.Value)).OfType<int>().ToList();
            var known = codes.Distinct()
                .Count(code => Lines.IsMapped(code) || Lines.IsMapped(Lines.Old(1, code)) || code is >= 3500 and < 3600);

            if (known > 0 && IsHeadedAsLines(head, column!.Value))
                return true;

            // A column of years or amounts can hold a code by chance, but not mostly codes that each stand once, with a form's main lines.
            var hasMainLines = codes.Count(code => code >= 1000) * 2 >= codes.Count || codes.Contains(280) || codes.Contains(35);
            var looksLikeCodes = hasMainLines && known * 4 >= codes.Count && codes.Distinct().Count() == codes.Count;
            return known >= FewestLines && (headed.Contains(column!.Value) || looksLikeCodes);
        });
    }

    /// <summary>A column headed only "Code" may hold a ledger's account numbers.</summary>
    public static bool IsHeadedAsLines(List<HeadRow> head, int column) => head.Exists(row =>
        row.Cells.ElementAtOrDefault(column) is { Length: < 30 } caption && Heading.KeyOf(caption) is "кодрядка" or "linecode");

    /// <param name="book">Null for a form that stands alone, and is filed at once.</param>
    /// <returns>False if its columns are not the two of a statutory form, but years, companies or anything else.</returns>
    public static bool TryRead(Table table, int codes, FormBook? book, Intake intake)
    {
        var (form, forms) = (new PrintedForm(table, codes), book ?? new(intake.Options));
        forms.Add(form);
        form.ReadRows(intake.Cancellation);
        if (!form.lines.AreStatutory(form.Titles.Periods.Count > 0 ? [.. form.Titles.Periods] : [intake.Options.Period], intake.Mapping))
        {
            forms.Remove(form);
            return false;
        }

        intake.Previews.Add(form.Preview);
        form.lines.Finish();
        form.IsRead = true;
        if (book is null)
            form.File(forms, intake);
        return true;
    }

    public void File(FormBook book, Intake intake)
    {
        Only(Titles.Enterprises, UserMessage.Of("several-enterprises", "enterprises"));
        var enterprise = book.EnterpriseOf(Titles)
            ?? throw new UnreadableFileException(
                "no-enterprise",
                UserMessage.Of("form-enterprise-missing", "The form does not name its ЄДРПОУ code. Pass --enterprise."));
        var income = lines.SpanOf(Form.Income, Titles) ?? lines.SpanOf(Form.OldIncome, Titles);
        var cash = lines.SpanOf(Form.CashFlow, Titles);
        var periods = Titles.Periods.Union(new[] { income?.End, cash?.End }.OfType<Quarter>()).ToHashSet();
        var named = Only(periods, UserMessage.Of("several-periods", "periods"));
        var period = named is [var dated] ? dated : intake.Options.Period
            ?? throw new UnreadableFileException(
                "no-period",
                UserMessage.Of("form-period-missing", "The form's title does not name its period. Pass --period."));
        Add(enterprise, period, new(MonthsOf(income), MonthsOf(cash)), book.MeasureOf(Titles), intake);
        if (lines.LacksHeader)
        {
            var message = UserMessage.Of(
                "form-without-header",
                "The form has no header, so its columns were read in the statutory order: "
                + "the start of the year first in Form 1, and this period first in Forms 2 and 3.");
            intake.Notice(Name, "no-header", message);
        }

        if ((income is { Months: null } || cash is { Months: null }) && intake.Options.Flows is null or FlowSpan.Year)
            intake.Notice(
                Name, "quarter-in-title",
                UserMessage.Of(
                    "quarter-in-title",
                    $"The form is headed as a quarter, and was read as the {period.Number * 3} months from the start "
                    + $"of the year, as statutory forms are. If it is for the quarter alone, pass --flows quarter."));

        int MonthsOf(StatedSpan? span) => span switch
        {
            { IsWholeQuarters: false } => throw new UnreadableFileException(
                "bad-months",
                UserMessage.Of(
                    "form-bad-span",
                    "The span that the form states is not 3, 6, 9 or 12 months, or its dates can be read in two ways.")),
            { Months: { } months } => months,
            not null when intake.Options.Flows == FlowSpan.Quarter => 3,
            _ => Spans.YearToDate(period).Income,
        };
    }

    private static T[] Only<T>(HashSet<T> named, UserMessage what)
    {
        if (named.Count <= 1)
            return [.. named];
        var listed = Excerpt.Of(string.Join(", ", named));
        throw new UnreadableFileException(
            "several-forms",
            UserMessage.Of(
                "several-forms-on-sheet",
                $"The titles name several {what}: {listed}. Put each form on a sheet of its own."));
    }

    private void ReadRows(CancellationToken cancellation)
    {
        var held = new HeldText();
        using var rows = table.Open();
        while (rows.Next())
        {
            cancellation.ThrowIfCancellationRequested();
            if (rows.IsBlankFrom(0))
                continue;
            held.Count(rows);
            if (!lines.Take(rows))
                Titles.Read(rows.ToArray(), lines.LastRow);
            else if (lines.LastRow != rows.Number)
                Titles.ReadMeasure(rows.ToArray(), lines.LastRow);
        }

        Titles.DropFootnotes(lines.LastRow);
    }

    private SheetPreview Preview() =>
        new(table.Name, SheetLayout.Form, [.. lines.PreviewColumns()], [.. lines.PreviewLines()]) { Sheet = table.Sheet };

    private void Add(string enterprise, Quarter period, Spans spans, (decimal Unit, string Currency) measure, Intake intake)
    {
        var (file, amounts) = (table.Name, lines.Amounts);
        var texts = amounts.Where(amount => !amount.IsNumber).Select(amount => amount.Text);
        var marks = new Lazy<DecimalMarks>(() => DecimalMarks.Survey(texts, intake.Options.DecimalMark, table.ExpectsPoints));
        var cells = new GatheredCells(amounts.ConvertAll(amount => amount.Text), cell => amounts[cell].IsNumber);
        var reader = new CellReader(cells, cell => (amounts[cell].Place, amounts[cell].Row), marks) { TakesCurrencySigns = true };

        // The lines that are printed show the kind of form, filled in or not. One that is left out is unknown, as in a table.
        var forms = new FormSet(lines.Cells, isWholeForm: false) { IsSmall = lines.IsSmall, IsIndirect = lines.IsIndirect };
        var builder = new AmountsBuilder();
        var comparatives = forms.Read(reader, period, spans, measure.Unit, builder);
        reader.SettleCurrency(measure.Currency);
        if (reader.HasFaults)
        {
            reader.Refuse(intake, file, null, enterprise, period.ToString());
            return;
        }

        var covers = forms.Covered.ToHashSet();
        if (Titles.Headcount is { } headcount && covers.Contains(Item.TotalAssets) && covers.Add(Item.Headcount))
            builder.Set(Item.Headcount, headcount);
        var statement = new Statement(period, builder.Build())
        {
            Currency = measure.Currency,
            Name = Titles.Name,
            Sector = Titles.Sector,
            Comparatives = comparatives,
        };
        var places = covers.ToDictionary(
            item => item.Id, item => Labels.Tidy(string.Join(", ", forms.CellsOf(item).Select(cell => amounts[cell].Place))));
        intake.Add(
            new(enterprise, statement) { Unit = measure.Unit, Covers = covers },
            intake.OriginOf(file, places.GetValueOrDefault) with { Covers = covers });
        StatutoryDefaults.ReportIgnoredByForm(file, intake, measure.Unit, measure.Currency, spans.Income == 3 || spans.CashFlow == 3);
    }
}

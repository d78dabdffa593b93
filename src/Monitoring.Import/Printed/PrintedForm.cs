using Monitoring.Analysis;
using Monitoring.Analysis.Statements;
using Monitoring.Import.Collecting;
using Monitoring.Import.Forms;
using Monitoring.Import.Tables;

namespace Monitoring.Import.Printed;

/// <summary>One enterprise's forms as they are printed: a row per line, with a caption, a code and its amounts.</summary>
internal static class PrintedForm
{
    private const int FewestLines = 3;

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

            // A column of years or amounts can hold a code by chance, but not mostly codes that each stand once.
            return known >= FewestLines
                && (headed.Contains(column!.Value) || (known * 4 >= codes.Count && codes.Distinct().Count() == codes.Count));
        });
    }

    public static void Read(Table table, int codes, Intake intake)
    {
        var (lines, titles) = (new PrintedLines(codes), new Titles());
        using (var rows = table.Open())
        {
            while (rows.Next())
            {
                intake.Cancellation.ThrowIfCancellationRequested();
                if (!rows.IsBlankFrom(0) && !lines.Take(rows))
                    titles.Read(rows.ToArray());
            }
        }

        lines.Finish();
        var enterprise = Only(titles.Enterprises, "enterprises") is [var code] ? code : intake.Options.Enterprise
            ?? throw new UnreadableFileException("no-enterprise", "The form does not name its ЄДРПОУ code. Pass --enterprise.");
        var period = Only(titles.Periods, "periods") is [var dated] ? dated : intake.Options.Period
            ?? throw new UnreadableFileException("no-period", "The form's title does not name its period. Pass --period.");
        Add(table, enterprise, period, lines, titles, intake);
    }

    private static T[] Only<T>(HashSet<T> named, string what) => named.Count <= 1 ? [.. named] : throw new UnreadableFileException(
        "several-forms", $"The titles name several {what}: {Excerpt.Of(string.Join(", ", named))}. Put each form on a sheet of its own.");

    private static void Add(Table table, string enterprise, Quarter period, PrintedLines lines, Titles titles, Intake intake)
    {
        var (file, amounts) = (table.Name, lines.Amounts);
        var texts = amounts.Where(amount => !amount.IsNumber).Select(amount => amount.Text);
        var marks = new Lazy<DecimalMarks>(() => DecimalMarks.Survey(texts, intake.Options.DecimalMark, table.ExpectsPoints));
        var cells = new GatheredCells(amounts.ConvertAll(amount => amount.Text), cell => amounts[cell].IsNumber);
        var reader = new CellReader(cells, cell => (amounts[cell].Place, amounts[cell].Row), marks);

        // The lines that are printed show the kind of form, filled in or not. One that is left out is unknown, as in a table.
        var forms = new FormSet(lines.Cells, isWholeForm: false) { IsSmall = lines.IsSmall, IsIndirect = lines.IsIndirect };
        var builder = new AmountsBuilder();
        var comparatives = forms.Read(reader, period, Spans.YearToDate(period), titles.Unit ?? Lines.Unit, builder);
        if (reader.HasFaults)
        {
            reader.Refuse(intake, file, null, enterprise, period.ToString());
            return;
        }

        var covers = forms.Items.ToHashSet();
        if (titles.Headcount is { } headcount && covers.Contains(Item.TotalAssets) && covers.Add(Item.Headcount))
            builder.Set(Item.Headcount, headcount);
        var statement = new Statement(period, builder.Build())
        {
            Currency = Lines.Currency,
            Name = titles.Name,
            Sector = titles.Sector,
            Comparatives = comparatives,
        };
        var places = covers.ToDictionary(
            item => item.Id, item => Labels.Tidy(string.Join(", ", forms.CellsOf(item).Select(cell => amounts[cell].Place))));
        intake.Add(
            new(enterprise, statement) { Covers = covers }, intake.OriginOf(file, places.GetValueOrDefault) with { Covers = covers });
        StatutoryDefaults.ReportIgnoredByForm(file, intake);
    }
}

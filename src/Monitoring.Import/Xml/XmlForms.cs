using System.Globalization;
using Monitoring.Analysis;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;
using Monitoring.Import.Collecting;
using Monitoring.Import.Forms;
using Monitoring.Import.Tables;
using Monitoring.Import.Values;

namespace Monitoring.Import.Xml;

/// <summary>
/// A statutory form as M.E.Doc and the tax cabinet write it. Of its text, only the enterprise's code, name and sector are kept.
/// </summary>
internal sealed class XmlForms
{
    private readonly Declaration declaration;
    private readonly List<string?> values;
    private readonly List<string?> elements;
    private readonly CellReader reader;

    private XmlForms(Declaration declaration, FormKind kind, ReadOptions options)
    {
        (this.declaration, values, elements) = (declaration, [.. new string?[kind.CellCount]], [.. new string?[kind.CellCount]]);
        reader = new(new GatheredCells(values), cell => (elements[cell]!, null), new(() => new(MarkOfCommas(options), DecimalMark.Point)));
    }

    public static Format Format { get; } = new(head => head.Text is ['<', '?' or '!' or (>= 'A' and <= 'z'), ..], Read);

    private static void Read(InputFile file, Intake intake)
    {
        var declaration = Declaration.Of(file);
        if ((declaration.Find("C_DOC")?.Value, declaration.Integer("C_DOC_SUB")) is not ({ } office, { } number))
            throw new UnreadableFileException(
                Formats.Unknown,
                UserMessage.Of("xml-form-unnamed", "The XML does not say which form it is: it has no C_DOC or C_DOC_SUB."));

        if (FormKind.Of(office, number) is { } kind)
        {
            new XmlForms(declaration, kind, intake.Options).Read(file.Name, kind, intake);
            return;
        }

        var form = Excerpt.Of($"{office}{number:000}{declaration.Integer("C_DOC_VER"):00}");
        intake.Notice(
            file.Name, "other-form",
            UserMessage.Of(
                "xml-other-form",
                $"Skipped. Form {form} is not a balance sheet, an income statement or a cash-flow statement."));
    }

    private void Read(string file, FormKind kind, Intake intake)
    {
        GatherLines(kind);
        var enterprise = declaration.Find("TIN", "FIRM_EDRPOU", "HTIN") is { } tin ? Codes.Edrpou(tin.Value) : intake.Options.Enterprise;
        if (enterprise is null)
            reader.Fault(
                "no-enterprise",
                UserMessage.Of(
                    "xml-enterprise-missing", "The enterprise's code is missing. Fill it in, or pass --enterprise."),
                CellFor("TIN"));

        var period = Period(intake.Options);
        var statement = period is null ? null : Statement(period.Value, kind);
        if (reader.HasFaults)
        {
            reader.Refuse(intake, file, null, enterprise, period?.ToString());
            return;
        }

        var origin = intake.OriginOf(file, kind.ElementsOf) with { Covers = kind.Covers, Version = Version() };
        intake.Add(new(enterprise!, statement!) { Unit = Lines.Unit, Covers = kind.Covers }, origin);
        StatutoryDefaults.ReportIgnoredByForm(file, intake);
    }

    private void GatherLines(FormKind kind)
    {
        var found = false;
        foreach (var (element, value) in declaration.Values)
        {
            if (kind.CellOf(element) is not { } cell)
                continue;
            found = true;
            if (kind.IsRead(cell) && (declaration.Contradicted.Contains(element) || (value != "" && (values[cell] ?? value) != value)))
                reader.Fault(
                    "repeated-line",
                    UserMessage.Of("xml-line-repeated", "The line is in the form twice, with different amounts."),
                    CellFor(element));
            if (value != "")
                (values[cell], elements[cell]) = (value, element);
        }

        if (!found && declaration.Values.Keys.Any(element => element.Count(char.IsAsciiDigit) >= 3))
            reader.Fault(
                "unknown-lines",
                UserMessage.Of(
                    "xml-lines-unknown",
                    "None of the form's elements is a line code in use since 2013. Send its figures as a table."));
        foreach (var element in declaration.Contradicted.Where(
            element => element is "TIN" or "PERIOD_YEAR" or "PERIOD_MONTH" or "C_DOC_SUB"))
            reader.Fault(
                "repeated-line",
                UserMessage.Of(
                    "xml-element-repeated",
                    "The element is in the file twice, with different values. Send each form as a file."),
                CellFor(element));
    }

    private Quarter? Period(ReadOptions options)
    {
        var (year, month) = (declaration.Integer("PERIOD_YEAR"), declaration.Integer("PERIOD_MONTH"));
        if (year is >= Quarter.MinYear and <= Quarter.MaxYear && month is 3 or 6 or 9 or 12)
            return new(year.Value, month.Value / 3);
        if (declaration.Find("PERIOD_YEAR", "PERIOD_MONTH") is not null)
            reader.Fault(
                "bad-period",
                UserMessage.Of("xml-bad-period", "The form must name a year, and the month 3, 6, 9 or 12."),
                CellFor(month % 3 == 0 ? "PERIOD_YEAR" : "PERIOD_MONTH"));
        else if (options.Period is null)
            reader.Fault(
                "no-period",
                UserMessage.Of("xml-period-missing", "The period is missing. Fill it in, or pass --period."),
                CellFor("PERIOD_YEAR"));
        return reader.HasFaults ? null : options.Period;
    }

    private Statement Statement(Quarter period, FormKind kind)
    {
        var builder = new AmountsBuilder();
        var comparatives = kind.Set.Read(reader, period, Spans.YearToDate(period), Lines.Unit, builder);
        if (kind.HasBalance && declaration.Find("S_CH", "HKIL", kind.Set.IsSmall == true ? "" : "N3") is { } staff
            && CellFor(staff.Name) is var cell
            && reader.Number(cell) is { } headcount)
        {
            reader.Set(builder, Item.Headcount, headcount, 1, 0, cell);
        }

        return new(period, builder.Build())
        {
            Currency = Lines.Currency,
            Name = declaration.Find("FIRM_NAME", "HNAME")?.Value,
            Sector = declaration.Find("FIRM_KVED", "HKVED", "KVED") is { } sector ? Codes.Sector(sector.Value) : null,
            Region = Oblasts.Of(declaration.Find("KATOTTG", "HKATOTTG", "FIRM_KOATUU", "KOATUU", "HKOATUU")?.Value),
            Comparatives = comparatives,
        };
    }

    /// <summary>The day of filling in, and within a day the number of the correction.</summary>
    private long? Version() =>
        DateOnly.TryParseExact(
            declaration.Find("D_FILL")?.Value, "ddMMyyyy", CultureInfo.InvariantCulture, DateTimeStyles.None, out var filled)
            ? (filled.DayNumber * 10_000L) + (declaration.Integer("C_DOC_TYPE") ?? 0)
            : null;

    private DecimalMark? MarkOfCommas(ReadOptions options) =>
        DecimalMarks.Survey(values.OfType<string>(), options.DecimalMark, true).ForComma;

    private int CellFor(string element)
    {
        values.Add(declaration.Values.GetValueOrDefault(element));
        elements.Add(element);
        return values.Count - 1;
    }
}

using System.Text.RegularExpressions;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;
using Monitoring.Import.Collecting;
using Monitoring.Import.Forms;
using Monitoring.Import.Values;

namespace Monitoring.Import.Tables;

/// <summary>
/// Reads the cells of a row that are not amounts. Neighbouring rows mostly repeat them, so each is parsed only when it changes.
/// </summary>
internal sealed partial class RowLabels(CellReader reader, Layout layout, Table table, Intake intake)
{
    private const int MaxRemembered = 10_000;

    /// <summary>A label this long will be refused. Its statement is held until then, so the rest of the text is not kept.</summary>
    private const int MaxKeptLength = 2 * Labels.MaxLength;

    private readonly Label?[] last = new Label[(int)Field.Currency + 1];
    private readonly Dictionary<string, Label>?[] shared = new Dictionary<string, Label>[(int)Field.Currency + 1];
    private readonly Dictionary<string, WrittenPeriod?> periods = [];
    private readonly ReadOptions options = intake.Options;
    private readonly Lazy<DateOrder?> dateOrder = new(() => Dates.OrderShownBy(Cells(table, layout[Field.Period], intake.Cancellation)));

    /// <summary>Whether the span of some row was taken from the option.</summary>
    public bool HasAssumedSpan { get; private set; }

    public string[]? Tags => SplitTags(Text(Field.Tags));

    /// <summary>Whatever follows the greatest number of tags stays in one piece, which is enough to have it refused.</summary>
    public static string[]? SplitTags(string? text) => text?.Split(
        [',', ';', '|'], Labels.MaxTags + 1, StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Null if the cell is blank, or there is no such column.</summary>
    public string? Text(Field field)
    {
        if (layout[field] < 0)
            return null;
        var written = reader.Cells[layout[field]];
        ref var known = ref last[(int)field];
        if (known is null || !written.SequenceEqual(known.Written))
            known = field is Field.Enterprise or Field.Name ? Read(field, written) : ReadShared(field, written);

        return known.Mended;
    }

    public string? Enterprise()
    {
        var (code, cell) = (Text(Field.Enterprise) ?? options.Enterprise, layout[Field.Enterprise]);
        if (code is null)
            reader.Fault(
                "no-enterprise", UserMessage.Of("enterprise-missing", "The enterprise's code is missing."), cell);
        else if (code is [> '9', ..] && cell >= 0 && IsTotal(code))
            reader.Fault(
                "totals-row",
                UserMessage.Of(
                    "totals-row",
                    "This is a row of totals, not an enterprise. Remove it; if it is one, give it another code."),
                cell);
        else if (Codes.IsRounded(code))
            reader.Fault(
                "bad-enterprise",
                UserMessage.Of(
                    "enterprise-rounded",
                    "A spreadsheet has rounded the enterprise's code. Format the column as text, and enter it again."),
                cell);
        else if (code.Contains('\uFFFD'))
            reader.Fault(
                "bad-enterprise",
                UserMessage.Of(
                    "enterprise-other-encoding",
                    "The enterprise's code has letters in another encoding than the rest. Save the file as UTF-8."),
                cell);
        return code;
    }

    public WrittenPeriod? Period()
    {
        var (written, year, quarter) = (Text(Field.Period), Text(Field.Year), Text(Field.Quarter));
        if (written is null && year is null)
        {
            if (options.Period is { } given && quarter is null)
                return new(given, options.PeriodMonths);
            reader.Fault(
                "no-period",
                UserMessage.Of("period-missing", "The period is missing."),
                Math.Max(layout[Field.Period], layout[Field.Year]));
            return null;
        }

        var key = quarter is null && (written is null || year is null) ? written ?? year! : $"{written}\n{year}\n{quarter}";
        if (!periods.TryGetValue(key, out var period))
        {
            period = Parse(written, year, quarter);
            if (periods.Count < MaxRemembered)
                periods[key] = period;
        }

        if (period is null)
        {
            var message = UserMessage.Of(
                "not-a-period",
                $"'{Excerpt.Of(key)}' is not a period, or can be read in two ways. "
                + $"Write it as 2024Q1, 2024 or 2024-03-31.");
            reader.Fault("bad-period", message, layout[written is null ? Field.Year : Field.Period]);
        }

        return period;
    }

    public Spans SpansOf(WrittenPeriod period)
    {
        var stated = Months(Field.Months);
        if (stated != period.Months && stated is not null && period.Months is not null)
        {
            var message = UserMessage.Of(
                "period-and-span-differ",
                $"The period is written as {period.Months} months, but the span is given as {stated}. "
                + $"Write the period as the quarter in which it ends, such as 2024Q3.");
            reader.Fault("bad-months", message, layout[Field.Months]);
        }

        var assumed = layout.Forms is null ? options.MonthsTo(period.Quarter) : Spans.YearToDate(period.Quarter).Income;
        var months = stated ?? period.Months ?? assumed;
        HasAssumedSpan |= layout.Forms is null && (stated ?? period.Months) is null;
        return new(months, Months(Field.CashFlowMonths) ?? months);
    }

    private static IEnumerable<string> Cells(Table table, int column, CancellationToken cancellation)
    {
        using var rows = table.Open();
        while (column >= 0 && rows.NextFilled(cancellation))
            yield return rows[column].ToString();
    }

    /// <summary>The first two letters rule out nearly every code, so that a row pays nothing for the rest.</summary>
    private static bool IsTotal(string code) =>
        code is ['T' or 't' or 'G' or 'g' or 'S' or 's' or >= 'В', 'O' or 'o' or 'R' or 'r' or 'U' or 'u' or >= 'А', _, _, _, ..]
        && Totals().IsMatch(code);

    [GeneratedRegex(
        @"^(?:(?:grand\s+|sub-?)?totals?|разом|[ву]сього|всего|итого|підсумок|загалом)(?:\W*$|\W+(?:по|за|у|в|for|of|all)\b)",
        RegexOptions.IgnoreCase)]
    private static partial Regex Totals();

    private WrittenPeriod? Parse(string? written, string? year, string? quarter)
    {
        if (written is null)
            return Periods.Parse(year!, quarter ?? "");
        var period = Periods.Parse(written, table.CountsDaysFrom1904) ?? Periods.Parse(year ?? written, year is null ? "" : written);
        if (period is null && Periods.Parse(written, order: DateOrder.DayFirst) is not null)
            period = Periods.Parse(written, order: dateOrder.Value);
        return period is { Months: 12 } && quarter is not null ? Periods.Parse(written, quarter) : period;
    }

    private int? Months(Field field)
    {
        if (Text(field) is not { } text)
            return null;
        if (Numbers.Parse(text, null, out var months) == NumberKind.Number && months is 3 or 6 or 9 or 12)
            return (int)months;
        reader.Fault("bad-months", UserMessage.Of("bad-span", "The span must be 3, 6, 9 or 12 months."), layout[field]);
        return null;
    }

    private Label Read(Field field, ReadOnlySpan<char> written)
    {
        var text = written.ToString();
        return new Label(text, Mend(field, text.Trim()));
    }

    /// <summary>A country's rows have a few hundred sectors and regions between them, and each is parsed and held once.</summary>
    private Label ReadShared(Field field, ReadOnlySpan<char> written)
    {
        var known = shared[(int)field] ??= [];
        if (known.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(written, out var label))
            return label;

        label = Read(field, written);
        if (known.Count < MaxRemembered && written.Length <= Labels.MaxLength)
            known.Add(label.Written, label);
        return label;
    }

    private string? Mend(Field field, string written)
    {
        // ="00123" is how exports keep a spreadsheet from dropping the zeros.
        var text = Labels.Tidy(written is ['=', '"', .. var inner, '"'] ? inner : written);
        var kept = field == Field.Tags ? Labels.MaxTags * MaxKeptLength : MaxKeptLength;
        if (text?.Length > kept)
            return LongText.Shorten(text, kept);
        return text is null || NotGiven.IsLabel(text) ? null : field switch
        {
            Field.Enterprise when layout.HasEdrpou => Codes.Edrpou(text),
            Field.Sector => Codes.Sector(text),
            Field.Currency => Codes.Currency(text),
            _ => text,
        };
    }

    private sealed record Label(string Written, string? Mended);
}

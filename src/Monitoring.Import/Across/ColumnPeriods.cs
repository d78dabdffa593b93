using Monitoring.Analysis;
using Monitoring.Analysis.Messages;
using Monitoring.Import.Forms;
using Monitoring.Import.Previews;

namespace Monitoring.Import.Across;

/// <summary>Gives each column its quarter and the span of its flows, from its heading, the titles and the options.</summary>
internal sealed class ColumnPeriods(SheetContext context, ReadOptions options, bool isForm)
{
    /// <summary>Dates that are closer than this are months, and not quarters.</summary>
    private const int LongestMonth = 45;

    /// <summary>Whether the title's span is that of each column. Under "for the year", quarterly columns have spans of their own.</summary>
    private bool isTitleOfAll;

    /// <summary>How many quarters before December of the year that names it the financial year ends.</summary>
    private int quartersEarly;

    public UnreadableFileException? Fault { get; private set; }

    private Quarter? Named => context.Period ?? options.Period;

    public void Assign(List<AmountColumn> columns)
    {
        var hasDates = columns.Exists(column => column.Written is { End: not null } or { Year: not null });
        isTitleOfAll = context.EndingQuarter is null
            || columns.TrueForAll(column => column.Written?.End is not { } end || end.Number == context.EndingQuarter);
        quartersEarly = QuartersEarly(columns);
        foreach (var column in columns)
        {
            if (column.Written is { End: null, WithinYear: { } within } && !hasDates && Named is { } named)
                column.Written = within.In(named.Year) with { IsYearToDate = column.Written.IsYearToDate };
            Assign(column, hasDates, columns);
        }

        if (!columns.Exists(column => column.Use == ColumnUse.Read) && columns.Count > 0)
            Fault ??= ColumnPlan.NotUnderstood(columns);

        // Two columns that say the same may be last year's and this year's, and only their place could tell.
        var alike = columns.Where(column => column.IsUsed && column.Written is null or { Relative: not RelativePeriod.None })
            .GroupBy(column => (column.Company, column.Written)).FirstOrDefault(same => same.Count() > 1);
        if (alike is not null && columns.TrueForAll(column => column.Measure?.Currency == columns[0].Measure?.Currency))
            Fault ??= ColumnPlan.NotUnderstood(alike);

        foreach (var ofCompany in columns.Where(column => column is { IsUsed: true, Written.Day: not null })
            .GroupBy(column => column.Company))
        {
            var dated = ofCompany.OrderBy(column => column.Written!.Day).ToList();
            if (dated.Zip(dated.Skip(1), DaysBetween).Any(days => days is > 0 and < LongestMonth))
                GatherMonths(dated);
        }
    }

    private static int DaysBetween(AmountColumn earlier, AmountColumn later) =>
        later.Written!.Day!.Value.DayNumber - earlier.Written!.Day!.Value.DayNumber;

    /// <summary>Some name a year that ends in January 2025 as 2024, which shows when the title dates the latest column.</summary>
    private int QuartersEarly(List<AmountColumn> columns)
    {
        var latest = columns.Max(column => column.Written?.Year ?? column.Written?.End?.Year);
        var isNamedByStart = context.YearEnd == YearEnds.AfterNewYear && context.Period?.Year == latest;
        return isNamedByStart ? 0 : 4 - (context.YearEnd ?? 4);
    }

    /// <summary>The quarter that has the same place in the calendar year as this one has in the financial year.</summary>
    private Quarter InFinancialYear(Quarter period) => period + quartersEarly;

    private void Assign(AmountColumn column, bool hasDates, List<AmountColumn> columns)
    {
        var written = column.Written ?? new();
        if (written is { End: null, Year: null })
        {
            // Beside dates, "Current" is today's figure on a finance site, and "Q1" has lost its year.
            var isOpening = written.Relative == RelativePeriod.Opening;
            if (hasDates && !isOpening || written.WithinYear is not null && Named is not null)
                column.Use = ColumnUse.Unknown;
            else
                AssignNamed(column, written, hasDates ? columns.Max(other => other.Written?.End) ?? Named : Named);
            return;
        }

        if (written.End is { } end)
            AssignEnd(column, written, end);
        else
            AssignYear(column, written);
    }

    private void AssignEnd(AmountColumn column, PeriodWords written, Quarter end)
    {
        var isNumbered = written.Day is null;
        column.Period = isNumbered && written.IsFiscalYear ? end - quartersEarly : end;
        column.IsCalendarAssumed = isNumbered && (written.IsFiscalYear ? context.YearEnd is null : quartersEarly > 0);
        SetSpan(column, written, implied: null);
    }

    private void AssignYear(AmountColumn column, PeriodWords written)
    {
        var lastOfYear = new Quarter(written.Year!.Value, 4) - quartersEarly;
        var endsWithYear = context.YearEnd is not null && (context.EndingQuarter ?? lastOfYear.Number) == lastOfYear.Number;
        var yearEnd = context.EndingQuarter ?? options.Period?.Number;
        if (written.IsSplitYear && !(endsWithYear && quartersEarly > 0) && yearEnd is null or 4)
        {
            Fault ??= new(
                "no-period",
                UserMessage.Of(
                    "year-end-unclear",
                    $"'{Excerpt.Of(column.Heading)}' does not say when the financial year ends. "
                    + $"Pass its last day as --period, such as 2024-06-30."));
        }

        column.Period = endsWithYear ? lastOfYear : new Quarter(written.Year.Value, yearEnd ?? 4);
        var isWholeYear = written.IsFiscalYear || written.IsSplitYear || column.Period.Value.Number == lastOfYear.Number;
        SetSpan(column, written, isWholeYear ? 12 : null);
    }

    private void AssignNamed(AmountColumn column, PeriodWords written, Quarter? named)
    {
        if (named is null)
        {
            Fault ??= new(
                "no-period", UserMessage.Of("sheet-period-missing", "Neither the headings nor the title give the period. Pass --period."));
            return;
        }

        column.Period = named;
        column.Use = written.Relative is RelativePeriod.Previous or RelativePeriod.Opening ? ColumnUse.Comparative : ColumnUse.Read;
        SetSpan(column, written, context.Period is null ? options.PeriodMonths : null);
    }

    /// <param name="implied">The span that the way of writing the period implies.</param>
    private void SetSpan(AmountColumn column, PeriodWords written, int? implied)
    {
        var period = InFinancialYear(column.Period!.Value);
        var toDate = Spans.YearToDate(period).Income;
        var titled = isTitleOfAll && (written.End is null || written.Day is not null) ? context.Months : null;
        var stated = written.Months ?? (written.IsYearToDate ? toDate : (int?)null) ?? implied ?? titled;
        column.Months = stated ?? (isForm && options.Flows is null ? toDate : options.MonthsTo(period));
        column.IsSpanAssumed = stated is null && !isForm;
    }

    /// <summary>
    /// Only the months that end a quarter are statements. Their flows are the sum of three months, unless they are cumulative.
    /// </summary>
    private void GatherMonths(List<AmountColumn> months)
    {
        // A spreadsheet stores "Mar-24" as 1 March, and a ledger dates the end of February so.
        if (months.TrueForAll(column => column.Written!.Day!.Value.Day == 1))
        {
            Fault ??= new(
                "unclear-form",
                UserMessage.Of(
                    "months-by-first-day",
                    "The columns are dated the first day of each month, which may mean that month or the end of the one before. "
                    + "Head each with its last day."));
        }

        foreach (var column in months)
        {
            var day = column.Written!.Day!.Value;
            if (Math.Abs(day.DayNumber - column.Period!.Value.LastDay.DayNumber) > 7)
            {
                column.Use = ColumnUse.Skipped;
            }
            else if (column.Written is { Months: null, IsYearToDate: false })
            {
                column.Months = isForm && options.Flows is null ? column.Months : options.MonthsTo(InFinancialYear(column.Period.Value));
                if (options.Flows == FlowSpan.Quarter)
                    AddEarlierMonths(column, months);
            }
        }
    }

    private static void AddEarlierMonths(AmountColumn last, List<AmountColumn> months)
    {
        last.EarlierMonths.AddRange(months.Where(earlier => DaysBetween(earlier, last) is > 20 and < 70));
        last.LacksFlows = last.EarlierMonths.Count != 2;
    }
}

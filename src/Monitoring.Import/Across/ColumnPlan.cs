using Monitoring.Analysis.Messages;
using Monitoring.Import.Forms;
using Monitoring.Import.Previews;
using Monitoring.Import.Values;

namespace Monitoring.Import.Across;

/// <summary>
/// Decides which columns of a block are read, and whose they are. A column's place never decides anything: if the headings are not
/// understood, the plan has a fault that asks.
/// </summary>
internal sealed class ColumnPlan
{
    private readonly SheetContext context;
    private readonly ReadOptions options;
    private readonly bool isForm;

    /// <param name="isForm">Whether the rows are lines of statutory forms, which have their own unit, currency and span.</param>
    public ColumnPlan(List<AmountColumn> columns, SheetContext context, ReadOptions options, bool isForm)
    {
        Columns = columns;
        this.context = context;
        this.options = options;
        this.isForm = isForm;

        SkipSideColumns();
        FindCompanies();
        FindUnknown();
        ChooseCurrency();
        var periods = new ColumnPeriods(context, options, isForm);
        periods.Assign(Used);
        NameEnterprises();
        Fault ??= periods.Fault;
        Used.ForEach(Measure);
    }

    public List<AmountColumn> Columns { get; }

    public List<AmountColumn> Used => Columns.FindAll(column => column.IsUsed);

    /// <summary>The first reason why the block cannot be read.</summary>
    public UnreadableFileException? Fault { get; private set; }

    public static List<MessageArgument> Listed(IEnumerable<AmountColumn> columns) =>
    [
        .. columns.Take(20).Select(column => Excerpt.Of(column.Heading) is { } heading
            ? MessageArgument.From($"'{heading}'")
            : MessageArgument.From(UserMessage.Of("unnamed-column", $"column {column.Index + 1} (no name)"))),
    ];

    private void SkipSideColumns()
    {
        foreach (var column in Columns.Where(column => column.Words.Exists(word => word.Side is not (SideColumn.None or SideColumn.Total))))
            column.Use = ColumnUse.Skipped;

        // Words over every column, such as a title in a merged cell, tell none from another.
        var live = Used;
        var common = live.SelectMany(column => column.Words.Where(word => word.IsUnknown || word.Side == SideColumn.Total).Distinct())
            .CountBy(word => word.Text).Where(count => count.Value == live.Count).Select(count => count.Key).ToHashSet();
        live.ForEach(column => column.Words.RemoveAll(word => common.Contains(word.Text)));

        foreach (var column in live)
        {
            var pieces = column.Words.Select(word => word.Period).OfType<PeriodWords>().ToList();
            column.Written = pieces.Count == 0 ? null : PeriodWords.Join(pieces);
            if (pieces.Count > 0 && column.Written is null)
                column.Use = ColumnUse.Unknown;
        }
    }

    /// <summary>Beside a company or a column of eliminations, a heading that is not understood is another company's name.</summary>
    private void FindCompanies()
    {
        var live = Used;
        var isOneCompany = live.TrueForAll(column => column.Company is not null && column.Company == live[0].Company);
        var hasCompanies = Columns.Exists(column => column.Has(SideColumn.Eliminations))
            || (!isOneCompany && live.Exists(column => column.Company is not null && !column.Words.Exists(word => word.IsMapped)));
        foreach (var column in live.Where(column => hasCompanies || column.Company is not null))
        {
            if (column.Words.FindAll(word => word.IsUnknown) is not [var name] || (column.Company is not null && isOneCompany))
                continue;
            column.Words[column.Words.IndexOf(name)] = name with { IsUnknown = false };
            column.Name ??= name.Text.SingleSpaced();
            column.Company ??= column.Name;
        }

        var totals = live.FindAll(column => column.Has(SideColumn.Total));
        var others = live.Except(totals).ToList();
        var areSums = others.Exists(column => column.Company is not null)
            || (others.Exists(column => column.Written is not null) && totals.TrueForAll(column => column.Written?.End is null)
                && !others.Exists(column => column.Words.Exists(word => word.IsUnknown)));
        if (areSums)
            totals.ForEach(column => column.Use = ColumnUse.Skipped);
    }

    private void FindUnknown()
    {
        var live = Used;
        var hasPeriods = live.Exists(column => column.Written is not null);
        var hasCompanies = live.Select(column => column.Company).OfType<string>().Distinct().Count() > 1;
        foreach (var column in live)
        {
            var saysNothing = column is { Written: null, Company: null, Measure: null } && !column.Has(SideColumn.Total);
            var lacksPeriod = column.Written is null && hasPeriods;
            var lacksCompany = column.Company is null && hasCompanies;
            if (column.Words.Exists(word => word.IsUnknown) || (live.Count > 1 && saysNothing) || lacksPeriod || lacksCompany)
                column.Use = ColumnUse.Unknown;
        }

        var unknown = Columns.FindAll(column => column.Use == ColumnUse.Unknown);
        var hasSureColumn =
            Used.Exists(column => !column.Has(SideColumn.Total) && (column.Written is not null || column.Company is not null));
        if (unknown.Count > 0 && !hasSureColumn)
            Fault = NotUnderstood(unknown);
        else if (isForm && Used.Count == 0 && Columns.Count > 0)
            Fault = NotUnderstood(Columns);
    }

    public static UnreadableFileException NotUnderstood(IEnumerable<AmountColumn> columns) => new(
        "unclear-form",
        UserMessage.Of(
            "headings-not-understood",
            $"It is not clear which period or enterprise these columns are for: {Listed(columns)}. "
            + $"Head them with dates or years, or say what they are on the import page or in a file for --mapping."));

    /// <summary>Columns that differ only in their currency are one statement, translated.</summary>
    private void ChooseCurrency()
    {
        var wanted = options.Currency ?? context.Currency ?? (isForm ? Lines.Currency : null);
        foreach (var same in Used.GroupBy(column => (column.Company, column.Written)))
        {
            var currencies = same.Select(column => column.Measure?.Currency).OfType<string>().Distinct().ToList();
            if (currencies.Count < 2)
                continue;
            if (wanted is null || !currencies.Contains(wanted))
            {
                Fault ??= new(
                    "unclear-currency",
                    UserMessage.Of(
                        "columns-in-currencies",
                        $"These columns give one statement in several currencies: {Listed(same)}. Choose one with --currency."));
                continue;
            }

            foreach (var column in same.Where(column => column.Measure?.Currency != wanted))
                column.Use = ColumnUse.Skipped;
        }
    }

    private void NameEnterprises()
    {
        var live = Used;
        var companies = live.FindAll(column => column.Company is not null).DistinctBy(column => column.Company).ToList();
        if (companies.Count > 1 && options.Enterprise is not null)
        {
            Fault ??= new(
                "several-enterprises",
                UserMessage.Of(
                    "columns-of-enterprises",
                    $"The columns are for several enterprises: {Listed(companies)}. "
                    + $"Leave out --enterprise to read them all, or skip the others in the mapping."));
        }

        foreach (var column in live)
        {
            // One company's name over the columns is a title, and gives way to a code from elsewhere.
            var isCode = column.Words.Exists(word => word.Enterprise is not null && (word.IsMapped || !word.Enterprise.Contains(' ')));
            var stated = context.Enterprise ?? options.Enterprise;
            column.Enterprise = companies.Count > 1 || isCode ? column.Company ?? stated : stated ?? column.Company;
            column.Name ??= companies.Count > 1 ? NameIn(column) : context.Name;
            column.Sector ??= companies.Count > 1 ? null : context.Sector;
        }

        if (live.Exists(column => column.Enterprise is null))
        {
            Fault ??= new(
                "no-enterprise",
                UserMessage.Of("sheet-enterprise-missing", "The sheet does not give its enterprise's code. Pass --enterprise."));
        }

        static string? NameIn(AmountColumn column) =>
            column.Words.Find(word => word.Enterprise is not null && word.Text.Any(char.IsLetter))?.Text.SingleSpaced();
    }

    private void Measure(AmountColumn column)
    {
        var named = column.Measure?.Currency is null or Values.Measure.Foreign
            ? context.Currency ?? column.Measure?.Currency
            : column.Measure.Currency;
        column.Currency = named is null ? (isForm ? Lines.Currency : options.Currency) : Values.Measure.Settle(named, options.Currency);
        if (named is not null && column.Currency is null)
            Fault ??= new("unclear-currency", Values.Measure.ForeignAdvice);

        // A form's column headed "грн" is in hryvnias, and not in the statutory thousands.
        var isInOnes = column.Words.Exists(word => word.Measure is { Unit: 1 }) && isForm;
        var assumed = isForm && column.Currency == Lines.Currency ? Lines.Unit : options.Unit ?? 1;
        column.Unit = column.Measure?.Unit ?? context.Unit ?? (isInOnes ? 1 : assumed);
    }
}

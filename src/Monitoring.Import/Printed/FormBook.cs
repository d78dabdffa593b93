using Monitoring.Analysis.Messages;
using Monitoring.Import.Collecting;
using Monitoring.Import.Forms;
using Monitoring.Import.Values;

namespace Monitoring.Import.Printed;

/// <summary>The printed forms of one workbook. Often only the first sheet names the enterprise, the unit and the currency.</summary>
internal sealed class FormBook(ReadOptions options)
{
    private readonly List<PrintedForm> forms = [];
    private string[]? enterprises;

    public IReadOnlyList<Titles> Titles => forms.ConvertAll(form => form.Titles);

    /// <summary>Before it is read, since a form that is refused still tells the others their unit.</summary>
    public void Add(PrintedForm form) => forms.Add(form);

    public void Remove(PrintedForm form) => forms.Remove(form);

    /// <summary>Called once every sheet has been read.</summary>
    public void File(Intake intake)
    {
        foreach (var form in forms.Where(form => form.IsRead))
            intake.Attempt(form.Name, mayBeAnything: false, () => form.File(this, intake));
    }

    public string? EnterpriseOf(Titles titles)
    {
        enterprises ??= [.. forms.SelectMany(form => form.Titles.Enterprises).Distinct()];
        return titles.Enterprises.FirstOrDefault() ?? (enterprises is [var only] ? only : options.Enterprise);
    }

    public (decimal Unit, string Currency) MeasureOf(Titles titles)
    {
        var currencies = Shared(titles, other => other.Currencies, Lines.Currency);
        var named = currencies is [var single] ? single : currencies.Length == 0 ? Lines.Currency
            : (titles.Currencies.Any() ? null : options.Currency) ?? throw SeveralCurrencies(currencies, titles.Currencies.Any());
        var currency = Measure.Settle(named, options.Currency)
            ?? throw new UnreadableFileException("unclear-currency", Measure.ForeignAdvice);

        var units = Shared(titles, other => other.Units, Lines.Unit);
        if (units.Length > 1)
            return ((titles.Units.Any() ? null : options.Unit) ?? throw SeveralUnits(units, titles.Units.Any()), currency);
        if (units is [var unit])
            return (unit, currency);
        if (currency == Lines.Currency)
            return (Lines.Unit, currency);
        if (options.Unit is { } given)
            return (given, currency);
        throw new UnreadableFileException(
            "unclear-unit",
            UserMessage.Of(
                "form-unit-unclear",
                $"The form is in {currency}, but does not say whether in ones or in thousands. Pass --unit."));
    }

    public static UnreadableFileException SeveralCurrencies(string[] named, bool isOwn) => isOwn
        ? new(
            "several-forms",
            UserMessage.Of(
                "several-currencies-in-form",
                $"The titles name more than one currency: {named}. Put each form on a sheet of its own."))
        : new(
            "unclear-currency",
            UserMessage.Of(
                "sheet-currency-unclear",
                $"The sheet names no currency, and the other sheets leave a choice: "
                + $"{named}. Name it above the form, or pass --currency."));

    public static UnreadableFileException SeveralUnits(decimal[] named, bool isOwn) => isOwn
        ? new(
            "several-forms",
            UserMessage.Of(
                "several-units-in-form",
                $"The titles name more than one unit: {named}. Put each form on a sheet of its own."))
        : new(
            "unclear-unit",
            UserMessage.Of(
                "sheet-unit-unclear",
                $"The sheet names no unit, and the other sheets leave a choice: "
                + $"{named}. Name it above the form, or pass --unit."));

    /// <summary>What the nearest sheets say: this one, the rest of its statement, then the rest of its enterprise.</summary>
    private T[] Shared<T>(Titles titles, Func<Titles, IEnumerable<T>> stated, T statutory)
    {
        if (stated(titles).ToArray() is { Length: > 0 } own)
            return own;
        var (all, enterprise) = (forms.ConvertAll(form => form.Titles), EnterpriseOf(titles));
        var related = all.FindAll(other => EnterpriseOf(other) == enterprise);
        if (Of(related.Where(other => other.Periods.SetEquals(titles.Periods))) is { Length: > 0 } ofStatement)
            return ofStatement;
        if (Of(related) is { Length: > 0 } ofEnterprise)
            return ofEnterprise;

        // Another enterprise's sheet settles nothing, but puts the statutory default in doubt.
        return Of(all) is { Length: > 0 } others ? [.. others.Union([statutory])] : [];

        T[] Of(IEnumerable<Titles> sheets) => [.. sheets.SelectMany(stated).Distinct()];
    }
}

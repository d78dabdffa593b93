using System.Globalization;
using System.Text.Json;
using Monitoring.Analysis;
using Monitoring.Analysis.Statements;
using Monitoring.Import;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Filings.Statements;
using Monitoring.Web.Text;

namespace Monitoring.Web.Imports;

/// <summary>
/// What the statement form shows: the statement in force, if there is one, with what the person has typed laid over it. The two are
/// kept apart, so that choosing another period loses nothing that was typed, and carries over nothing that was not.
/// </summary>
/// <remarks>A field is named by an item's id, or by one of the constants here.</remarks>
public sealed class StatementDraft(string? code, Quarter period)
{
    public const string Name = "name";
    public const string Sector = "sector";
    public const string Group = "group";
    public const string Currency = "currency";
    public const string Months = "months";
    public const string CashMonths = "cash_flow_months";
    public const string Mark = "decimal";

    private const int SlipFactor = 500;

    private static readonly string[] Details = [Name, Sector, Group, Currency, Months, CashMonths, Mark];

    private readonly Dictionary<string, string?> typed = [];
    private IReadOnlyList<StatementView> statements = [];
    private string? homeCurrency;
    private string? typedFor;

    public string? Code { get; private set; } = code;

    public Quarter Period { get; set; } = period;

    /// <summary>The statement in force is shown in it, and what is typed is read in it.</summary>
    public decimal Unit { get; set; } = 1;

    /// <summary>What differs from the statement in force, by field. Null is a field that was emptied.</summary>
    public IReadOnlyDictionary<string, string?> Typed => typed;

    public bool IsUnsaved => typed.Count > 0;

    public StatementView? InForce => statements.FirstOrDefault(statement => statement.Period == Period);

    /// <summary>The enterprise's statement that is nearest to the period, which may be the one in force.</summary>
    public StatementView? Nearest => statements.MinBy(statement => Math.Abs(statement.Period - Period));

    public AmountStyle Style => new(Unit, CurrencyCode, ChosenMark);

    /// <summary>Whether some amount is like 1.200, so that the person must say which the decimal mark is.</summary>
    public bool NeedsMark => TypedItems.Any(item => WrittenAmount.Read(typed[item.Id] ?? "").IsAmbiguous);

    /// <summary>Whether a flow is given that has no span but that of the results.</summary>
    public bool NeedsSpan =>
        Item.All.ToArray().Any(item => item.IsFlow && this[item.Id] is not null && (!item.IsCashFlow || this[CashMonths] is null));

    /// <summary>In currency units. Null if it is not given, or cannot be read.</summary>
    public decimal? TotalAssets => NumberOf(Item.TotalAssets) is { } number ? AmountsBuilder.Scale(Item.TotalAssets, number, Unit) : null;

    /// <summary>Whether total assets are 100 times more or less than the nearest statement's, as when the unit is wrong.</summary>
    public bool LooksSlipped
    {
        get
        {
            if (TotalAssets is not (> 0 and var now) || Nearest is not { } nearest)
                return false;
            var before = nearest.Items[Item.TotalAssets.Id];
            return Math.Min(now, before) * 100 <= Math.Max(now, before);
        }
    }

    /// <summary>A typed amount that is hundreds of times the one in force, or as small a part of it, as when the unit is wrong.</summary>
    public Item? SlippedItem => TypedItems.FirstOrDefault(item =>
    {
        var typedSize = Math.Abs(NumberOf(item) ?? 0);
        var filedSize = Math.Abs(FiledNumber(item, Unit) ?? 0);
        var smaller = Math.Min(typedSize, filedSize);
        return item.IsMoney && smaller > 0 && Math.Max(typedSize, filedSize) / SlipFactor >= smaller;
    });

    /// <summary>The enterprise for which the unsaved edits were typed, if another has been chosen since.</summary>
    public string? TypedForOther => IsUnsaved && typedFor != Code ? typedFor : null;

    private IEnumerable<Item> TypedItems => Item.All.ToArray().Where(item => typed.ContainsKey(item.Id));

    private string? CurrencyCode => this[Currency] is { } text ? WrittenAmount.CurrencyCode(text) : Nearest?.Currency ?? homeCurrency;

    private DecimalMark? ChosenMark => Enum.TryParse<DecimalMark>(this[Mark], ignoreCase: true, out var mark) ? mark : null;

    /// <summary>A field's text as the form shows it.</summary>
    public string? this[string field]
    {
        get => typed.TryGetValue(field, out var text) ? text : Filed(field);
        set
        {
            var text = string.IsNullOrWhiteSpace(value) ? null : value;
            if (text == Filed(field))
                typed.Remove(field);
            else
                typed[field] = text;
        }
    }

    public static bool IsField(string name) => Details.Contains(name) || Item.Find(name) is not null;

    /// <summary>The last enterprise's statements go at once, so that its figures cannot be stored under the new code.</summary>
    public void ChooseEnterprise(string? chosen)
    {
        typedFor = IsUnsaved ? typedFor ?? Code : null;
        Code = chosen;
        statements = [];
    }

    /// <param name="filed">The enterprise's statements in force.</param>
    public void Load(IReadOnlyList<StatementView> filed, string? tenantCurrency)
    {
        statements = filed;
        homeCurrency = tenantCurrency;
    }

    /// <summary>Takes back what was typed earlier, whether or not the statement in force is loaded yet.</summary>
    public void Restore(string field, string? text) => typed[field] = string.IsNullOrWhiteSpace(text) ? null : text;

    /// <summary>Drops edits that are now stored, or unwanted. A field that has been edited again since keeps its newer text.</summary>
    public void Forget(IReadOnlyDictionary<string, string?> edits)
    {
        foreach (var (field, text) in edits.ToList())
        {
            if (typed.GetValueOrDefault(field) == text)
                typed.Remove(field);
        }

        typedFor = null;
    }

    /// <summary>Mends a statement that was filed in the wrong unit: its digits in that unit are now read in <see cref="Unit"/>.</summary>
    public void KeepDigitsOf(decimal otherUnit)
    {
        foreach (var item in Item.All.ToArray().Except(TypedItems).ToList())
        {
            if (FiledNumber(item, otherUnit) is { } number)
                this[item.Id] = TypedAmounts.Write(number);
        }
    }

    /// <summary>The span with which a flow will be stored, if it is not the one that the form gives for its kind.</summary>
    public int? OwnSpanOf(Item item)
    {
        var main = FiledSpan(item.IsCashFlow);
        if (InForce is null || !InForce.Months.TryGetValue(item.Id, out var own) || own == main)
            return null;
        return SpanOf(item.IsCashFlow) == main ? own : null;
    }

    public Answer<StatementBody> ToBody()
    {
        var items = TypedAmounts.Read(TypedItems.ToDictionary(item => item.Id, item => typed[item.Id]), Style);
        if (items.Failed)
            return items.Failure;

        var given = items.Value.Where(item => item.Value.ValueKind != JsonValueKind.Null).ToDictionary();
        foreach (var item in Item.All.ToArray().Except(TypedItems))
        {
            if (FiledNumber(item, Unit) is { } number)
                given[item.Id] = JsonSerializer.SerializeToElement(number);
        }

        return new StatementBody(
            SpanOf(ofCashFlows: false), given, SpanOf(ofCashFlows: true), this[Sector], this[Name], Unit, CurrencyCode, this[Group]);
    }

    private decimal? NumberOf(Item item) =>
        typed.TryGetValue(item.Id, out var text) ? TypedAmounts.NumberOf(text, Style) : FiledNumber(item, Unit);

    private int? SpanOf(bool ofCashFlows)
    {
        var text = ofCashFlows ? this[CashMonths] ?? this[Months] : this[Months];
        return int.TryParse(text, CultureInfo.InvariantCulture, out var months) ? months : null;
    }

    private string? Filed(string field) => field switch
    {
        Name => InForce?.Name,
        Sector => InForce?.Sector,
        Currency => InForce?.Currency,
        Months => FiledSpan(ofCashFlows: false)?.ToString(CultureInfo.InvariantCulture),
        CashMonths when FiledSpan(ofCashFlows: true) != FiledSpan(ofCashFlows: false) =>
            FiledSpan(ofCashFlows: true)?.ToString(CultureInfo.InvariantCulture),
        _ when Item.Find(field) is { } item && FiledNumber(item, Unit) is { } number => Show.Typed(number),
        _ => null,
    };

    private decimal? FiledNumber(Item item, decimal unit)
    {
        if (InForce is null || !InForce.Items.TryGetValue(item.Id, out var amount))
            return null;
        return item.IsMoney ? amount / unit : amount;
    }

    private int? FiledSpan(bool ofCashFlows) =>
        InForce is { } filed ? Correction.MainSpan(item => filed.Months.GetValueOrDefault(item.Id), ofCashFlows) : null;
}

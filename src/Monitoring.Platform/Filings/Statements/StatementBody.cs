using System.Text.Json;
using Monitoring.Analysis;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Core.Api;

namespace Monitoring.Platform.Filings.Statements;

/// <summary>One statement, whole.</summary>
/// <param name="Months">The span of the flows: 3, 6, 9 or 12.</param>
/// <param name="Items">Numbers by item id. An item that is left out, or null, is not given; it is never taken as 0.</param>
/// <param name="CashFlowMonths">The span of the three cash-flow items, if it differs.</param>
/// <param name="Sector">A NACE or KVED code, or any text.</param>
/// <param name="Unit">Multiplies every amount but headcount; 1 unless set.</param>
/// <param name="Currency">The tenant's unless set.</param>
public sealed record StatementBody(
    int? Months, IReadOnlyDictionary<string, JsonElement>? Items, int? CashFlowMonths = null, string? Sector = null, string? Name = null,
    decimal? Unit = null, string? Currency = null, string? Group = null, string[]? Tags = null)
{
    internal Answer<Filing> ToFiling(string code, Quarter period)
    {
        if (Items is null)
            return Failure.Invalid("items", "items must be given: the figures, by item id.");
        if (Unit <= 0)
            return Failure.Invalid("unit", "unit must be above 0.");
        if (Months is { } months ? !AmountsBuilder.IsSpan(months)
            : Items.Keys.Any(id => Item.Find(id) is { IsFlow: true } item && SpanOf(item) is null))
            return Failure.Invalid("months", "months must be 3, 6, 9 or 12: the span that revenue and the other flows cover.");
        if (CashFlowMonths is { } cashMonths && !AmountsBuilder.IsSpan(cashMonths))
            return Failure.Invalid("cash_flow_months", "cash_flow_months must be 3, 6, 9 or 12.");

        var amounts = new AmountsBuilder();
        if (Items.Select(entry => Read(entry.Key, entry.Value, amounts)).OfType<Finding>().ToList() is [_, ..] refusals)
            return Failure.Invalid(refusals);

        var statement = new Statement(
            period, amounts.Build())
        { Currency = Labels.Tidy(Currency)?.ToUpperInvariant(), Name = Name, Sector = Sector };
        return new Filing(code, statement) { Group = Group, Tags = Tags };
    }

    private int? SpanOf(Item item) => item.IsCashFlow ? CashFlowMonths ?? Months : Months;

    private Finding? Read(string id, JsonElement value, AmountsBuilder amounts)
    {
        if (Item.Find(id) is not { } item)
            return new(Severity.Refused, "unknown-item", $"'{id}' is not an item; /api/v1/catalogue lists them.", id);
        if (value.ValueKind == JsonValueKind.Null)
            return null;
        if (value.ValueKind != JsonValueKind.Number)
            return new(Severity.Refused, "not-a-number", $"{id} must be a number.", id);
        if (!value.TryGetDecimal(out var number) || AmountsBuilder.Scale(item, number, Unit ?? 1) is not { } amount)
            return new(Severity.Refused, "too-large", $"{id} is too large to be an amount.", id);

        amounts.Set(item, amount, SpanOf(item) ?? 0);
        return null;
    }
}

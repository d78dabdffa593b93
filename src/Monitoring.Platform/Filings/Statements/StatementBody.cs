using System.Text.Json;
using Monitoring.Analysis;
using Monitoring.Analysis.Messages;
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
    int? Months,
    IReadOnlyDictionary<string, JsonElement>? Items,
    int? CashFlowMonths = null,
    string? Sector = null,
    string? Name = null,
    decimal? Unit = null,
    string? Currency = null,
    string? Group = null,
    string[]? Tags = null)
{
    internal Answer<Filing> ToFiling(string code, Quarter period)
    {
        if (Items is null)
            return Failure.Invalid("items", "items-missing", "items must be given: the figures, by item id.");
        if (Unit <= 0)
            return Failure.Invalid("unit", "body-unit-not-positive", "unit must be above 0.");
        if (!HasValidMonths(Items.Keys))
        {
            return Failure.Invalid(
                "months", "body-months-invalid", "months must be 3, 6, 9 or 12: the span that revenue and the other flows cover.");
        }
        if (CashFlowMonths is { } cashFlowMonths && !AmountsBuilder.IsSpan(cashFlowMonths))
            return Failure.Invalid("cash_flow_months", "body-cash-flow-months-invalid", "cash_flow_months must be 3, 6, 9 or 12.");

        var amounts = new AmountsBuilder();
        var refusals = new List<Finding>();
        foreach (var (id, value) in Items)
        {
            if (AddAmount(amounts, id, value) is { } refusal)
                refusals.Add(refusal);
        }
        if (refusals.Count > 0)
            return Failure.Invalid(refusals);

        var statement = new Statement(period, amounts.Build())
        {
            Currency = Labels.Tidy(Currency)?.ToUpperInvariant(),
            Name = Name,
            Sector = Sector,
        };
        return new Filing(code, statement) { Group = Group, Tags = Tags, Unit = Unit ?? 1 };
    }

    /// <summary>A statement may leave out its months only if it has no flow that needs them.</summary>
    private bool HasValidMonths(IEnumerable<string> ids)
    {
        if (Months is { } months)
            return AmountsBuilder.IsSpan(months);
        return !ids.Any(id => Item.Find(id) is { IsFlow: true } item && SpanOf(item) is null);
    }

    private int? SpanOf(Item item) => item.IsCashFlow ? CashFlowMonths ?? Months : Months;

    /// <returns>Why the value cannot be taken, or null.</returns>
    private Finding? AddAmount(AmountsBuilder amounts, string id, JsonElement value)
    {
        Finding Refuse(string category, UserMessage message) => new(Severity.Refused, category, message, id);

        if (Item.Find(id) is not { } item)
            return Refuse("unknown-item", UserMessage.Of("body-item-unknown", $"'{id}' is not an item; /api/v1/catalogue lists them."));
        if (value.ValueKind == JsonValueKind.Null)
            return null;
        if (value.ValueKind != JsonValueKind.Number)
            return Refuse("not-a-number", UserMessage.Of("body-item-not-number", $"{item} must be a number."));
        if (!value.TryGetDecimal(out var number) || AmountsBuilder.Scale(item, number, Unit ?? 1) is not { } amount)
            return Refuse("too-large", UserMessage.Of("body-item-too-large", $"{item} is too large to be an amount."));

        amounts.Set(item, amount, SpanOf(item) ?? 0);
        return null;
    }
}

using Monitoring.Analysis.Messages;
using static Monitoring.Analysis.Statements.Item;
using static Monitoring.Analysis.Statements.Wording;

namespace Monitoring.Analysis.Statements;

/// <summary>What keeps a statement out.</summary>
internal static class Refusals
{
    public static void Collect(Filing filing, Statement statement, Ledger ledger, DateOnly today, List<Finding> findings)
    {
        ReadOnlySpan<Finding?> labels =
        [
            Labels.CheckCode(filing.Enterprise), Labels.CheckLength("name", statement.Name), Labels.CheckLength("sector", statement.Sector),
            Labels.CheckLength("region", statement.Region), Labels.CheckLength("group", filing.Group), Labels.CheckTags(filing.Tags),
            CheckPeriod(statement.Period, today), CheckCurrency(statement.Currency, ledger.Currency),
        ];
        foreach (var finding in labels)
        {
            if (finding is not null)
                findings.Add(finding);
        }

        if (filing.Covers?.Contains(TotalAssets) == false && ledger[statement.Period] is null)
            findings.Add(Refuse(
                "no-balance",
                UserMessage.Of(
                    "balance-not-filed",
                    $"The balance sheet for {statement.Period} has not been filed; send it first, or with this form.")));
        else if (HasRequiredItems(statement.Amounts, findings) && HasPossibleTotals(statement.Amounts, filing.Unit, findings))
            BalanceCheck.Collect(statement.Amounts, filing.Unit, findings);
    }

    private static Finding? CheckPeriod(Quarter period, DateOnly today) => period switch
    {
        { Year: < Quarter.MinYear } => Refuse(
            "bad-period",
            UserMessage.Of("period-too-early", $"{period} is before {Quarter.MinYear}."),
            "period", period.ToString()),
        _ when period >= Quarter.Containing(today) =>
            Refuse(
                "period-not-ended",
                UserMessage.Of("period-not-ended", $"{period} has not ended yet."),
                "period", period.ToString()),
        _ => null,
    };

    private static Finding? CheckCurrency(string? currency, string? established)
    {
        if (!Labels.IsCurrency(currency))
            return Refuse(
                "bad-currency",
                UserMessage.Of("currency-not-a-code", "The currency must be a three-letter code such as UAH."),
                "currency", currency);
        return established is null || established == currency
            ? null
            : Refuse(
                "other-currency",
                UserMessage.Of(
                    "currency-differs",
                    $"The statement is in {currency}, but this enterprise reports in {established}."),
                "currency", currency);
    }

    private static bool HasRequiredItems(Amounts amounts, List<Finding> findings)
    {
        var before = findings.Count;
        foreach (var item in All)
        {
            if (item.IsRequired && !amounts.Has(item))
                findings.Add(Refuse(
                    "missing-item",
                    UserMessage.Of("item-required", $"{Caption(item)} is required, but is not given."),
                    item.Id));
        }

        return findings.Count == before;
    }

    private static bool HasPossibleTotals(Amounts amounts, decimal unit, List<Finding> findings)
    {
        var before = findings.Count;
        if (amounts[TotalAssets] is <= 0 and var assets)
            findings.Add(Refuse(
                "not-positive",
                UserMessage.Of("item-not-positive", $"{Caption(TotalAssets)} must be above 0, but is {Show(assets, unit)}."),
                TotalAssets.Id, Plain(assets)));
        foreach (var item in (ReadOnlySpan<Item>)[CurrentAssets, CurrentLiabilities])
        {
            if (amounts[item] is < 0 and var amount)
                findings.Add(Refuse(
                    "negative-total",
                    UserMessage.Of("item-cannot-be-negative", $"{Caption(item)} cannot be negative, but is {Show(amount, unit)}."),
                    item.Id, Plain(amount)));
        }

        return findings.Count == before;
    }

    private static Finding Refuse(string code, UserMessage message, string? field = null, string? value = null) =>
        new(Severity.Refused, code, message, field, value);
}

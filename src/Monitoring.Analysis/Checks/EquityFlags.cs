using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;
using static Monitoring.Analysis.Statements.Item;
using static Monitoring.Analysis.Statements.Wording;

namespace Monitoring.Analysis.Checks;

/// <summary>Flags equity that rose by far more than the profit and new share capital explain.</summary>
internal static class EquityFlags
{
    /// <summary>A share of total assets. It leaves room for revaluations and share premiums, which are not among the items.</summary>
    private const decimal Allowance = 0.2m;

    public static void Check(Statement statement, Ledger ledger, FlagLog log)
    {
        if (OpeningOf(statement, ledger) is not { } opening)
            return;

        var amounts = statement.Amounts;
        var rise = amounts[Equity] - opening.Amounts[Equity];
        var newCapital = Math.Max(0, (amounts[ShareCapital] - opening.Amounts[ShareCapital]) ?? 0);
        var explained = opening.ProfitSince + newCapital;
        var isUnexplained = rise > 0 && rise - explained > Allowance * amounts[TotalAssets];
        if (!isUnexplained || !log.Raise(FlagKind.UnexplainedEquity))
            return;

        var message = UserMessage.Of(
            "equity-unexplained",
            $"{Caption(Equity)} rose by {log.Money(rise)} since {opening.Period}, "
            + $"but the net profit and the new share capital that are reported come to {log.Money(explained)}.");
        log.Explain(FlagKind.UnexplainedEquity, message, Equity, amounts[Equity], rise - explained);
    }

    /// <summary>The latest earlier balance since which the profit is known, so that one rise flags one statement.</summary>
    private static Opening? OpeningOf(Statement statement, Ledger ledger)
    {
        if (statement.Amounts[NetProfit] is not { } profit)
            return null;
        if (EarlierPart.Of(NetProfit, statement, ledger) is { } part)
            return new(part.Last.Period, part.Last.Amounts, profit - part.Amount);

        var start = EarlierPart.StartOf(NetProfit, statement);
        return ledger.ReportedAt(start) is { } amounts ? new(start, amounts, profit) : null;
    }

    private readonly record struct Opening(Quarter Period, Amounts Amounts, decimal ProfitSince);
}

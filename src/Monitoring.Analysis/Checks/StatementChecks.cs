using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;
using static Monitoring.Analysis.Statements.Wording;

namespace Monitoring.Analysis.Checks;

/// <summary>Finds what looks wrong in a statement. It depends only on the statements in force, and never on their order.</summary>
internal static class StatementChecks
{
    /// <param name="ledger">The statements in force, this one among them.</param>
    public static void Run(Statement statement, Ledger ledger, FlagLog log)
    {
        var previous = ledger.Before(statement.Period);
        BalanceFlags.Check(statement, previous, log);
        YearToDateFlags.Check(statement, ledger, log);
        TwelveMonthFlags.Check(statement, ledger, log);
        IncomeFlags.Check(statement.Amounts, log);

        // A slip of unit moves every figure, and naming each of them would hide the cause.
        if (log.Kinds.Has(FlagKind.UnitSlip))
            return;
        EquityFlags.Check(statement, ledger, log);
        ComparativeFlags.Check(statement, ledger, log);
    }

    /// <summary>What to tell the sender of a statement that is taken.</summary>
    /// <param name="before">The ledger as it was before the statement came.</param>
    /// <param name="unit">See <see cref="Filing.Unit"/>.</param>
    public static void Collect(Statement statement, Ledger before, decimal unit, List<Finding> findings)
    {
        var after = before.With(statement);
        var log = new FlagLog(withReasons: true, unit);
        Run(statement, after, log);
        TwelveMonthFlags.CheckLater(statement.Period, before, after, log);
        findings.AddRange(log.Findings);

        if (before[statement.Period] is { } replaced && DroppedItems(statement, replaced) is { } dropped)
            findings.Add(dropped);
    }

    /// <summary>This is about the filing and not the figures, so it is told once and does not stay with the statement.</summary>
    private static Finding? DroppedItems(Statement statement, Statement replaced)
    {
        var lost = Item.All.ToArray().Where(item => replaced.Amounts.Has(item) && !statement.Amounts.Has(item)).ToList();
        if (lost.Count == 0)
            return null;

        var message = UserMessage.Of(
            "items-dropped",
            $"The statement that this replaces gave {lost}, and this one does not. Check the column names.");
        return new(Severity.Flagged, "items-dropped", message, lost[0].Id, Plain(replaced.Amounts[lost[0]]));
    }
}

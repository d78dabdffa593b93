using Monitoring.Analysis.Figures;
using Monitoring.Analysis.Messages;
using static Monitoring.Analysis.Statements.Wording;

namespace Monitoring.Analysis.Statements;

/// <summary>Flags a statement that, together with the enterprise's others, gives a year of revenue or costs below 0.</summary>
internal static class TwelveMonthFlags
{
    /// <summary>A twelve-month figure never rests on a statement that is more quarters older than this.</summary>
    private const int Reach = 7;

    /// <param name="ledger">As it was before the statement came.</param>
    public static void Collect(Statement statement, Ledger ledger, List<Finding> findings)
    {
        // An annual statement is its own twelve months, and most statements are annual and the latest.
        if (!HasShortFlow(statement) && !(ledger.Latest?.Period > statement.Period))
            return;

        var updated = ledger.With(statement);
        foreach (var affected in updated.Statements)
        {
            if (affected.Period - statement.Period is < 0 or > Reach || !HasShortFlow(affected))
                continue;
            foreach (var flow in TwelveMonths.NeverNegative)
            {
                if (TwelveMonths.Of(flow, affected.Period, updated.ReportedAt) is not (< 0 and var total))
                    continue;

                // A later quarter that was already below 0 is not this statement's doing.
                if (affected.Period == statement.Period || !(TwelveMonths.Of(flow, affected.Period, ledger.ReportedAt) < 0))
                    findings.Add(Flag(flow, affected.Period, total));
            }
        }
    }

    private static bool HasShortFlow(Statement statement)
    {
        foreach (var flow in TwelveMonths.NeverNegative)
        {
            if (statement.Amounts.MonthsOf(flow) is > 0 and < 12)
                return true;
        }

        return false;
    }

    private static Finding Flag(Item flow, Quarter period, decimal total)
    {
        var message = UserMessage.Of(
            "twelve-months-negative",
            $"{Caption(flow)} for the twelve months to {period} comes out at {Show(total)}. "
            + $"This statement and the enterprise's others contradict each other.");
        return new Finding(Severity.Flagged, "negative-twelve-months", message, flow.Id, Plain(total));
    }
}

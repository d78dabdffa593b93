using Monitoring.Analysis.Statements;

namespace Monitoring.Analysis.Checks;

/// <summary>What earlier statements reported for the first months of a flow's span.</summary>
/// <param name="Last">The latest of those statements.</param>
internal readonly record struct EarlierPart(decimal Amount, int Months, Statement Last)
{
    /// <summary>Null unless they cover it without a gap, from the start of the span to the statement before this one.</summary>
    public static EarlierPart? Of(Item flow, Statement statement, Ledger ledger)
    {
        var start = StartOf(flow, statement);
        if (ledger.Before(statement.Period) is not { } previous || previous.Period <= start)
            return null;

        var amount = 0m;
        var end = previous.Period;
        while (end > start)
        {
            if (ledger[end] is not { } earlier || earlier.Amounts[flow] is not { } figure)
                return null;
            amount += figure;
            end = StartOf(flow, earlier);
        }

        return end == start ? new(amount, 3 * (previous.Period - start), previous) : null;
    }

    /// <summary>The quarter at whose end the flow's span begins.</summary>
    public static Quarter StartOf(Item flow, Statement statement) => statement.Period - (statement.Amounts.MonthsOf(flow) / 3);
}

using Monitoring.Analysis;
using Monitoring.Analysis.Groups;
using Monitoring.Analysis.Statements;

namespace Monitoring.Platform.Reports.Groups;

/// <summary>How one quarter's statement is made. Amounts are in the tenant's currency, and null is unknown.</summary>
/// <param name="Members">The consolidated members, in the order of each line's amounts.</param>
public sealed record WorksheetView(
    string Group, Quarter Period, string Currency, IReadOnlyList<WorksheetMember> Members, IReadOnlyList<WorksheetLine> Lines,
    IReadOnlyList<Elimination> Eliminations, decimal? MinorityEquity, decimal? MinorityProfit)
{
    /// <param name="sheet">One that has no gaps.</param>
    internal static WorksheetView Of(GroupAccounts accounts, GroupWorksheet sheet)
    {
        var statements = sheet.Consolidated.Select(position => position.Member[sheet.Period]!).ToList();
        var members = sheet.Consolidated.Zip(statements, (position, statement) => new WorksheetMember(
            position.Member.Code, position.Member.Name, position.Member.Currency, statement.Rates.Closing, statement.Rates.Average,
            position.EffectiveStake));
        var lines = Item.All.ToArray().Select(item => new WorksheetLine(
            item.Id, statements.ConvertAll(statement => statement[item]), 0 - sheet.Eliminated(item), sheet[item]));
        return new WorksheetView(
            accounts.Name, sheet.Period, accounts.Currency, [.. members], [.. lines], sheet.Eliminations, sheet.MinorityEquity,
            sheet.MinorityProfit);
    }
}

/// <param name="Currency">That of its own statement.</param>
public sealed record WorksheetMember(
    string Code, string? Name, string Currency, decimal? ClosingRate, decimal? AverageRate, decimal? EffectiveStake);

/// <param name="Item">The item's id.</param>
/// <param name="Members">Each member's translated amount.</param>
/// <param name="Eliminations">0 or less, so that the line adds up to the total.</param>
public sealed record WorksheetLine(string Item, IReadOnlyList<decimal?> Members, decimal Eliminations, decimal? Total);

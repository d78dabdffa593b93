using JasperFx.Events;
using Monitoring.Analysis;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Flags;

namespace Monitoring.Platform.Filings.Statements;

/// <param name="Items">As reported, in currency units.</param>
/// <param name="Months">The span of each flow.</param>
public sealed record ReportedColumn(Quarter Period, IReadOnlyDictionary<string, decimal> Items, IReadOnlyDictionary<string, int> Months)
{
    internal static ReportedColumn Of(Quarter period, Amounts amounts)
    {
        var given = Item.All.ToArray().Where(amounts.Has).ToList();
        var items = given.ToDictionary(item => item.Id, item => amounts[item]!.Value);
        var months = given.Where(item => item.IsFlow).ToDictionary(item => item.Id, amounts.MonthsOf);
        return new(period, items, months);
    }
}

/// <param name="Items">As reported, in currency units.</param>
/// <param name="Months">The span of each flow.</param>
/// <param name="Comparatives">The filing's prior-period columns.</param>
public sealed record StatementView(
    Quarter Period,
    string? Name,
    string? Sector,
    string? Currency,
    IReadOnlyDictionary<string, decimal> Items,
    IReadOnlyDictionary<string, int> Months,
    IReadOnlyList<ReportedColumn> Comparatives,
    DateTimeOffset RecordedAt,
    Author By,
    Guid? Import)
{
    /// <summary>Its own, open and accepted.</summary>
    public IReadOnlyList<FlagView> Flags { get; init; } = [];

    /// <param name="source">The event that put the statement's figures in force.</param>
    internal static StatementView Of(Statement statement, IEvent source)
    {
        var own = ReportedColumn.Of(statement.Period, statement.Amounts);
        var comparatives = statement.Comparatives.Select(column => ReportedColumn.Of(column.Period, column.Amounts));
        var recorded = (Recorded)source.Data;
        return new(
            statement.Period, statement.Name, statement.Sector, statement.Currency, own.Items, own.Months,
            [.. comparatives], source.Timestamp.ToUniversalTime(), recorded.By, recorded.Import);
    }
}

using JasperFx.Events;
using Marten;
using Monitoring.Analysis;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Access;
using Monitoring.Platform.Api;
using Monitoring.Platform.Enterprises;
using Monitoring.Platform.Storage;

namespace Monitoring.Platform.Statements;

/// <param name="Items">As reported, in currency units.</param>
/// <param name="Months">The span of each flow.</param>
public sealed record ReportedColumn(Quarter Period, IReadOnlyDictionary<string, decimal> Items, IReadOnlyDictionary<string, int> Months)
{
    internal static ReportedColumn Of(Quarter period, Amounts amounts)
    {
        var given = Item.All.ToArray().Where(amounts.Has).ToList();
        return new(
            period, given.ToDictionary(item => item.Id, item => amounts[item]!.Value),
            given.Where(item => item.IsFlow).ToDictionary(item => item.Id, amounts.MonthsOf));
    }
}

/// <param name="Items">As reported, in currency units.</param>
/// <param name="Months">The span of each flow.</param>
/// <param name="Comparatives">The filing's prior-period columns.</param>
public sealed record StatementView(
    Quarter Period, string? Name, string? Sector, string? Currency, IReadOnlyDictionary<string, decimal> Items, IReadOnlyDictionary<string, int> Months,
    IReadOnlyList<ReportedColumn> Comparatives, DateTimeOffset RecordedAt, Author By, Guid? Import)
{
    internal static StatementView Of(Statement statement, IEvent source)
    {
        var (own, cause) = (ReportedColumn.Of(statement.Period, statement.Amounts), (Recorded)source.Data);
        return new(
            statement.Period, statement.Name, statement.Sector, statement.Currency, own.Items, own.Months,
            [.. statement.Comparatives.Select(column => ReportedColumn.Of(column.Period, column.Amounts))],
            source.Timestamp.ToUniversalTime(), cause.By, cause.Import);
    }
}

public static class StatementQueries
{
    public static async Task<Answer<Page<StatementView>>> ListAsync(
        string code, [AsParameters] Paging paging, Caller caller, IDocumentStore store, CancellationToken cancellation) =>
        await VisibleAsync(code, caller, store, cancellation) is { } state
            ? paging.Slice(state.Ledger.Statements.Select(statement => StatementView.Of(statement, state.Sources[statement.Period])))
            : EnterpriseQueries.NoSuchEnterprise;

    public static async Task<Answer<StatementView>> GetAsync(
        string code, Quarter period, Caller caller, IDocumentStore store, CancellationToken cancellation) =>
        await VisibleAsync(code, caller, store, cancellation) is { } state && state.Ledger[period] is { } statement
            ? StatementView.Of(statement, state.Sources[period])
            : NoSuchStatement(period);

    internal static Failure NoSuchStatement(Quarter period) => Failure.NotFound($"There is no statement of that enterprise for {period}.");

    private static async Task<EnterpriseState?> VisibleAsync(string code, Caller caller, IDocumentStore store, CancellationToken cancellation)
    {
        await using var session = store.QuerySession(caller.Tenant);
        return caller.MaySee(code) && await EnterpriseStreams.LoadAsync(session, code, cancellation) is { Version: > 0 } state ? state : null;
    }
}

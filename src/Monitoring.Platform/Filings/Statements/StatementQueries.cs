using JasperFx.Events;
using Marten;
using Microsoft.AspNetCore.Mvc;
using Monitoring.Analysis;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Enterprises;

namespace Monitoring.Platform.Filings.Statements;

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
    Quarter Period, string? Name, string? Sector, string? Currency, IReadOnlyDictionary<string, decimal> Items,
    IReadOnlyDictionary<string, int> Months, IReadOnlyList<ReportedColumn> Comparatives, DateTimeOffset RecordedAt, Author By, Guid? Import)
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
    /// <param name="asOf">Those that were in force at this instant.</param>
    public static async Task<Answer<Page<StatementView>>> ListAsync(
        string code, [AsParameters] Paging paging, Requires<Can.Read> access, IDocumentStore store,
        CancellationToken cancellation, [FromQuery(Name = "as_of")] AsOf? asOf = null)
    {
        var caller = access.Check();
        await using var session = store.QuerySession(caller.Tenant);
        var events = await VisibleAsync(code, caller, session, cancellation);
        return EnterpriseStreams.Fold(code, asOf?.Known(events) ?? events) is { Version: > 0 } state
            ? paging.Slice(state.Ledger.Statements.Select(statement => StatementView.Of(statement, state.Sources[statement.Period])))
            : asOf is null ? EnterpriseFailures.NoSuchEnterprise : Failure.NotFound("There is no such enterprise as of that instant.");
    }

    /// <param name="asOf">The one that was in force at this instant.</param>
    public static async Task<Answer<StatementView>> GetAsync(
        string code, Quarter period, Requires<Can.Read> access, IDocumentStore store,
        CancellationToken cancellation, [FromQuery(Name = "as_of")] AsOf? asOf = null)
    {
        var caller = access.Check();
        await using var session = store.QuerySession(caller.Tenant);
        var events = await VisibleAsync(code, caller, session, cancellation);
        var state = EnterpriseStreams.Fold(code, asOf?.Known(events) ?? events);
        return state.Ledger[period] is { } statement
            ? StatementView.Of(statement, state.Sources[period])
            : await NoSuchStatementAsync(code, period, asOf, caller, session, cancellation);
    }

    internal static Failure NoSuchStatement(Quarter period) => Failure.NotFound($"There is no statement of that enterprise for {period}.");

    /// <summary>For a past instant, it says when the statement came, if it has since.</summary>
    internal static async Task<Failure> NoSuchStatementAsync(
        string code, Quarter period, AsOf? asOf, Caller caller, IQuerySession session, CancellationToken cancellation)
    {
        if (asOf is not { } instant)
            return NoSuchStatement(period);

        var events = await VisibleAsync(code, caller, session, cancellation);
        var first = events.Skip(instant.Known(events).Count())
            .FirstOrDefault(recorded => recorded.Data is StatementSubmitted submitted && submitted.Statement.Period == period);
        var since = first is not null && EnterpriseStreams.Fold(code, events).Ledger[period] is not null
            ? $" It was first recorded at {AsOf.Of(first)}."
            : "";
        return Failure.NotFound($"There is no statement of that enterprise for {period} as of that instant.{since}");
    }

    /// <summary>None for an enterprise that the caller may not see.</summary>
    private static async Task<List<IEvent>> VisibleAsync(
        string code, Caller caller, IQuerySession session, CancellationToken cancellation) =>
        caller.MaySee(code) ? [.. (await EnterpriseStreams.EventsAsync(session, [code], cancellation))[code]] : [];
}

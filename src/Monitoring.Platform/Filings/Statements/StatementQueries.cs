using JasperFx.Events;
using Marten;
using Microsoft.AspNetCore.Mvc;
using Monitoring.Analysis;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Filings.Flags;

namespace Monitoring.Platform.Filings.Statements;

/// <summary>Statements as they were reported. These read the enterprise's events, so they never wait for the projection.</summary>
public static class StatementQueries
{
    /// <param name="asOf">Those that were in force at this instant.</param>
    public static async Task<Answer<Page<StatementView>>> ListAsync(
        string code, [AsParameters] Paging paging, Requires<Can.Read> access, IDocumentStore store, IEngineSource engines,
        CancellationToken cancellation, [FromQuery(Name = "as_of")] AsOf? asOf = null)
    {
        var caller = access.Check();
        await using var session = store.QuerySession(caller.Tenant);

        var state = await StateAsync(code, asOf, caller, session, cancellation);
        if (state.IsRegistered)
        {
            var flags = await FlagsAsync(state, asOf, caller, engines, cancellation);
            return paging.Slice(state.Ledger.Statements.Select(statement => ViewOf(statement, state, flags)));
        }

        if (asOf is null)
            return EnterpriseFailures.NoSuchEnterprise;
        return Failure.NotFound("no-such-enterprise-then", "There is no such enterprise as of that instant.");
    }

    /// <param name="asOf">The one that was in force at this instant.</param>
    public static async Task<Answer<StatementView>> GetAsync(
        string code, Quarter period, Requires<Can.Read> access, IDocumentStore store, IEngineSource engines,
        CancellationToken cancellation, [FromQuery(Name = "as_of")] AsOf? asOf = null)
    {
        var caller = access.Check();
        await using var session = store.QuerySession(caller.Tenant);

        var state = await StateAsync(code, asOf, caller, session, cancellation);
        if (state.Ledger[period] is not { } statement)
            return await NoSuchStatementAsync(code, period, asOf, caller, session, cancellation);
        return ViewOf(statement, state, await FlagsAsync(state, asOf, caller, engines, cancellation));
    }

    internal static Failure NoSuchStatement(Quarter period) =>
        Failure.NotFound("no-such-statement", $"There is no statement of that enterprise for {period}.");

    /// <summary>For a past instant, the failure also says when the statement came, if it has come since.</summary>
    internal static async Task<Failure> NoSuchStatementAsync(
        string code, Quarter period, AsOf? asOf, Caller caller, IQuerySession session, CancellationToken cancellation)
    {
        if (asOf is not { } instant)
            return NoSuchStatement(period);

        var events = await VisibleEventsAsync(code, caller, session, cancellation);
        var laterEvents = events.Skip(instant.Known(events).Count());
        var submission = laterEvents.FirstOrDefault(recorded => (recorded.Data as StatementSubmitted)?.Statement.Period == period);
        var isInForceNow = EnterpriseStreams.Fold(code, events).Ledger[period] is not null;
        if (submission is null || !isInForceNow)
            return Failure.NotFound("no-such-statement-then", $"There is no statement of that enterprise for {period} as of that instant.");

        var recordedAt = AsOf.Of(submission).Time.UtcDateTime;
        return Failure.NotFound(
            "statement-came-later",
            $"There is no statement of that enterprise for {period} as of that instant. It was first recorded at {recordedAt:O}.");
    }

    private static StatementView ViewOf(Statement statement, EnterpriseState state, List<FlagView> flags)
    {
        var own = flags.FindAll(flag => flag.Period == statement.Period);
        return StatementView.Of(statement, state.Sources[statement.Period]) with { Flags = own };
    }

    private static async Task<List<FlagView>> FlagsAsync(
        EnterpriseState state, AsOf? asOf, Caller caller, IEngineSource engines, CancellationToken cancellation) =>
        FlagView.AllOf(state, await engines.EngineAsOfAsync(caller.Tenant, asOf ?? AsOf.Latest, cancellation));

    private static async Task<EnterpriseState> StateAsync(
        string code, AsOf? asOf, Caller caller, IQuerySession session, CancellationToken cancellation)
    {
        var events = await VisibleEventsAsync(code, caller, session, cancellation);
        return EnterpriseStreams.Fold(code, asOf?.Known(events) ?? events);
    }

    /// <summary>An enterprise that the caller may not see has none, so it looks like one that does not exist.</summary>
    private static async Task<List<IEvent>> VisibleEventsAsync(
        string code, Caller caller, IQuerySession session, CancellationToken cancellation)
    {
        if (!caller.MaySee(code))
            return [];

        var streams = await EnterpriseStreams.EventsAsync(session, [code], cancellation);
        return [.. streams[code]];
    }
}

using Microsoft.AspNetCore.Mvc;
using Monitoring.Analysis;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Scoring.Cohorts;
using Monitoring.Platform.Scoring.ReadModels;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Reports.Enterprises;

/// <param name="Peer">It only fills cohorts, and is not watched.</param>
/// <param name="Periods">Those with a statement in force, oldest first.</param>
public sealed record EnterpriseView(
    string Code, string? Name, string? Sector, string Cohort, string? Group, IReadOnlyList<string> Tags, bool Peer,
    bool Closed, string? Currency, IReadOnlyList<Quarter> Periods, DateOnly? FailedOn = null)
{
    internal static EnterpriseView Of(EnterpriseState state, Engine engine) => new(
        state.Code, state.Name, state.Sector, engine.CohortOf(state.Sector), state.Description.Group, state.Description.Tags,
        state.Description.Peer, state.Description.Closed, state.Ledger.Currency,
        [.. state.Ledger.Statements.Select(statement => statement.Period)],
        state.FailedOn);
}

public static class EnterpriseQueries
{
    /// <summary>Also the answer for one that the caller may not see, so that it learns nothing of others.</summary>
    internal static Failure NoSuchEnterprise { get; } = Failure.NotFound("There is no such enterprise.");

    /// <param name="search">Part of a code or name, in any letter case.</param>
    public static async Task<Page<EnterpriseView>> ListAsync(
        [AsParameters] Paging paging, Caller caller, ScoreReader scores, CancellationToken cancellation,
        string? search = null, string? cohort = null, string? group = null, string? tag = null, bool? peer = null, bool? closed = null)
    {
        await using var snapshot = await scores.OpenAsync(caller.Tenant, cancellation);
        var filter = new EnterpriseFilter(caller.Enterprises, search, snapshot.Engine.CohortNamed(cohort), group, tag, peer, closed);
        var rows = await EnterpriseRows.FindAsync(snapshot.Session, filter, cancellation, paging.After<string>(), paging.Size + 1);
        return paging.Of(rows, row => row.Code);
    }

    /// <param name="asOf">As it stood at this instant.</param>
    public static async Task<Answer<EnterpriseView>> GetAsync(
        string code, Caller caller, ScoreReader scores, CancellationToken cancellation, [FromQuery(Name = "as_of")] AsOf? asOf = null)
    {
        await using var snapshot = await scores.OpenAsync(caller.Tenant, asOf, cancellation);
        return caller.MaySee(code) && await snapshot.EnterprisesAsync(new([code]), cancellation) is [var found]
            ? found
            : NoSuchEnterprise;
    }
}

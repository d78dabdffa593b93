using System.Text.Json;
using Marten;
using Microsoft.AspNetCore.Mvc;
using Monitoring.Analysis;
using Monitoring.Analysis.Scenarios;
using Monitoring.Platform.Alerting.Cases;
using Monitoring.Platform.Alerting.Covenants;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Filings.Groups;
using Monitoring.Platform.Filings.Statements;
using Monitoring.Platform.Scoring.Groups;
using Monitoring.Platform.Scoring.Scenarios;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Reports.StressTests;

/// <summary>Runs a scenario on one enterprise's statement, or on a group's consolidated one.</summary>
public sealed class StressOne(ScoreReader scores, GroupReader groups, IDocumentStore store)
{
    /// <param name="scenario">The id of a ready-made or saved scenario. Unless set, the baseline.</param>
    public static async Task<Answer<StressDetail>> EnterpriseSavedAsync(
        string code, Quarter period, Requires<Can.Read> access, StressOne stress, CancellationToken cancellation,
        [FromQuery(Name = "as_of")] AsOf? asOf = null, string scenario = ReadyScenarios.BaselineId)
    {
        var caller = access.Check();
        var saved = await stress.FindAsync(scenario, caller, asOf, cancellation);
        if (saved.Failed)
            return saved.Failure;
        return await stress.OfEnterpriseAsync(code, period, saved.Value.Scenario, caller, asOf, cancellation);
    }

    /// <param name="scenario">The shocks and assumptions by id. Nothing is stored.</param>
    public static async Task<Answer<StressDetail>> EnterpriseGivenAsync(
        string code, Quarter period, JsonElement scenario, Requires<Can.Read> access, StressOne stress, CancellationToken cancellation,
        [FromQuery(Name = "as_of")] AsOf? asOf = null)
    {
        var caller = access.Check();
        var read = ScenarioJson.Read(scenario);
        if (read.IsRefused)
            return Failure.Invalid(read.Findings);
        return await stress.OfEnterpriseAsync(code, period, read.Value, caller, asOf, cancellation);
    }

    /// <param name="scenario">The id of a ready-made or saved scenario. Unless set, the baseline.</param>
    public static async Task<Answer<StressDetail>> GroupSavedAsync(
        string group, Quarter period, Requires<Can.ReadPeers> access, StressOne stress, CancellationToken cancellation,
        [FromQuery(Name = "as_of")] AsOf? asOf = null, string scenario = ReadyScenarios.BaselineId)
    {
        var caller = access.Check();
        var saved = await stress.FindAsync(scenario, caller, asOf, cancellation);
        return saved.Failed ? saved.Failure : await stress.OfGroupAsync(group, period, saved.Value.Scenario, caller, asOf, cancellation);
    }

    /// <param name="scenario">The shocks and assumptions by id. Nothing is stored.</param>
    public static async Task<Answer<StressDetail>> GroupGivenAsync(
        string group, Quarter period, JsonElement scenario, Requires<Can.ReadPeers> access, StressOne stress,
        CancellationToken cancellation, [FromQuery(Name = "as_of")] AsOf? asOf = null)
    {
        var caller = access.Check();
        var read = ScenarioJson.Read(scenario);
        if (read.IsRefused)
            return Failure.Invalid(read.Findings);
        return await stress.OfGroupAsync(group, period, read.Value, caller, asOf, cancellation);
    }

    /// <param name="period">Null for its latest.</param>
    public async Task<Answer<StressDetail>> OfEnterpriseAsync(
        string code, Quarter? period, Scenario scenario, Requires<Can.Read> access, AsOf? asOf, CancellationToken cancellation)
    {
        var caller = access.Check();
        if (!caller.MaySee(code))
            return EnterpriseFailures.NoSuchEnterprise;

        await using var snapshot = await scores.OpenAsync(caller.Tenant, asOf, cancellation);
        var state = await snapshot.StateAsync(code, cancellation);
        if ((period ?? state.Ledger.Latest?.Period) is not { } start || !state.IsRegistered)
            return EnterpriseFailures.NoSuchEnterprise;
        if (state.Ledger[start] is null)
            return StatementQueries.NoSuchStatement(start);

        var subject = StressSubject.Of(snapshot.Engine, state.ForScoring(), state.Name, start);
        return await RunAsync(snapshot, subject, SubjectKind.Enterprise, scenario.For(code, state.Sector), cancellation);
    }

    /// <summary>The group is one statement here, so terms for sectors and enterprises do not apply.</summary>
    /// <param name="period">Null for the latest quarter for which it can be consolidated.</param>
    public async Task<Answer<StressDetail>> OfGroupAsync(
        string name, Quarter? period, Scenario scenario, Requires<Can.ReadPeers> access, AsOf? asOf, CancellationToken cancellation)
    {
        var caller = access.Check();
        await using var snapshot = await scores.OpenAsync(caller.Tenant, asOf, cancellation);
        if (await groups.FindAsync(snapshot, name, cancellation) is not { } group)
            return GroupFailures.NoSuchGroup;

        var ledger = group.Enterprise.Ledger;
        if ((period ?? ledger.Latest?.Period) is not { } start || ledger[start] is null)
        {
            return Failure.Conflict(
                "stress-group-without-statement",
                "The group has no consolidated statement to start from. Its own page says what is missing.");
        }

        var subject = StressSubject.Of(snapshot.Engine, group.Enterprise, name: null, start);
        return await RunAsync(snapshot, subject, SubjectKind.Group, scenario.ForAll(), cancellation);
    }

    private static async Task<Answer<StressDetail>> RunAsync(
        Snapshot snapshot, StressSubject subject, SubjectKind kind, Shocks shocks, CancellationToken cancellation)
    {
        if (subject.Lacking is [_, ..] lacking)
        {
            return Failure.Conflict(
                "stress-lacks-items", $"A scenario needs items that the statement for {subject.Period} does not give: {lacking}.");
        }

        var covenants = await CovenantsToTest.LoadAsync(snapshot, cancellation);
        return StressDetail.Of(subject with { Covenants = [.. covenants[new CaseSubject(kind, subject.Code)]] }, shocks, snapshot.Engine);
    }

    private Task<Answer<ScenarioView>> FindAsync(string id, Caller caller, AsOf? asOf, CancellationToken cancellation) =>
        ScenarioQueries.GetAsync(id, caller, store, cancellation, asOf);
}

using System.Runtime.CompilerServices;
using System.Text.Json;
using Marten;
using Monitoring.Analysis;
using Monitoring.Analysis.Figures;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Scenarios;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;
using Monitoring.Import.Exports;
using Monitoring.Platform.Alerting.Cases;
using Monitoring.Platform.Alerting.Covenants;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Files;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Scoring.Indexes;
using Monitoring.Platform.Scoring.ReadModels;
using Monitoring.Platform.Scoring.Scenarios;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Reports.StressTests;

/// <param name="Scenario">The terms that were applied.</param>
/// <param name="Notices">What looks like a slip in the scenario.</param>
public sealed record StressReport(Scenario Scenario, StressSummary Results, IReadOnlyList<Finding> Notices);

/// <param name="Version">A number that grows whenever a result may have changed.</param>
/// <param name="Periods">The quarters that a scenario can start from, oldest first.</param>
public sealed record StressChoices(long Version, IReadOnlyList<Quarter> Periods);

/// <summary>Runs a scenario on many enterprises. It reads their figures a few thousand at a time, and keeps only sums.</summary>
public sealed class StressMany(ScoreReader scores, ScoreIndexCache indexes)
{
    /// <summary>Sums of 0 for a misspelt group would otherwise pass for no risk.</summary>
    private static readonly Finding NobodyMatches =
        new(Severity.Notice, "nobody-matches", UserMessage.Of("stress-nobody-matches", "No enterprise matches the filters."));

    private enum Format
    {
        Json,
        Csv,
        Xlsx,
    }

    /// <param name="scenario">The id of a ready-made or saved scenario. Unless set, the baseline.</param>
    /// <param name="format">json sums the results up; csv and xlsx have a row for each enterprise.</param>
    public static async Task<IResult> SavedAsync(
        [AsParameters] StressFilter filter, Requires<Can.ReadPeers> access, StressMany stress, IDocumentStore store,
        CancellationToken cancellation, string scenario = ReadyScenarios.BaselineId, string? format = null)
    {
        var caller = access.Check();
        var saved = await ScenarioQueries.GetAsync(scenario, caller, store, cancellation, filter.AsOf);
        return saved.Failed ? saved.Failure : await stress.AnswerAsync(saved.Value.Scenario, filter, caller, format, cancellation);
    }

    /// <param name="scenario">The shocks and assumptions by id. Nothing is stored.</param>
    /// <param name="format">json sums the results up; csv and xlsx have a row for each enterprise.</param>
    public static async Task<IResult> GivenAsync(
        JsonElement scenario, [AsParameters] StressFilter filter, Requires<Can.ReadPeers> access, StressMany stress,
        CancellationToken cancellation, string? format = null)
    {
        var caller = access.Check();
        var read = ScenarioJson.Read(scenario);
        return read.IsRefused ? Failure.Invalid(read.Findings) : await stress.AnswerAsync(read.Value, filter, caller, format, cancellation);
    }

    /// <param name="enterprise">If set, the periods are those of this enterprise.</param>
    public async Task<StressChoices> ChoicesAsync(string? enterprise, Requires<Can.Read> access, CancellationToken cancellation)
    {
        var caller = access.Check();
        await using var snapshot = await scores.OpenAsync(caller.Tenant, cancellation);
        var version = snapshot.Sequence + await CovenantRegister.VersionAsync(snapshot.Session, cancellation);
        if (enterprise is not null && caller.MaySee(enterprise))
        {
            var found = await snapshot.EnterprisesAsync(new EnterpriseFilter([enterprise]), cancellation);
            return new StressChoices(version, [.. found.SelectMany(view => view.Periods)]);
        }

        var cohorts = caller.Role.Has(Permission.ReadPeers) ? await snapshot.CohortsAsync(cohorts: null, period: null, cancellation) : [];
        return new StressChoices(version, [.. cohorts.Select(cohort => cohort.Period).Distinct()]);
    }

    /// <param name="progress">Is told the share of the enterprises that are done.</param>
    public async Task<StressReport> RunAsync(
        Scenario scenario, StressFilter filter, Requires<Can.ReadPeers> access, IProgress<double>? progress, CancellationToken cancellation)
    {
        var caller = access.Check();
        await using var snapshot = await scores.OpenAsync(caller.Tenant, filter.AsOf, cancellation);
        var indexed = await indexes.OfAsync(snapshot, cancellation);
        var chosen = await filter.ChooseAsync(indexed, cancellation);

        var tally = new StressTally(scenario, snapshot.Engine);
        await RunEachAsync(snapshot, chosen, tally, progress, cancellation).CountAsync(cancellation);

        var unused = scenario.UnusedAmong(indexed.Index.Enterprises.Select(enterprise => (enterprise.Code, enterprise.View.Sector)));
        var notices = unused.Select(message => new Finding(Severity.Notice, "unused-terms", message)).ToList();
        if (chosen.Count == 0)
            notices.Add(NobodyMatches);
        return new StressReport(scenario, tally.Summary(), [.. ScenarioJson.Check(scenario).Findings, .. notices]);
    }

    /// <summary>A row for each enterprise that can be stressed, by code.</summary>
    public Download Export(Scenario scenario, StressFilter filter, Requires<Can.ReadPeers> access, bool asCsv)
    {
        var caller = access.Check();
        var (name, contentType) = asCsv ? ("stress.csv", "text/csv; charset=utf-8") : ("stress.xlsx", SheetWriter.ContentType);
        return new Download(name, contentType, async (output, cancellation) =>
        {
            await using var snapshot = await scores.OpenAsync(caller.Tenant, filter.AsOf, cancellation);
            var chosen = await filter.ChooseAsync(await indexes.OfAsync(snapshot, cancellation), cancellation);
            var runs = RunEachAsync(snapshot, chosen, new StressTally(scenario, snapshot.Engine), progress: null, cancellation);
            await (asCsv ? StressSheet.WriteCsvAsync(output, runs, cancellation) : StressSheet.WriteXlsxAsync(output, runs, cancellation));
        });
    }

    /// <summary>Adds each to the tally, and gives those that could be stressed.</summary>
    private static async IAsyncEnumerable<StressRun> RunEachAsync(
        Snapshot snapshot, List<StressStart> chosen, StressTally tally, IProgress<double>? progress,
        [EnumeratorCancellation] CancellationToken cancellation)
    {
        var covenants = await CovenantsToTest.LoadAsync(snapshot, cancellation);
        var starts = new List<LatestRow>();
        foreach (var start in chosen)
        {
            if (start.Row is { } row)
                starts.Add(row);
            else
                tally.AddWithoutStatement(start.Enterprise);
        }

        var next = 0;
        await foreach (var figures in snapshot.FiguresOfAsync(starts.ConvertAll(start => start.Row), progress, cancellation))
        {
            var start = starts[next++];
            if (tally.Add(SubjectOf(start.Enterprise, start.Row, figures)) is { } run)
                yield return run;
        }

        StressSubject SubjectOf(EnterpriseView enterprise, ScoreRow row, KeptFigures figures)
        {
            var currency = enterprise.Currency ?? snapshot.Engine.HomeCurrency;
            return new StressSubject(enterprise.Code, enterprise.Name, enterprise.Sector, currency, row.Period, figures, row.RiskFigures)
            {
                Covenants = [.. covenants[new CaseSubject(SubjectKind.Enterprise, enterprise.Code)]],
            };
        }
    }

    private async Task<IResult> AnswerAsync(
        Scenario scenario, StressFilter filter, Caller caller, string? format, CancellationToken cancellation)
    {
        var chosen = Parameters.Choice<Format>("format", format) ?? Format.Json;
        if (chosen != Format.Json)
            return Export(scenario, filter, caller, asCsv: chosen == Format.Csv);
        return TypedResults.Ok(await RunAsync(scenario, filter, caller, progress: null, cancellation));
    }
}

using JasperFx.Events;
using Microsoft.AspNetCore.Mvc;
using Monitoring.Analysis;
using Monitoring.Analysis.Groups;
using Monitoring.Analysis.Scoring;
using Monitoring.Import.Exports;
using Monitoring.Import.Groups;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Files;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Groups;
using Monitoring.Platform.Scoring.Groups;
using Monitoring.Platform.Scoring.ReadModels;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Reports.Groups;

public sealed class GroupQueries(ScoreReader scores, GroupReader groups)
{
    private enum Format
    {
        Json,
        Xlsx,
    }

    /// <summary>By name.</summary>
    /// <param name="asOf">As they stood at this instant.</param>
    public async Task<Page<GroupSummary>> ListAsync(
        [AsParameters] Paging paging, Requires<Can.ReadPeers> access, CancellationToken cancellation,
        [FromQuery(Name = "as_of")] AsOf? asOf = null)
    {
        var caller = access.Check();
        await using var snapshot = await scores.OpenAsync(caller.Tenant, asOf, cancellation);
        var page = paging.Slice(await groups.AllAsync(snapshot, cancellation));
        return new([.. page.Items.Select(GroupSummary.Of)], page.Next);
    }

    /// <param name="asOf">Null for the present.</param>
    public async Task<Answer<GroupReport>> ReportAsync(
        string group, AsOf? asOf, Requires<Can.ReadPeers> access, CancellationToken cancellation)
    {
        var caller = access.Check();
        await using var snapshot = await scores.OpenAsync(caller.Tenant, asOf, cancellation);
        if (await groups.LoadAsync(snapshot, group, cancellation) is not { } loaded)
            return GroupFailures.NoSuchGroup;
        return new GroupReport(loaded, groups.Consolidate(snapshot, loaded), snapshot.PolicyVersion);
    }

    /// <param name="period">Unless set, the latest for which the group has a statement.</param>
    /// <param name="asOf">As it stood at this instant.</param>
    public Task<Answer<GroupView>> GetAsync(
        string group, Requires<Can.ReadPeers> access, CancellationToken cancellation, Quarter? period = null,
        [FromQuery(Name = "as_of")] AsOf? asOf = null) =>
        AskAsync<GroupView>(group, asOf, access, report => GroupView.Of(report, period), cancellation);

    /// <param name="asOf">As it stood at this instant.</param>
    public Task<Answer<Assessment>> AssessAsync(
        string group, Quarter period, Requires<Can.ReadPeers> access, CancellationToken cancellation,
        [FromQuery(Name = "as_of")] AsOf? asOf = null) =>
        AskAsync(group, asOf, access, report => report.Assess(period), cancellation);

    /// <summary>Each quarter for which a member has a statement, oldest first.</summary>
    /// <param name="asOf">As it stood at this instant.</param>
    public Task<Answer<Page<GroupPoint>>> SeriesAsync(
        string group, [AsParameters] Paging paging, Requires<Can.ReadPeers> access, CancellationToken cancellation,
        [FromQuery(Name = "as_of")] AsOf? asOf = null) =>
        AskAsync<Page<GroupPoint>>(group, asOf, access, report => SeriesOf(report.Consolidation, paging), cancellation);

    /// <param name="asOf">As they stood at this instant.</param>
    public async Task<Answer<EliminationsView>> EliminationsAsync(
        string group, Quarter period, Requires<Can.ReadPeers> access, CancellationToken cancellation,
        [FromQuery(Name = "as_of")] AsOf? asOf = null)
    {
        var state = await EntriesAsync(group, asOf, access.Check(), GroupState.Fold, cancellation);
        return state.Failed ? state.Failure : EliminationsView.Of(state.Value, group, period);
    }

    /// <summary>The changes of its ownership and eliminations, the latest first.</summary>
    /// <param name="asOf">Only the events up to this instant.</param>
    public async Task<Answer<Page<GroupHistoryEntry>>> HistoryAsync(
        string group, [AsParameters] Paging paging, Requires<Can.ReadPeers> access, CancellationToken cancellation,
        [FromQuery(Name = "as_of")] AsOf? asOf = null)
    {
        var history = await EntriesAsync(group, asOf, access.Check(), GroupHistoryEntry.Of, cancellation);
        if (history.Failed)
            return history.Failure;

        var lastListed = paging.After<long?>() ?? long.MaxValue;
        var wanted = history.Value.Where(entry => entry.Number < lastListed).Reverse();
        return paging.Of([.. wanted.Take(paging.Size + 1)], entry => entry.Number);
    }

    /// <summary>The worksheet as XLSX.</summary>
    /// <param name="asOf">Null for the present.</param>
    public Task<Answer<Download>> WorkbookAsync(
        string group, Quarter period, AsOf? asOf, WorksheetCaptions captions, Requires<Can.ReadPeers> access,
        CancellationToken cancellation) =>
        AskAsync(group, asOf, access, report => WorkbookOf(report, period, captions), cancellation);

    /// <summary>A workbook in which to enter the group's eliminations.</summary>
    public Task<Answer<Download>> TemplateAsync(string group, Requires<Can.ReadPeers> access, CancellationToken cancellation) =>
        AskAsync<Download>(group, asOf: null, access, report => TemplateOf(report.Accounts), cancellation);

    /// <param name="format">json unless set, or xlsx.</param>
    /// <param name="asOf">As it stood at this instant.</param>
    internal async Task<IResult> WorksheetRouteAsync(
        string group, Quarter period, Requires<Can.ReadPeers> access, CancellationToken cancellation, string? format = null,
        [FromQuery(Name = "as_of")] AsOf? asOf = null)
    {
        if (Parameters.Choice<Format>("format", format) is not Format.Xlsx)
            return await AskAsync(group, asOf, access, report => WorksheetOf(report, period), cancellation);
        var answer = await WorkbookAsync(group, period, asOf, new WorksheetCaptions(), access, cancellation);
        return answer.Failed ? answer.Failure : answer.Value;
    }

    internal async Task<IResult> TemplateRouteAsync(string group, Requires<Can.ReadPeers> access, CancellationToken cancellation)
    {
        var answer = await TemplateAsync(group, access, cancellation);
        return answer.Failed ? answer.Failure : answer.Value;
    }

    private static Page<GroupPoint> SeriesOf(Consolidation group, Paging paging)
    {
        GroupPoint PointOf(GroupQuarter quarter)
        {
            var assessment = group.Assess(quarter.Period);
            return GroupPoint.Of(group, quarter) with { Figures = assessment?.Figures, Ratios = assessment?.Ratios };
        }

        var page = paging.Slice(group.Quarters);
        return new([.. page.Items.Select(PointOf)], page.Next);
    }

    private static Answer<WorksheetView> WorksheetOf(GroupReport report, Quarter period)
    {
        var sheet = report.WorksheetAt(period);
        return sheet.Failed ? sheet.Failure : WorksheetView.Of(report.Accounts, sheet.Value);
    }

    private static Answer<Download> WorkbookOf(GroupReport report, Quarter period, WorksheetCaptions captions)
    {
        var sheet = report.WorksheetAt(period);
        if (sheet.Failed)
            return sheet.Failure;
        if (sheet.Value.Consolidated.Count > WorksheetBook.MostMembers)
        {
            return Failure.Conflict(
                "worksheet-too-wide", $"A workbook has columns for {WorksheetBook.MostMembers} members at most. Ask for JSON.");
        }

        var book = new WorksheetBook(report.Accounts, sheet.Value, captions);
        return new Download($"worksheet-{period}.xlsx", SheetWriter.ContentType, book.WriteAsync);
    }

    private static Download TemplateOf(GroupAccounts accounts) =>
        new("eliminations.xlsx", SheetWriter.ContentType, (output, stop) => EliminationTemplate.WriteAsync(output, accounts, stop));

    private async Task<Answer<T>> AskAsync<T>(
        string group, AsOf? asOf, Requires<Can.ReadPeers> access, Func<GroupReport, Answer<T>> ask, CancellationToken cancellation)
        where T : class
    {
        var report = await ReportAsync(group, asOf, access, cancellation);
        return report.Failed ? report.Failure : ask(report.Value);
    }

    /// <summary>Folds all the group's stored events, so that a caller can read its own write before the projection has.</summary>
    private async Task<Answer<T>> EntriesAsync<T>(
        string group, AsOf? asOf, Caller caller, Func<IEnumerable<IEvent>, T> fold, CancellationToken cancellation)
        where T : class
    {
        await using var snapshot = await scores.OpenAsync(caller.Tenant, asOf, cancellation);
        var stored = await GroupState.EventsAsync(snapshot.Session, group, cancellation);
        var events = (asOf?.Known(stored) ?? stored).ToList();
        if (events.Count == 0 && await snapshot.EnterprisesAsync(new EnterpriseFilter(Group: group), cancellation) is [])
            return GroupFailures.NoSuchGroup;
        return fold(events);
    }
}

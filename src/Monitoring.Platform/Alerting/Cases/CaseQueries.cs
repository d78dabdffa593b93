using Marten;
using Microsoft.AspNetCore.Mvc;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Alerting.Cases;

/// <param name="Next">The cursor of the next page; null on the last.</param>
/// <param name="Total">Of all the cases that match, on every page.</param>
public sealed record CaseList(IReadOnlyList<CaseView> Items, string? Next, CaseTotal Total);

/// <summary>Cases are the tenant's own work on the enterprises that it watches, so a submitter sees none, not even its own.</summary>
public static class CaseQueries
{
    private enum Format
    {
        Json,
        Csv,
        Xlsx,
    }

    internal static Failure NoSuchCase { get; } = Failure.NotFound("case-not-found", "There is no such case.");

    /// <param name="format">json gives a page; csv and xlsx give every case that matches.</param>
    public static async Task<IResult> ListAsync(
        [AsParameters] CaseFilter filter, [AsParameters] Paging paging, Requires<Can.ReadPeers> access, CaseReader reader,
        CancellationToken cancellation, [FromQuery(Name = "as_of")] AsOf? asOf = null, string? format = null)
    {
        var caller = access.Check();
        var chosenFormat = Parameters.Choice<Format>("format", format);
        var found = await reader.FindAsync(caller, filter, asOf, cancellation);
        if (chosenFormat == Format.Csv)
            return CaseExport.Csv(found.Cases);
        if (chosenFormat == Format.Xlsx)
            return CaseExport.Workbook(found.Cases);

        var page = paging.Slice(found.Cases);
        return TypedResults.Ok(new CaseList(page.Items, page.Next, CaseTotal.Of(found.Cases, found.Risks)));
    }

    public static async Task<CaseSummary> SummaryAsync(
        Requires<Can.ReadPeers> access, CaseReader reader, CancellationToken cancellation, [FromQuery(Name = "as_of")] AsOf? asOf = null)
    {
        var caller = access.Check();
        var open = await reader.FindAsync(caller, new(CaseStatus.Open.Word()), asOf, cancellation);
        return CaseSummary.Of(open, caller);
    }

    public static async Task<Answer<CaseDetail>> GetAsync(
        Guid id, Requires<Can.ReadPeers> access, CaseReader reader, CancellationToken cancellation,
        [FromQuery(Name = "as_of")] AsOf? asOf = null)
    {
        var caller = access.Check();
        var detail = await reader.DetailAsync(caller.Tenant, id, asOf, cancellation);
        return detail is null ? NoSuchCase : detail;
    }

    /// <summary>For the page, which needs the summary and the list from one reading of the cases.</summary>
    public static async Task<CaseBoard> BoardAsync(
        CaseFilter filter, int skip, int limit, Requires<Can.ReadPeers> access, CaseReader reader, CancellationToken cancellation)
    {
        var caller = access.Check();
        var onlyOpen = filter.ForRows().IsOpen == true;
        var all = await reader.FindAsync(caller, new(onlyOpen ? filter.Status : null), asOf: null, cancellation);
        var ofAnyKind = (filter with { Kind = null }).Arrange(all.Cases, caller);
        var kinds = ofAnyKind.CountBy(view => view.Kind).Select(counted => new KindCount(counted.Key, counted.Value));
        var kind = Parameters.Choice<SubjectKind>("kind", filter.Kind);
        var matching = ofAnyKind.FindAll(view => kind is null || view.Kind == kind);
        return new(
            CaseSummary.Of(all, caller),
            CaseChoices.Of(all.Cases),
            [.. kinds.OrderBy(counted => counted.Kind)],
            CaseTotal.Of(matching, all.Risks),
            [.. matching.Skip(skip).Take(limit)]);
    }

    /// <summary>For a link to the subject's case. Null if it has none.</summary>
    public static async Task<Guid?> IdOfAsync(
        CaseSubject subject, Requires<Can.ReadPeers> access, IDocumentStore store, CancellationToken cancellation)
    {
        var caller = access.Check();
        await using var session = store.QuerySession(caller.Tenant);
        var found = await CaseRows.FindAsync(session, new(Subjects: [subject]), cancellation);
        return found.SingleOrDefault()?.Id;
    }

    /// <summary>For the menu. It reads no scores, so it is cheap enough to poll.</summary>
    public static async Task<CaseActivity> ActivityAsync(
        Requires<Can.ReadPeers> access, IDocumentStore store, CancellationToken cancellation)
    {
        var caller = access.Check();
        await using var session = store.QuerySession(caller.Tenant);
        return await CaseRows.ActivityAsync(session, caller.Author, cancellation);
    }
}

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
        return await reader.ListAsync(caller, asOf, onlyOpen: filter.WantsOpen() == true, ReadAsync, cancellation);

        async Task<IResult> ReadAsync(CaseListing listing)
        {
            var matching = listing.Matching(filter);
            if (chosenFormat is Format.Csv or Format.Xlsx)
            {
                var all = await listing.ViewAsync(matching, filter, skip: 0, limit: int.MaxValue);
                return chosenFormat == Format.Csv ? CaseExport.Csv(all) : CaseExport.Workbook(all);
            }

            var page = paging.OfStretch(await listing.ViewAsync(matching, filter, paging.Skipped, paging.Size + 1));
            return TypedResults.Ok(new CaseList(page.Items, page.Next, listing.TotalOf(matching)));
        }
    }

    public static async Task<CaseSummary> SummaryAsync(
        Requires<Can.ReadPeers> access, CaseReader reader, CancellationToken cancellation, [FromQuery(Name = "as_of")] AsOf? asOf = null)
    {
        var caller = access.Check();
        return await reader.ListAsync(caller, asOf, onlyOpen: true, listing => Task.FromResult(listing.Summary()), cancellation);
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
        return await reader.ListAsync(caller, asOf: null, onlyOpen: filter.WantsOpen() == true, ReadAsync, cancellation);

        async Task<CaseBoard> ReadAsync(CaseListing listing)
        {
            var ofAnyKind = listing.Matching(filter with { Kind = null });
            var kinds = ofAnyKind.CountBy(one => one.Head.Kind).Select(counted => new KindCount(counted.Key, counted.Value));
            var kind = Parameters.Choice<SubjectKind>("kind", filter.Kind);
            var matching = kind is null ? ofAnyKind : ofAnyKind.FindAll(one => one.Head.Kind == kind);
            return new CaseBoard(
                listing.Summary(),
                CaseChoices.Of(listing.All),
                [.. kinds.OrderBy(counted => counted.Kind)],
                listing.TotalOf(matching),
                await listing.ViewAsync(matching, filter, skip, limit));
        }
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

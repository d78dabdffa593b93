using Monitoring.Analysis;
using Monitoring.Analysis.Reviews;
using Monitoring.Import.Exports;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Files;

namespace Monitoring.Platform.Reports.Reviews;

public static class ReviewRoutes
{
    private const int MostContributors = 1_000;

    private enum Format
    {
        Json,
        Csv,
        Xlsx,
    }

    /// <param name="publish">True to hide the cells that would give an enterprise's figures away.</param>
    /// <param name="format">json, csv or xlsx. The workbook adds the transitions, the contributors and the method.</param>
    public static async Task<IResult> TableAsync(
        [AsParameters] ReviewQuery query, Requires<Can.ReadPeers> access, ReviewReader reader, CancellationToken cancellation,
        bool publish = false, string? format = null)
    {
        var caller = access.Check();
        var chosen = Parameters.Choice<Format>("format", format);
        var made = await reader.MakeAsync(query, caller, progress: null, cancellation);
        if (publish)
            made = made.ForPublication(cancellation);

        return chosen switch
        {
            Format.Csv => Csv(made.Review),
            Format.Xlsx => made.Workbook(ReviewWording.English),
            _ => TypedResults.Ok(ReviewView.Of(made.Review, made.Policy) with { AsOf = made.AsOf?.Time }),
        };
    }

    /// <summary>Between the first of the periods and the last.</summary>
    public static async Task<Answer<Transitions>> TransitionsAsync(
        [AsParameters] ReviewQuery query, Requires<Can.ReadPeers> access, ReviewReader reader, CancellationToken cancellation)
    {
        var caller = access.Check();
        var sample = await reader.SampleAsync(query, caller, cancellation);
        if (sample.Terms.Periods.Count < 2)
            return TooFewPeriods;
        return Transitions.Of(sample, from: 0, to: sample.Terms.Periods.Count - 1, cancellation);
    }

    /// <summary>Between the first of the periods and the last.</summary>
    /// <param name="measure">A sum or a share of the review: crisis_liabilities_share unless set.</param>
    /// <param name="limit">How many to name, from 1 to 1,000.</param>
    public static async Task<Answer<Contributions>> ContributorsAsync(
        [AsParameters] ReviewQuery query, Requires<Can.ReadPeers> access, ReviewReader reader, CancellationToken cancellation,
        string? measure = null, int limit = 20)
    {
        var caller = access.Check();
        if (ReviewMeasure.Find(measure ?? ReviewMeasure.CrisisLiabilitiesShare.Id) is not { } chosen)
        {
            var known = ReviewMeasure.All.Select(each => each.Id);
            return Failure.Invalid("measure", "review-no-measure", $"measure must be one of: {known}.");
        }

        if (limit is < 1 or > MostContributors)
            return Failure.Invalid("limit", "review-limit-out-of-range", $"limit must be from 1 to {MostContributors}.");

        var sample = await reader.SampleAsync(query, caller, cancellation);
        if (sample.Terms.Periods.Count < 2)
            return TooFewPeriods;
        return Contributions.Of(sample, chosen, from: 0, to: sample.Terms.Periods.Count - 1, limit, cancellation);
    }

    /// <summary>The largest liabilities first.</summary>
    /// <param name="period">One of the review's periods. Unless they are named, entering and leaving are against a year before.</param>
    /// <param name="only">A count of the review, such as crisis, flagged or not_filed: only those whom it counts.</param>
    public static async Task<Answer<Page<CellEnterprise>>> EnterprisesAsync(
        Quarter period, [AsParameters] ReviewQuery query, [AsParameters] Paging paging, Requires<Can.ReadPeers> access,
        ReviewReader reader, CancellationToken cancellation, string? only = null)
    {
        var caller = access.Check();
        var listed = await reader.ListAsync(query, period, only, caller, cancellation);
        return listed.Failed ? listed.Failure : paging.Slice(listed.Value);
    }

    private static Failure TooFewPeriods =>
        Failure.Invalid("periods", "review-needs-two-periods", "periods must name two periods or more.");

    private static Download Csv(Review review) => new(
        "review.csv", "text/csv; charset=utf-8",
        (output, cancellation) =>
            CsvWriter.WriteAsync(output, ReviewTable.ColumnsOf(review), ReviewTable.RowsOf(review).ToAsyncEnumerable(), cancellation));
}

using Monitoring.Analysis;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Reviews;
using Monitoring.Import.Exports;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Files;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Scoring.Indexes;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Reports.Reviews;

/// <summary>A review, with what it was made from.</summary>
/// <param name="AsOf">Makes the same review again.</param>
public sealed record MadeReview(Review Review, ReviewSample Sample, AsOf? AsOf)
{
    public Policy Policy => Sample.Engine.Policy;

    public MadeReview ForPublication(CancellationToken cancellation) =>
        this with { Review = Publication.Of(Review, Policy.Publication, cancellation) };

    public Download Workbook(ReviewWording words) => new(
        Review.HiddenBy is null ? "review.xlsx" : "review-for-publication.xlsx", SheetWriter.ContentType,
        (output, cancellation) => ReviewWorkbook.WriteAsync(output, Review, Sample, AsOf?.ToString(), words, cancellation));
}

/// <summary>What a page can offer before it has made a review.</summary>
/// <param name="Version">A number that grows whenever a review may have changed.</param>
/// <param name="Periods">Every quarter that has a statement, oldest first.</param>
/// <param name="HasSizes">Whether any of them has the rate of the euro that sizes need.</param>
public sealed record ReviewChoices(long Version, IReadOnlyList<Quarter> Periods, IReadOnlyList<string> Methods, bool HasSizes);

/// <summary>Makes reviews from a tenant's scores. Only a ratio needs its statements' figures too.</summary>
public sealed class ReviewReader(ScoreReader scores, ScoreIndexCache indexes)
{
    /// <param name="progress">Is told the share of the statements whose figures have been read, if a ratio needs them.</param>
    public async Task<MadeReview> MakeAsync(
        ReviewQuery query, Requires<Can.ReadPeers> access, IProgress<double>? progress, CancellationToken cancellation)
    {
        var caller = access.Check();
        await using var snapshot = await scores.OpenAsync(caller.Tenant, query.AsOf, cancellation);
        var sample = await query.SampleAsync(await indexes.OfAsync(snapshot, cancellation), cancellation);

        var ratios = await ReadRatiosAsync(snapshot, sample, progress, cancellation);
        var review = Review.Of(sample, ratios, cancellation);
        var asOf = query.AsOf ?? await LastEventTimeAsync(snapshot, cancellation);
        return new MadeReview(review, sample, asOf);
    }

    public async Task<ReviewChoices> ChoicesAsync(Requires<Can.ReadPeers> access, CancellationToken cancellation)
    {
        var caller = access.Check();
        await using var snapshot = await scores.OpenAsync(caller.Tenant, cancellation);
        var cohorts = await snapshot.CohortsAsync(cohorts: null, period: null, cancellation);
        var periods = cohorts.Select(cohort => cohort.Period).Distinct().ToList();
        var hasSizes = periods.Exists(period => snapshot.Engine.Rates.For(SizePolicy.Currency, period).Average is not null);
        return new ReviewChoices(snapshot.Sequence, periods, ReviewTermsText.MethodsOf(snapshot.Engine), hasSizes);
    }

    /// <summary>A cell's enterprises, the largest liabilities first.</summary>
    /// <param name="period">One of the review's periods. Unless they are named, entering and leaving are against a year before.</param>
    /// <param name="only">One of <see cref="CellEnterprises.Counts"/>.</param>
    public async Task<Answer<List<CellEnterprise>>> ListAsync(
        ReviewQuery query, Quarter period, string? only, Requires<Can.ReadPeers> access, CancellationToken cancellation)
    {
        var caller = access.Check();
        if (only is not null && !CellEnterprises.Counts.Contains(only))
            return Failure.Invalid("only", "review-no-count", $"only must be one of: {CellEnterprises.Counts}.");

        var needsEarlier = only is ReviewColumn.Entered or ReviewColumn.Left;
        var periods = query.Periods ?? (needsEarlier ? $"{period.YearBefore},{period}" : $"{period}");
        var sample = await SampleAsync(query with { Periods = periods }, caller, cancellation);
        var place = sample.Terms.Periods.ToList().IndexOf(period);
        if (place < 0)
            return Failure.Invalid("period", "review-period-not-among", "period must be one of the review's periods.");
        return CellEnterprises.Of(sample, place, only, cancellation);
    }

    /// <summary>For the parts of a review that need no ratios.</summary>
    public async Task<ReviewSample> SampleAsync(ReviewQuery query, Requires<Can.ReadPeers> access, CancellationToken cancellation)
    {
        var caller = access.Check();
        await using var snapshot = await scores.OpenAsync(caller.Tenant, query.AsOf, cancellation);
        return await query.SampleAsync(await indexes.OfAsync(snapshot, cancellation), cancellation);
    }

    private static async Task<ReviewRatios> ReadRatiosAsync(
        Snapshot snapshot, ReviewSample sample, IProgress<double>? progress, CancellationToken cancellation)
    {
        var ratios = new ReviewRatios(sample.Terms.Ratios);
        if (sample.Terms.Ratios.Count == 0)
            return ratios;

        // A review of one cell has few statements, so only the cohorts that hold some are read.
        var holding = sample.Rows(cancellation).Select(row => row.Cohort).DistinctBy(cohort => cohort.Key);
        var cohorts = holding.OrderBy(cohort => cohort.Key.Cohort, StringComparer.Ordinal).ToList();
        using var rows = cohorts.SelectMany(cohort => cohort.Enterprises.Select((_, member) => cohort.Row(member))).GetEnumerator();
        await foreach (var figures in snapshot.FiguresOfAsync(cohorts, progress, cancellation))
        {
            rows.MoveNext();
            ratios.Add(rows.Current, figures);
        }

        return ratios;
    }

    private static async Task<AsOf?> LastEventTimeAsync(Snapshot snapshot, CancellationToken cancellation)
    {
        var time = await snapshot.Session.ValueAsync<DateTimeOffset?>(
            "select timestamp from monitoring.mt_events where seq_id = $1", [snapshot.Sequence], cancellation);
        return time is null ? null : new AsOf(time.Value);
    }
}

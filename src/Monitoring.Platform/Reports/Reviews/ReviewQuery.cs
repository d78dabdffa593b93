using Microsoft.AspNetCore.Mvc;
using Monitoring.Analysis.Reviews;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Scoring.Indexes;

namespace Monitoring.Platform.Reports.Reviews;

/// <summary>What to review. A label that is set narrows the review to the enterprises that have it. Peers are included.</summary>
/// <param name="By">Any of sector (the division), section, size, region and group, parted by commas.</param>
/// <param name="Periods">Years or quarters, parted by commas. Unless set, the last five year ends.</param>
/// <param name="Constant">True to keep only those with a statement in every period, each at its size in the first.</param>
/// <param name="Method">What says who is at crisis: rating unless set.</param>
/// <param name="Ratios">Ids, parted by commas. Each adds its quartiles and its weighted value.</param>
/// <param name="AsOf">As it was known at this instant, with the policy and the rates of that time.</param>
public sealed record ReviewQuery(
    [FromQuery(Name = "by")] string? By = null,
    [FromQuery(Name = "periods")] string? Periods = null,
    [FromQuery(Name = "constant")] bool? Constant = null,
    [FromQuery(Name = "method")] string? Method = null,
    [FromQuery(Name = "ratios")] string? Ratios = null,
    [FromQuery(Name = "sector")] string? Sector = null,
    [FromQuery(Name = "section")] string? Section = null,
    [FromQuery(Name = "size")] string? Size = null,
    [FromQuery(Name = "region")] string? Region = null,
    [FromQuery(Name = "group")] string? Group = null,
    [FromQuery(Name = "as_of")] AsOf? AsOf = null)
{
    /// <summary>The cell that the review is narrowed to.</summary>
    public ReviewCell Cell() =>
        new ReviewCell { Sector = Sector, Section = Section, Size = Size, Region = Region, Group = Group }.Tidied();

    /// <exception cref="FailureException">A parameter is refused.</exception>
    internal Task<ReviewSample> SampleAsync(IndexedSnapshot indexed, CancellationToken cancellation)
    {
        var text = new ReviewTermsText(By, Periods, Constant == true, Method, Ratios, Cell());
        var terms = text.Read(indexed.Engine, indexed.Index.Periods);
        if (terms.IsRefused)
            throw new FailureException(Failure.Invalid(terms.Findings));
        return indexed.SampleAsync(terms.Value, cancellation);
    }
}

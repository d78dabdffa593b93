using Monitoring.Analysis.Ratings;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Web.Text;

namespace Monitoring.Web.Enterprises;

/// <summary>An enterprise's details while they are being edited.</summary>
public sealed class DetailsDraft(EnterpriseView enterprise)
{
    private EnterpriseView stored = enterprise;

    public string? Name { get; set; } = enterprise.Name;

    public string? Sector { get; set; } = enterprise.Sector;

    public string? Region { get; set; } = enterprise.Region;

    public string? Group { get; set; } = enterprise.Group;

    public IReadOnlyList<string> Tags { get; set; } = enterprise.Tags;

    /// <summary>As typed. Empty means that its liabilities count.</summary>
    public string? Exposure { get; set; } = enterprise.Exposure is { } entered ? TypedAmounts.Write(entered) : null;

    public bool Peer { get; set; } = enterprise.Peer;

    public bool Closed { get; set; } = enterprise.Closed;

    public bool EndsWatching => stored is { Peer: false, Closed: false } && (Peer || Closed);

    public void CompareWith(EnterpriseView saved) => stored = saved;

    /// <summary>Holds only what was edited, because a name or sector that is sent overrides every later statement's.</summary>
    public Answer<DescribeEnterprise> ToCommand(string currency)
    {
        var style = new AmountStyle(Currency: currency);
        if (TypedAmounts.FaultOf(Exposure, style) is { } fault)
            return Failure.Invalid([TypedAmounts.Refusal(RatingText.Name(KeyAmount.Exposure), fault)]);

        var exposure = TypedAmounts.NumberOf(Exposure, style);
        return new DescribeEnterprise(
            Name: Edited(Name, stored.Name),
            Sector: Edited(Sector, stored.Sector),
            Region: Edited(Region, stored.Region),
            Group: Edited(Group, stored.Group),
            Tags: Tags.SequenceEqual(stored.Tags) ? null : [.. Tags],
            Peer: Peer == stored.Peer ? null : Peer,
            Closed: Closed == stored.Closed ? null : Closed,
            Exposure: exposure == stored.Exposure ? null : exposure,
            ClearExposure: exposure is null && stored.Exposure is not null);
    }

    private static string? Edited(string? now, string? before) => now == before ? null : now ?? "";
}

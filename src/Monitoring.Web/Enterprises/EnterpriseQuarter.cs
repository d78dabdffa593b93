using Monitoring.Analysis;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Filings.Statements;
using Monitoring.Platform.Reports.Overviews;
using Monitoring.Platform.Scoring.Assessments;
using Monitoring.Web.Text;

namespace Monitoring.Web.Enterprises;

/// <summary>All that the enterprise's page knows of one quarter.</summary>
/// <param name="Trends">Null when looking at a past instant, since they are today's.</param>
public sealed record EnterpriseQuarter(
    EnterpriseView Enterprise, Catalogue Catalogue, Assessment Assessment, ScoreTrends? Trends, StatementView? Statement, AsOf? AsOf)
{
    public string Code => Enterprise.Code;

    public Quarter Period => Assessment.Period;

    /// <summary>The rating comes first. A past assessment may have a method that the tenant has since dropped.</summary>
    public IEnumerable<MethodEntry> Methods =>
        Assessment.Methods.Select(scored => EntryOf(scored.Key, scored.Value.IsCustom)).RatingFirst();

    /// <summary>Null if a tenant's own method has taken the rating's id.</summary>
    public MethodEntry? Rating => Methods.FirstOrDefault(method => method.IsRating());

    /// <summary>Up to this quarter, oldest first. For a past instant there is only this quarter.</summary>
    public List<PeriodRisk> Risks => [.. Trends?.Risks.Where(each => each.Period < Period) ?? [], new(Period, Assessment.Risk!)];

    public MethodResult this[MethodEntry method] => Assessment.Methods[method.Id];

    /// <summary>Up to this quarter, oldest first.</summary>
    public List<TrendPoint> TrendOf(MethodEntry method) =>
        Trends?.Methods.GetValueOrDefault(method.Id)?.FindAll(point => point.Own.Period <= Period) ?? [];

    public double? ChangeOf(MethodEntry method) => TrendOf(method) is [.., var before, var now] ? now.Own.Score - before.Own.Score : null;

    private MethodEntry EntryOf(string id, bool isCustom) =>
        Catalogue.Methods.FirstOrDefault(method => method.Id == id && method.Custom == isCustom)
        ?? new MethodEntry(id, id, "", false, []) { Custom = isCustom };
}

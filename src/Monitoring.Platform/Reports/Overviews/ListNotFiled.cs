using Monitoring.Analysis;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Scoring.Indexes;

namespace Monitoring.Platform.Reports.Overviews;

/// <param name="Last">Its verdict in the cohort's previous period.</param>
public sealed record MissingMember(EnterpriseView Enterprise, PeriodVerdict Last);

public static class ListNotFiled
{
    /// <summary>The members of the cohort's previous period that have no statement for this one, the lowest score first.</summary>
    /// <param name="method">bankruptcy_warning unless set.</param>
    public static async Task<Answer<Page<MissingMember>>> HandleAsync(
        string cohort, Quarter period, [AsParameters] Paging paging, Requires<Can.ReadPeers> access, ScoreIndexCache indexes,
        CancellationToken cancellation, string? method = null)
    {
        var caller = access.Check();
        var index = await indexes.OpenAsync(caller.Tenant, cancellation);
        var methodIndex = index.IndexOf(method);
        var wanted = index.Engine.ParseCohort(cohort);
        var quarters = index.Cohorts.Where(scores => scores.Key.Id == wanted).ToList();
        if (quarters.Count == 0)
            return Failure.NotFound("cohort-has-no-statements", "No enterprise of that cohort has a statement.");
        if (quarters.FindLast(scores => scores.Key.Period < period) is not { } before)
            return new Page<MissingMember>([], null);

        var missing =
            from member in before.Enterprises.Index()
            let enterprise = index.Find(member.Item)!.Enterprise
            where !enterprise.Periods.Contains(period)
            let last = PeriodVerdict.Of(before.Row(member.Index), methodIndex)
            orderby last.Score ?? double.PositiveInfinity
            select new MissingMember(enterprise, last);
        return paging.Slice(missing);
    }
}

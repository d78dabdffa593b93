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
        return await indexes.ReadAsync(caller.Tenant, asOf: null, ReadAsync, cancellation);

        async Task<Answer<Page<MissingMember>>> ReadAsync(IndexedSnapshot indexed)
        {
            var methodIndex = indexed.Index.IndexOf(method);
            if (indexed.Index.Find(indexed.Engine.ParseCohort(cohort)) is not { Quarters.Length: > 0 } found)
                return Failure.NotFound("cohort-has-no-statements", "No enterprise of that cohort has a statement.");
            if (found.Quarters.LastOrDefault(version => version.Period < period) is not { } previous)
                return new Page<MissingMember>([], null);

            var (_, before) = await indexed.ScoresAsync(found, [previous], cancellation).SingleAsync(cancellation);
            var missing =
                from member in found.MembersOf(before).Index()
                let enterprise = member.Item.View
                where !enterprise.Periods.Contains(period)
                let last = PeriodVerdict.Of(before.Row(member.Index), methodIndex)
                orderby last.Score ?? double.PositiveInfinity
                select new MissingMember(enterprise, last);
            return paging.Slice(missing);
        }
    }
}

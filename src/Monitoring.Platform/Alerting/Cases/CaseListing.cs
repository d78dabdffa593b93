using Monitoring.Analysis;
using Monitoring.Platform.Core.Access;

namespace Monitoring.Platform.Alerting.Cases;

/// <summary>A tenant's cases as one snapshot has them. Only those that are to be shown are read whole.</summary>
/// <param name="viewAsync">Gives the views of the cases with these ids, in any order.</param>
internal sealed class CaseListing(
    List<ListedCase> cases, SubjectRisks risks, CaseMoment moment, Caller caller, Func<Guid[], Task<List<CaseView>>> viewAsync)
{
    private const int CasesPerRead = 2_000;

    /// <summary>In no order.</summary>
    public List<ListedCase> All => cases;

    public List<ListedCase> Matching(CaseFilter filter) => Keep(cases, filter.TestFor(caller, moment));

    /// <summary>An enterprise counts once, even if its cohort or group has a case too.</summary>
    public CaseTotal TotalOf(List<ListedCase> listed)
    {
        var money = new DistinctMoney(risks, listed.Where(one => one.Head.Kind != SubjectKind.Enterprise).Select(one => one.Head.Subject));
        var count = 0;
        var unknown = 0;
        foreach (var one in listed)
        {
            count++;
            unknown += one.MoneyAtRisk.IsKnown() ? 0 : 1;
            if (one.Row is { } row)
                money.Add(row);
        }

        return new CaseTotal(count, money.AtRisk, unknown);
    }

    public CaseSummary Summary()
    {
        var open = Keep(cases, one => one.Head.IsOpen);
        return new CaseSummary(
            TotalOf(open),
            TotalOf(Keep(open, one => one.Head.Owner?.Id == caller.Author.Id)),
            TotalOf(Keep(open, one => moment.IsOverdue(one.Head))),
            TotalOf(Keep(open, one => moment.IsUnassigned(one.Head))));
    }

    /// <summary>A stretch of these cases, in the filter's order.</summary>
    public async Task<List<CaseView>> ViewAsync(List<ListedCase> listed, CaseFilter filter, int skip, int limit)
    {
        var views = new List<CaseView>();
        foreach (var ids in filter.Ranking().Slice(listed, skip, limit).Select(one => one.Head.Id).Chunk(CasesPerRead))
        {
            var byId = (await viewAsync(ids)).ToDictionary(view => view.Id);
            views.AddRange(ids.Select(id => byId[id]));
        }

        return views;
    }

    /// <summary>Most filters keep all, and a large tenant's list is then not copied.</summary>
    private static List<ListedCase> Keep(List<ListedCase> listed, Predicate<ListedCase> matches) =>
        listed.TrueForAll(matches) ? listed : listed.FindAll(matches);
}

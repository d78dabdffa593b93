using System.Collections;
using Monitoring.Analysis;
using Monitoring.Analysis.Ratings;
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

    public List<ListedCase> Matching(CaseFilter filter) => cases.FindAll(filter.TestFor(caller, moment));

    /// <summary>An enterprise counts once, even if its cohort or group has a case too.</summary>
    public CaseTotal TotalOf(IEnumerable<ListedCase> listed)
    {
        var counted = new BitArray(risks.Latest.Index.Slots);
        var money = new MoneyTally();
        void AddOnce(int slot, double moneyAtRisk)
        {
            if (!counted[slot])
                money.Add(exposure: Numbers.Unknown, moneyAtRisk);
            counted[slot] = true;
        }

        var count = 0;
        var unknown = 0;
        foreach (var one in listed)
        {
            count++;
            if (!one.MoneyAtRisk.IsKnown())
            {
                unknown++;
            }
            else if (one.Enterprise is { } enterprise)
            {
                AddOnce(enterprise.Slot, one.MoneyAtRisk);
            }
            else
            {
                foreach (var member in risks.MembersOf(one.Subject))
                    AddOnce(member.Slot, member.MoneyAtRisk);
            }
        }

        return new CaseTotal(count, money.Totals.MoneyAtRisk, unknown);
    }

    public CaseSummary Summary()
    {
        var open = cases.Where(one => one.Head.IsOpen);
        return new CaseSummary(
            TotalOf(open),
            TotalOf(open.Where(one => one.Head.Owner?.Id == caller.Author.Id)),
            TotalOf(open.Where(one => moment.IsOverdue(one.Head))),
            TotalOf(open.Where(one => moment.IsUnassigned(one.Head))));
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
}

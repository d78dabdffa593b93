using System.Runtime.CompilerServices;
using Monitoring.Analysis;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Scoring.Indexes;

namespace Monitoring.Platform.Reports.Overviews;

/// <summary>The labels and quarters of some enterprises of one cohort, which are all peer-only or not, and all closed or not.</summary>
internal sealed record PortfolioLabels(
    string Cohort, bool IsPeer, bool IsClosed, int Count, HashSet<string> Groups, HashSet<string> Tags, HashSet<Quarter> Periods)
{
    /// <summary>A cohort of the index never changes, so what is drawn from it holds for as long as it is in use.</summary>
    private static readonly ConditionalWeakTable<IndexedCohort, List<PortfolioLabels>> ByCohort = [];

    /// <summary>Of all that the caller may see.</summary>
    public static List<PortfolioLabels> In(ScoreIndex index, Caller caller) => caller.Enterprises is null
        ? [.. index.Cohorts.SelectMany(cohort => ByCohort.GetValue(cohort, each => Of(each.Enterprises)))]
        : Of(index.VisibleTo(caller));

    public static PortfolioChoices ChoicesIn(List<PortfolioLabels> labels) => new(
        Cohorts: Sorted(labels.Select(some => some.Cohort)),
        Groups: Sorted(labels.SelectMany(some => some.Groups)),
        Tags: Sorted(labels.SelectMany(some => some.Tags)),
        Periods: [.. labels.SelectMany(some => some.Periods).Distinct().Order()]);

    /// <summary>An enterprise whose statements were all withdrawn is in no row, so its labels would be choices that show nothing.</summary>
    private static List<PortfolioLabels> Of(IEnumerable<IndexedEnterprise> enterprises) =>
    [
        .. from enterprise in enterprises
           where enterprise.HasStatements
           group enterprise.View by (enterprise.View.Cohort, enterprise.View.Peer, enterprise.View.Closed) into views
           select new PortfolioLabels(
               views.Key.Cohort, views.Key.Peer, views.Key.Closed, views.Count(),
               Groups: [.. views.Select(view => view.Group).OfType<string>()],
               Tags: [.. views.Select(view => view.Tags).Distinct().SelectMany(tags => tags)],
               Periods: [.. views.Select(view => view.Periods).Distinct().SelectMany(periods => periods)]),
    ];

    private static string[] Sorted(IEnumerable<string> values) => [.. values.Distinct().Order(StringComparer.InvariantCulture)];
}

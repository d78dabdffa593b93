using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Scoring;
using Monitoring.Import;

namespace Monitoring.Host.Assess;

/// <summary>Prepares members again as their rows go by. They take four times the memory of the scores, so none is kept.</summary>
internal static class RowMembers
{
    /// <param name="rows">An enterprise's rows should follow each other, since it is prepared once for each run of them.</param>
    public static IEnumerable<ScoreRow> Add(
        IEnumerable<ScoreRow> rows, Engine engine, IReadOnlyDictionary<string, AdmittedEnterprise> enterprises)
    {
        Member[] members = [];
        foreach (var row in rows)
        {
            if (members is [] || members[0].Enterprise != row.Enterprise)
                members = engine.Prepare(enterprises[row.Enterprise].Load());
            yield return row with { Member = Array.Find(members, member => member.Key.Period == row.Period) };
        }
    }
}

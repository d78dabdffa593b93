using System.Collections.Concurrent;
using Monitoring.Analysis.Cohorts;

namespace Monitoring.Analysis.Scoring;

/// <summary>Scores many enterprises on every core, sector by sector, so that only a few sectors' members are in memory at once.</summary>
internal static class Population
{
    public static ScoreRow[] Score(Engine engine, IEnumerable<Enterprise> enterprises, bool withMembers)
    {
        var (placed, count) = (new List<Placed>(), 0);
        foreach (var enterprise in enterprises.OrderBy(enterprise => enterprise.Code, StringComparer.Ordinal))
        {
            placed.Add(new(enterprise, count));
            count += enterprise.Ledger.Statements.Count;
        }

        var rows = new ScoreRow[count];
        var cohortOf = CohortId.Memoised(engine.Policy.CohortBy);
        OnEveryCore(
            placed.GroupBy(each => cohortOf(each.Enterprise)),
            sector => ScoreSector(engine, sector.Key, [.. sector], withMembers, rows));
        return rows;
    }

    private static void ScoreSector(Engine engine, CohortId id, Placed[] sector, bool withMembers, ScoreRow[] rows)
    {
        var prepared = new Member[sector.Length][];
        Parallel.For(0, sector.Length, i => prepared[i] = engine.Prepare(sector[i].Enterprise, id));

        // Members join their cohorts in order of code, which is the order that scoring keeps.
        var seats = prepared.SelectMany((own, i) => own.Select((member, quarter) => new Seat(member, sector[i].FirstRow + quarter)));
        OnEveryCore(seats.GroupBy(seat => seat.Member.Key.Period.Index), cohort =>
        {
            var (scores, place) = (engine.Score(cohort.Select(seat => seat.Member)), 0);
            foreach (var (member, row) in cohort)
                rows[row] = scores.Row(place++, withMembers ? member : null);
        });
    }

    /// <summary>One at a time to whichever core is free, since they differ greatly in size.</summary>
    private static void OnEveryCore<T>(IEnumerable<T> jobs, Action<T> work) =>
        Parallel.ForEach(Partitioner.Create(jobs, EnumerablePartitionerOptions.NoBuffering), work);

    private sealed record Placed(Enterprise Enterprise, int FirstRow);

    private sealed record Seat(Member Member, int Row);
}

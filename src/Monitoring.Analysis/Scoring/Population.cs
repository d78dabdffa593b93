using System.Collections.Concurrent;
using Monitoring.Analysis.Cohorts;

namespace Monitoring.Analysis.Scoring;

/// <summary>Scores many enterprises on every core, sector by sector, so that only a few sectors' members are in memory at once.</summary>
internal sealed class Population(Engine engine, bool withMembers, Action? afterSector)
{
    /// <summary>A sector with more statements keeps the cores busy by itself, and is scored alone to save memory.</summary>
    private const int LargeSector = 20_000;

    public ScoreRow[] Score(IEnumerable<IEnterpriseSource> enterprises)
    {
        var sectors = new Dictionary<string, Sector>();
        var cohortOf = CohortId.Memoised(engine.Policy.CohortBy);
        var count = 0;
        foreach (var enterprise in enterprises.OrderBy(enterprise => enterprise.Code, StringComparer.Ordinal))
        {
            var id = cohortOf(enterprise);
            if (!sectors.TryGetValue(id.Text, out var sector))
                sectors[id.Text] = sector = new Sector(id);
            sector.Add(enterprise, count);
            count += enterprise.StatementCount;
        }

        // The largest go first, while few scores are in memory, and so that no core is left to finish one alone.
        var rows = new ScoreRow[count];
        var largestFirst = sectors.Values.OrderByDescending(sector => sector.Statements).ToList();
        foreach (var sector in largestFirst.Where(sector => sector.Statements > LargeSector))
            Finish(sector);
        OnEveryCore(largestFirst.Where(sector => sector.Statements <= LargeSector), Finish);
        return rows;

        void Finish(Sector sector)
        {
            ScoreSector(sector, rows);
            afterSector?.Invoke();
        }
    }

    private void ScoreSector(Sector sector, ScoreRow[] rows)
    {
        var prepared = new Member[sector.Enterprises.Count][];
        Cores.For(prepared.Length, sector.Statements, i => prepared[i] = engine.Prepare(sector.Enterprises[i].Load(), sector.Id));

        // Members join their cohorts in order of code, which is the order that scoring keeps.
        var byPeriod = new Dictionary<int, Seats>();
        for (var i = 0; i < prepared.Length; i++)
        {
            var row = sector.FirstRows[i];
            foreach (var member in prepared[i])
            {
                if (!byPeriod.TryGetValue(member.Key.Period.Index, out var seats))
                    byPeriod[member.Key.Period.Index] = seats = new Seats([], []);
                seats.Members.Add(member);
                seats.Rows.Add(row++);
            }
        }

        var cohorts = byPeriod.Values.ToArray();
        Cores.For(cohorts.Length, sector.Statements, cohort =>
        {
            var (members, places) = cohorts[cohort];
            var scores = engine.Score(members);
            for (var i = 0; i < members.Count; i++)
                rows[places[i]] = scores.Row(i, withMembers ? members[i] : null);
        });

        // A pooled thread may hold on to the work above for a while, and must not keep the members alive with it.
        Array.Clear(prepared);
        Array.Clear(cohorts);
    }

    /// <summary>One at a time to whichever core is free, since they differ greatly in size.</summary>
    private static void OnEveryCore<T>(IEnumerable<T> jobs, Action<T> work) =>
        Parallel.ForEach(Partitioner.Create(jobs, EnumerablePartitionerOptions.NoBuffering), work);

    /// <summary>A cohort's members, and the row of the result that each one has.</summary>
    private sealed record Seats(List<Member> Members, List<int> Rows);

    private sealed class Sector(CohortId id)
    {
        public CohortId Id => id;

        public List<IEnterpriseSource> Enterprises { get; } = [];

        /// <summary>For each enterprise, the row of the result that its first statement has.</summary>
        public List<int> FirstRows { get; } = [];

        public int Statements { get; private set; }

        public void Add(IEnterpriseSource enterprise, int firstRow)
        {
            Enterprises.Add(enterprise);
            FirstRows.Add(firstRow);
            Statements += enterprise.StatementCount;
        }
    }
}

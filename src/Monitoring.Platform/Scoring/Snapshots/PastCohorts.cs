using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Heavy;
using Monitoring.Platform.Filings.Enterprises;

namespace Monitoring.Platform.Scoring.Snapshots;

/// <summary>
/// Prepares the cohorts of a <see cref="PastSnapshot"/>, a few at a time. Preparing is most of the work, so it keeps the members of a
/// small tenant. A large tenant's would fill the memory, so they are read again when they are asked for again.
/// </summary>
internal sealed class PastCohorts(PastSnapshot snapshot, Replay replay)
{
    private const int MembersKept = 30_000;

    private readonly Dictionary<CohortKey, List<Member>> kept = [];
    private CohortStreams? streams;
    private ProgressCount? progress;
    private bool hasRead;

    /// <summary>Null unless it is still in memory. In the ordinal order of their codes.</summary>
    public List<Member>? Kept(CohortKey key) => kept.GetValueOrDefault(key);

    /// <summary>Applies <paramref name="select"/> to the members of each of these that exists.</summary>
    public async Task<List<T>> SelectAsync<T>(
        IReadOnlyCollection<CohortKey> keys, Func<List<Member>, T> select, CancellationToken cancellation)
    {
        var found = keys.Distinct().Where(kept.ContainsKey).ToDictionary(key => key, key => select(kept[key]));
        var missing = keys.Except(found.Keys).ToHashSet();
        if (missing.Count > 0)
        {
            var cohorts = missing.Select(key => key.Id).ToHashSet();
            foreach (var (key, result) in await ReadAsync(cohorts, missing.Contains, select, cancellation))
                found[key] = result;
        }

        return [.. keys.Where(found.ContainsKey).Select(key => found[key])];
    }

    /// <summary>Reads the cohorts from the events, and applies <paramref name="select"/> to the members of each wanted quarter.</summary>
    /// <param name="cohorts">Null for all.</param>
    public async Task<Dictionary<CohortKey, T>> ReadAsync<T>(
        IReadOnlyCollection<CohortId>? cohorts, Func<CohortKey, bool> isWanted, Func<List<Member>, T> select,
        CancellationToken cancellation)
    {
        var results = new Dictionary<CohortKey, T>();
        if (cohorts is { Count: 0 })
            return results;

        // Most queries of the past need one cohort, whose streams are found faster than those of all.
        var isOnlyRead = !hasRead && cohorts is { Count: 1 };
        hasRead = true;
        if (isOnlyRead)
        {
            Add(await replay.SelectAsync(snapshot.Instant, IsInCohorts, MembersOf, cancellation));
            return results;
        }

        streams ??= await CohortStreams.FindAsync(snapshot.Session, snapshot.Engine, cancellation);
        progress ??= CohortStreams.ProgressOf(streams.BatchesOf(streams.Cohorts));
        foreach (var batch in streams.BatchesOf(cohorts ?? streams.Cohorts))
        {
            MakeRoom();
            Add(await batch.SelectAsync(snapshot, state => MembersIfIn(batch, state), progress, cancellation));
        }

        return results;

        bool IsInCohorts(string? sector) => cohorts!.Contains(snapshot.Engine.ParseCohort(sector));

        IEnumerable<Member> MembersIfIn(CohortBatch batch, EnterpriseState state)
        {
            var enterprise = state.ForScoring();
            return batch.Cohorts.Contains(snapshot.Engine.CohortIdOf(enterprise)) ? MembersOf(enterprise) : [];
        }

        IEnumerable<Member> MembersOf(Enterprise enterprise) => Prepare(enterprise, isWanted);

        void Add(List<Member> members)
        {
            foreach (var cohort in members.GroupBy(member => member.Key))
            {
                cancellation.ThrowIfCancellationRequested();
                kept[cohort.Key] = [.. cohort.OrderBy(member => member.Enterprise, StringComparer.Ordinal)];
                results[cohort.Key] = select(kept[cohort.Key]);
            }
        }
    }

    /// <summary>What was read last stays until now, however large, because a query often asks for one cohort twice.</summary>
    private void MakeRoom()
    {
        if (kept.Values.Sum(members => members.Count) > MembersKept)
            kept.Clear();
    }

    private Member[] Prepare(Enterprise enterprise, Func<CohortKey, bool> isWanted)
    {
        var engine = snapshot.Engine;
        var cohort = engine.CohortIdOf(enterprise);
        var periods = enterprise.Ledger.Statements.Select(statement => statement.Period);
        return periods.Where(period => isWanted(new CohortKey(cohort, period))).ToList() switch
        {
            [] => [],
            [var only] => [engine.Prepare(enterprise, only)],
            _ => Array.FindAll(engine.Prepare(enterprise), member => isWanted(member.Key)),
        };
    }
}

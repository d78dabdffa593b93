using Monitoring.Analysis;
using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Ratings;
using Monitoring.Analysis.Scoring;

namespace Monitoring.Platform.Scoring.Indexes;

/// <summary>One cohort's part of <see cref="LatestScores"/>. Of each quarter it keeps only the members that its rows need.</summary>
internal sealed class LatestCohort
{
    private readonly Dictionary<CohortVersion, Slices> quarters;

    private LatestCohort(IndexedCohort cohort, Quarter? upTo, Dictionary<CohortVersion, Slices> quarters, Engine engine)
    {
        this.quarters = quarters;
        Cohort = cohort;
        Rows = RowsOf(upTo, engine);
        Bytes = ((long)Rows.Length * LatestRow.Bytes) + quarters.Values.Sum(slices => slices.All.Sum(IndexedSnapshot.BytesOf));
    }

    public IndexedCohort Cohort { get; }

    /// <summary>For each enterprise that has a statement up to the quarter, in the ordinal order of their codes.</summary>
    public LatestRow[] Rows { get; }

    public long Bytes { get; }

    /// <summary>The rows of the enterprises that are in a group.</summary>
    public LatestRow[] InGroups => field ??= Array.FindAll(Rows, row => row.Group is not null);

    /// <summary>The money of the enterprises that are watched. It is shared, so nothing may be added to it.</summary>
    public MoneyTally WatchedMoney => field ??= AddUpWatched();

    /// <param name="upTo">Null for each enterprise's latest statement.</param>
    /// <param name="earlier">Of the same cohort, from any index and up to any quarter. What it has is not read again.</param>
    public static async Task<LatestCohort> LoadAsync(
        IndexedSnapshot source, IndexedCohort cohort, Quarter? upTo, LatestCohort? earlier, CancellationToken cancellation)
    {
        var wanted = WantedOf(cohort, upTo);
        var quarters = new Dictionary<CohortVersion, Slices>();
        var missing = new List<CohortVersion>();
        foreach (var version in cohort.Quarters.Where(version => wanted.ContainsKey(version.Period)))
        {
            if (earlier?.quarters.GetValueOrDefault(version)?.Narrowed(wanted[version.Period]) is { } kept)
                quarters[version] = kept;
            else
                missing.Add(version);
        }

        await foreach (var (version, scores) in source.ScoresAsync(cohort, missing, cancellation))
        {
            quarters[version] = new Slices(scores, Before: null).Narrowed(wanted[version.Period])
                ?? throw new InvalidOperationException("An enterprise has a statement that its cohort's scores lack.");
        }

        return new LatestCohort(cohort, upTo, quarters, source.Index.Engine);
    }

    private static Dictionary<Quarter, Wanted> WantedOf(IndexedCohort cohort, Quarter? upTo)
    {
        var wanted = new Dictionary<Quarter, Wanted>();
        Wanted In(Quarter period) => wanted.GetValueOrDefault(period) ?? (wanted[period] = new Wanted([], []));

        foreach (var enterprise in cohort.Enterprises)
        {
            var place = enterprise.PlaceUpTo(upTo);
            if (place >= 0)
                In(enterprise.View.Periods[place]).Latest.Add(enterprise.Code);
            if (place >= 1)
                In(enterprise.View.Periods[place - 1]).Before.Add(enterprise.Code);
        }

        return wanted;
    }

    private static int CrisesOf(ScoreRow row, MethodLevels[] methods)
    {
        var crises = 0;
        foreach (var method in methods)
            crises += method.Of(row.Cohort, row.Index) == Level.Crisis ? 1 : 0;
        return crises;
    }

    private MoneyTally AddUpWatched()
    {
        var tally = new MoneyTally();
        foreach (var row in Rows.Where(row => row.IsWatched))
            row.AddTo(tally);
        return tally;
    }

    /// <summary>Each slice has its members in the order of the enterprises, so the next of it is always the one that is wanted.</summary>
    private LatestRow[] RowsOf(Quarter? upTo, Engine engine)
    {
        var released = Enumerable.Range(0, engine.Methods.Count).Where(method => !engine.Methods[method].IsAdded);
        MethodLevels[] counted = [.. released.Select(method => new MethodLevels(engine, method))];
        var cursors = quarters.ToDictionary(quarter => quarter.Key.Period, quarter => new Cursor(quarter.Value));
        var rows = new List<LatestRow>(Cohort.Enterprises.Length);
        foreach (var enterprise in Cohort.Enterprises)
        {
            var place = enterprise.PlaceUpTo(upTo);
            if (place < 0)
                continue;

            var periods = enterprise.View.Periods;
            var row = cursors[periods[place]].NextLatest();
            ScoreRow? before = place > 0 ? cursors[periods[place - 1]].NextBefore() : null;
            rows.Add(new LatestRow(enterprise, row, before, CrisesOf(row, counted)));
        }

        return [.. rows];
    }

    /// <summary>The codes of those for whom one quarter is the latest, and of those for whom it is the one before.</summary>
    private sealed record Wanted(List<string> Latest, List<string> Before);

    /// <summary>One quarter's scores of the same two sets. Each is null if its set is empty.</summary>
    private sealed record Slices(CohortScores? Latest, CohortScores? Before)
    {
        public CohortScores[] All => [.. new[] { Latest, Before }.OfType<CohortScores>()];

        /// <summary>Null if they lack a member that is wanted.</summary>
        public Slices? Narrowed(Wanted wanted)
        {
            var latest = Pick(wanted.Latest, Latest, withFigures: true, Latest is null ? [] : [Latest]);
            var before = Pick(wanted.Before, Before, withFigures: false, All);
            var isComplete = (latest is not null || wanted.Latest is []) && (before is not null || wanted.Before is []);
            return isComplete ? new Slices(latest, before) : null;
        }

        private static CohortScores? Pick(List<string> codes, CohortScores? held, bool withFigures, CohortScores[] sources)
        {
            if (codes is [])
                return null;

            // The index's own strings take the place of those that were read, so that a code is in memory once.
            return held?.Enterprises.SequenceEqual(codes) == true
                ? held with { Enterprises = [.. codes] }
                : CohortSlices.Pick([.. codes], withFigures, sources);
        }
    }

    private sealed class Cursor(Slices slices)
    {
        private int latest;
        private int before;

        public ScoreRow NextLatest() => slices.Latest!.Row(latest++);

        public ScoreRow NextBefore() => slices.Before!.Row(before++);
    }
}

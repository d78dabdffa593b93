using Monitoring.Analysis;
using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Caching;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Scoring.Cohorts;
using Monitoring.Platform.Scoring.ReadModels;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Scoring.Indexes;

/// <summary>
/// A tenant's enterprises in memory, by code and by cohort, with a version of each cohort's scores in each quarter. It holds no scores
/// itself. An index never changes, so requests can share it, and the next one shares with it all that has stayed the same.
/// </summary>
internal sealed class ScoreIndex
{
    private const int BytesPerQuarter = 100;

    private readonly IndexedEnterprise[] byCode = [];
    private readonly Dictionary<CohortId, IndexedCohort> cohorts = [];
    private readonly long bytesOfEnterprises;

    /// <summary>An empty index, from before any event.</summary>
    public ScoreIndex(Engine engine) => Engine = engine;

    private ScoreIndex(
        ScoreIndex from, Snapshot to, List<IndexedEnterprise> removed, List<IndexedEnterprise> added, List<CohortVersion> versions)
    {
        Sequence = to.Sequence;
        Engine = to.Engine;
        Slots = Math.Max(from.Slots, added.Select(enterprise => enterprise.Slot + 1).DefaultIfEmpty().Max());
        Periods = [.. versions.Select(version => version.Period).Distinct().Order()];
        byCode = from.byCode.With(removed, added, IndexedEnterprise.ByCode);
        bytesOfEnterprises = from.bytesOfEnterprises + added.Sum(one => one.Bytes) - removed.Sum(one => one.Bytes);

        var removedFrom = removed.ToLookup(enterprise => enterprise.View.CohortId);
        var addedTo = added.ToLookup(enterprise => enterprise.View.CohortId);
        var versionsOf = versions.ToLookup(version => version.Key.Id);
        foreach (var id in from.cohorts.Keys.Union(addedTo.Select(cohort => cohort.Key)))
        {
            var before = from.Find(id) ?? new IndexedCohort(id, [], []);
            var enterprises = before.Enterprises.With(removedFrom[id], addedTo[id], IndexedEnterprise.ByCode);
            CohortVersion[] quarters = [.. versionsOf[id].OrderBy(version => version.Period)];
            var isSame = enterprises == before.Enterprises && quarters.SequenceEqual(before.Quarters);
            if (enterprises.Length > 0)
                cohorts[id] = isSame ? before : new IndexedCohort(id, enterprises, quarters);
        }
    }

    /// <summary>The sequence number of the last event that it reflects.</summary>
    public long Sequence { get; } = -1;

    public Engine Engine { get; }

    /// <summary>In the ordinal order of their codes.</summary>
    public IReadOnlyList<IndexedEnterprise> Enterprises => byCode;

    /// <summary>In no order.</summary>
    public IReadOnlyCollection<IndexedCohort> Cohorts => cohorts.Values;

    /// <summary>Every quarter that has a statement, oldest first.</summary>
    public IReadOnlyList<Quarter> Periods { get; } = [];

    /// <summary>Every <see cref="IndexedEnterprise.Slot"/> is below this.</summary>
    public int Slots { get; }

    public long Bytes => bytesOfEnterprises + cohorts.Values.Sum(cohort => (1L + cohort.Quarters.Length) * BytesPerQuarter);

    /// <param name="codes">The only enterprises that it is to have. Null for all.</param>
    public static async Task<ScoreIndex> OfAsync(PastSnapshot past, string[]? codes, CancellationToken cancellation)
    {
        var labels = new SharedLabels();
        var views = await past.EnterprisesAsync(new EnterpriseFilter(codes), cancellation);
        var enterprises = views.Select((view, slot) => new IndexedEnterprise(labels.Share(view), slot, past.Sequence));
        var keys = views.SelectMany(view => view.Periods, (view, period) => new CohortKey(view.Cohort, period)).Distinct();
        var versions = keys.Select(key => new CohortVersion(key, past.Sequence));
        return new ScoreIndex(new ScoreIndex(past.Engine), past, removed: [], [.. enterprises], [.. versions]);
    }

    public IndexedEnterprise? Find(string code) => PlaceOf(code) is >= 0 and var place ? byCode[place] : null;

    public IndexedCohort? Find(CohortId cohort) => cohorts.GetValueOrDefault(cohort);

    /// <summary>Those whose code is this one or sorts after it, in order.</summary>
    public IEnumerable<IndexedEnterprise> From(string code) => byCode.Skip(PlaceOf(code) is var place && place >= 0 ? place : ~place);

    /// <summary>Those that the caller may see, in the ordinal order of their codes.</summary>
    public IReadOnlyList<IndexedEnterprise> VisibleTo(Caller caller) => caller.Enterprises is { } own
        ? [.. own.Distinct().Select(code => Find(code)).OfType<IndexedEnterprise>().Order(IndexedEnterprise.ByCode)]
        : byCode;

    /// <exception cref="FailureException">The tenant has no such method.</exception>
    public int IndexOf(string? method) => Engine.MethodNamed(method ?? Engine.Methods[0].Id);

    /// <summary>The index of a later or an earlier snapshot with the same configuration. It reads only what differs.</summary>
    public async Task<ScoreIndex> MovedToAsync(Snapshot snapshot, CancellationToken cancellation)
    {
        var labels = new SharedLabels();
        List<IndexedEnterprise> removed;
        List<EnterpriseView> views;
        if (snapshot.Sequence >= Sequence)
        {
            views = await snapshot.EnterprisesSinceAsync(Sequence, labels.Share, cancellation);
            removed = [.. views.Select(view => Find(view.Code)).OfType<IndexedEnterprise>()];
        }
        else
        {
            removed = [.. byCode.Where(enterprise => enterprise.ReadAt > snapshot.Sequence)];
            var found = await snapshot.EnterprisesAsync(new EnterpriseFilter([.. removed.Select(one => one.Code)]), cancellation);
            views = found.ConvertAll(labels.Share);
        }

        var nextSlot = Slots;
        var added = views.ConvertAll(view => new IndexedEnterprise(view, Find(view.Code)?.Slot ?? nextSlot++, snapshot.Sequence));
        return new ScoreIndex(this, snapshot, removed, added, await VersionsInAsync(snapshot, cancellation));
    }

    private async Task<List<CohortVersion>> VersionsInAsync(Snapshot snapshot, CancellationToken cancellation)
    {
        var known = cohorts.Values
            .SelectMany(cohort => cohort.Quarters)
            .Where(version => version.ReadAt <= snapshot.Sequence)
            .ToDictionary(version => version.Key);
        var stored = await snapshot.CohortsSinceAsync(Sequence, cancellation);
        return stored.ConvertAll(cohort =>
            !cohort.IsChanged && known.TryGetValue(cohort.Key, out var same) ? same : new CohortVersion(cohort.Key, snapshot.Sequence));
    }

    private int PlaceOf(string code) => byCode.AsSpan().BinarySearch(new WantedCode(code));

    private readonly struct WantedCode(string code) : IComparable<IndexedEnterprise>
    {
        public int CompareTo(IndexedEnterprise? other) => string.CompareOrdinal(code, other?.Code);
    }
}

using System.Runtime.InteropServices;
using Monitoring.Analysis;
using Monitoring.Analysis.Statements;

namespace Monitoring.Import.Collecting;

/// <summary>Every filing of an import, by enterprise and period. The first ones stay in memory, and the rest go to a spill file.</summary>
internal sealed class FilingIndex(int inMemory) : IDisposable
{
    private readonly Dictionary<string, Enterprise> byCode = [];
    private readonly List<Entry> entries = [];
    private Enterprise[] sorted = [];
    private SpillFile? spill;
    private int held;

    public int Count { get; private set; }

    /// <summary>0 until it is sealed.</summary>
    public int EnterpriseCount => sorted.Length;

    public void Add(SourcedFiling filing)
    {
        var code = filing.Filing.Enterprise;
        ref var enterprise = ref CollectionsMarshal.GetValueRefOrAddDefault(byCode, code, out _);
        enterprise ??= new(code);
        entries.Add(Store(enterprise, filing));
        Count++;
    }

    /// <summary>Drops all but the first filings added.</summary>
    public void Truncate(int count)
    {
        entries.RemoveRange(count, entries.Count - count);
        Count = count;
    }

    /// <summary>Ends the reading, and leaves one filing for each enterprise and period.</summary>
    /// <param name="resolve">Makes one filing, or none, of several.</param>
    public void Seal(Func<IReadOnlyList<SourcedFiling>, SourcedFiling?> resolve, CancellationToken cancellation)
    {
        foreach (var entry in entries)
            entry.Enterprise.Entries.Add(entry);
        entries.Clear();
        entries.TrimExcess();

        foreach (var enterprise in byCode.Values)
        {
            cancellation.ThrowIfCancellationRequested();
            if (!IsAscending(enterprise.Entries))
                enterprise.Entries = Resolved(enterprise, resolve, cancellation);
            var sector = enterprise.Entries.FindLast(entry => entry.Sector is not null)?.Sector;
            enterprise.SortKey = $"{sector?.ToUpperInvariant()}\t{enterprise.Code}";
        }

        sorted = [.. byCode.Values.Where(enterprise => enterprise.Entries.Count > 0)];
        Array.Sort(Array.ConvertAll(sorted, enterprise => enterprise.SortKey), sorted, StringComparer.Ordinal);
        Count = sorted.Sum(enterprise => enterprise.Entries.Count);
        spill?.Flush();
    }

    /// <summary>Once it is sealed, any number of threads may ask.</summary>
    /// <param name="place">Less than <see cref="EnterpriseCount"/>, in the order of the sort keys.</param>
    public EnterpriseFilings EnterpriseAt(int place) => FilingsOf(sorted[place]);

    /// <summary>Every enterprise in order. Nothing can be asked afterwards.</summary>
    public IEnumerable<EnterpriseFilings> TakeAll()
    {
        var remaining = new Queue<Enterprise>(sorted);
        sorted = [];
        byCode.Clear();
        byCode.TrimExcess();
        while (remaining.TryDequeue(out var enterprise))
            yield return FilingsOf(enterprise);
    }

    /// <summary>For each enterprise that names a currency, the first that it names. No filing is loaded.</summary>
    public IEnumerable<string> Currencies() =>
        sorted.Select(enterprise => enterprise.Entries.Find(entry => Labels.IsCurrency(entry.Currency))?.Currency).OfType<string>();

    /// <summary>Codes that are in the import both with and without their leading zeros, and where the short one is.</summary>
    public IEnumerable<(string Code, string Padded, SourcedFiling First)> Twins() =>
        from enterprise in sorted
        where enterprise.Code.Length < 8 && !enterprise.Code.AsSpan().ContainsAnyExceptInRange('0', '9')
        let padded = enterprise.Code.PadLeft(8, '0')
        where byCode.GetValueOrDefault(padded) is { Entries.Count: > 0 }
        select (enterprise.Code, padded, Load(enterprise.Entries[0]));

    /// <summary>
    /// The latest filing of each enterprise whose periods all end in one quarter other than the fourth, with an assumed span.
    /// </summary>
    public IEnumerable<SourcedFiling> YearsApart() =>
        from enterprise in sorted
        let latest = enterprise.Entries[^1]
        where enterprise.Entries.Count > 1 && latest.Period.Number != 4 && latest.Origin.HasAssumedSpan
        where enterprise.Entries.TrueForAll(entry => entry.Period.Number == latest.Period.Number)
        select Load(latest);

    public void Dispose() => spill?.Dispose();

    private static bool IsAscending(List<Entry> entries)
    {
        for (var i = 1; i < entries.Count; i++)
        {
            if (entries[i].Period <= entries[i - 1].Period)
                return false;
        }

        return true;
    }

    private List<Entry> Resolved(
        Enterprise enterprise, Func<IReadOnlyList<SourcedFiling>, SourcedFiling?> resolve, CancellationToken cancellation)
    {
        var resolved = new List<Entry>();
        foreach (var period in enterprise.Entries.GroupBy(entry => entry.Period.Index).OrderBy(period => period.Key))
        {
            if (period.Count() == 1)
                resolved.Add(period.First());
            else if (resolve(new Loaded(this, [.. period], cancellation)) is { } filing)
                resolved.Add(Store(enterprise, filing));
        }

        return resolved;
    }

    private Entry Store(Enterprise enterprise, SourcedFiling filing)
    {
        var statement = filing.Filing.Statement;
        var entry = new Entry(enterprise, statement.Period, statement.Sector, statement.Currency, filing.Origin);
        if (held < inMemory)
        {
            held++;
            entry.Held = filing;
        }
        else
        {
            spill ??= new SpillFile();
            entry.Place = spill.Append(filing);
        }

        return entry;
    }

    private EnterpriseFilings FilingsOf(Enterprise enterprise) =>
        new(enterprise.Code, enterprise.SortKey, enterprise.Entries.ConvertAll(Load));

    private SourcedFiling Load(Entry entry) => entry.Held ?? spill!.Read(entry.Place, entry.Enterprise.Code, entry.Origin);

    private sealed record Entry(Enterprise Enterprise, Quarter Period, string? Sector, string? Currency, Origin Origin)
    {
        /// <summary>Null if the filing is in the spill file.</summary>
        public SourcedFiling? Held { get; set; }

        public SpillPlace Place { get; set; }
    }

    private sealed class Enterprise(string code)
    {
        public string Code => code;

        public string SortKey { get; set; } = "";

        public List<Entry> Entries { get; set; } = [];
    }

    /// <summary>Loads on each use, as a file may repeat one enterprise and period millions of times.</summary>
    private sealed class Loaded(FilingIndex index, Entry[] entries, CancellationToken cancellation) : IReadOnlyList<SourcedFiling>
    {
        public int Count => entries.Length;

        public SourcedFiling this[int place] => Load(entries[place]);

        public IEnumerator<SourcedFiling> GetEnumerator() => entries.Select(Load).GetEnumerator();

        System.Collections.IEnumerator System.Collections.IEnumerable.GetEnumerator() => GetEnumerator();

        private SourcedFiling Load(Entry entry)
        {
            cancellation.ThrowIfCancellationRequested();
            return index.Load(entry);
        }
    }
}

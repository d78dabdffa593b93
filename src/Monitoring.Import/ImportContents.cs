using Monitoring.Import.Collecting;
using Monitoring.Import.Previews;

namespace Monitoring.Import;

/// <summary>What the files of one import hold. Dispose of it to delete what a large import keeps on disk.</summary>
public sealed class ImportContents : IDisposable
{
    private readonly FilingIndex filings;

    internal ImportContents(FilingIndex filings, ProblemLog log, IReadOnlyList<SheetPreview> sheets)
    {
        Sheets = sheets;
        this.filings = filings;
        Problems = log.InFileOrder();
        Refused = log.Refused;
        UnreadableFiles = log.UnreadableFiles;
    }

    /// <summary>Found while reading, in file order. Past 100,000, a last notice says how many more there were.</summary>
    public IReadOnlyList<Problem> Problems { get; private set; }

    /// <summary>Statements refused while reading. They are not among the filings.</summary>
    public int Refused { get; }

    /// <summary>Whether a whole file could not be read. Its problem says why.</summary>
    public bool HasUnreadableFile => UnreadableFiles > 0;

    /// <summary>The files and sheets that were refused whole. Their statements are in no count.</summary>
    public int UnreadableFiles { get; }

    /// <summary>How the first sheets were understood. Empty unless <see cref="ReadOptions.Preview"/> is set.</summary>
    public IReadOnlyList<SheetPreview> Sheets { get; }

    /// <summary>The number of filings.</summary>
    public int Count => filings.Count;

    /// <summary>In ordinal order of <see cref="EnterpriseFilings.SortKey"/>, and the same each time.</summary>
    public IEnumerable<EnterpriseFilings> Enterprises => Enumerable.Range(0, filings.EnterpriseCount).Select(filings.EnterpriseAt);

    internal FilingIndex Filings => filings;

    /// <summary>Gives <see cref="Problems"/> and empties it, for a caller that goes on working for long.</summary>
    public IReadOnlyList<Problem> TakeProblems()
    {
        var problems = Problems;
        Problems = [];
        return problems;
    }

    /// <summary>Gives <see cref="Enterprises"/> for the last time. Each is let go of as it is given, which frees memory.</summary>
    public IEnumerable<EnterpriseFilings> TakeEnterprises() => filings.TakeAll();

    public void Dispose() => filings.Dispose();
}

/// <param name="SortKey">Unique: the sector and then the code, so that an import goes in cohort order and can resume from a key.</param>
/// <param name="Filings">By period, at most one a period.</param>
public sealed record EnterpriseFilings(string Enterprise, string SortKey, IReadOnlyList<SourcedFiling> Filings);

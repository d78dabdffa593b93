using Monitoring.Analysis.Statements;
using Monitoring.Import.Collecting;

namespace Monitoring.Import;

/// <summary>
/// Files read and admitted with no database, as <see cref="LoadedFiles"/> are, but with all except the first statements kept in a
/// temporary file. Dispose of it to delete that file.
/// </summary>
public sealed class AdmittedFiles : IDisposable
{
    /// <summary>Enterprises are admitted so many at a time, so that problems past the limit are counted without all being held.</summary>
    private const int BatchSize = 1024;

    private readonly List<AdmittedEnterprise> enterprises = [];
    private List<Problem> problems = [];
    private SpillFile? spill;

    private AdmittedFiles()
    {
    }

    /// <summary>Those with a statement in force, by sector and then code.</summary>
    public IReadOnlyList<AdmittedEnterprise> Enterprises => enterprises;

    public int Accepted { get; private set; }

    public int Refused { get; private set; }

    public bool HasUnreadableFile { get; private set; }

    /// <summary>The one that was asked for, or else the one that most enterprises use.</summary>
    public string HomeCurrency { get; private set; } = LoadedFiles.NoCurrency;

    /// <param name="homeCurrency">As a tenant's currency is. Null for the one that most enterprises use.</param>
    public static AdmittedFiles Load(
        IReadOnlyList<InputFile> files, ReadOptions options, string? homeCurrency, DateOnly today, CancellationToken cancellation = default)
    {
        using var contents = ImportReader.Read(files, options, cancellation);
        return Of(contents, homeCurrency, today, Limits.Stated.FilingsInMemory, cancellation);
    }

    /// <summary>
    /// Those of reading, and then those of admission, each in file order. They are given once and not kept, since a country's take
    /// a hundred megabytes.
    /// </summary>
    public IReadOnlyList<Problem> TakeProblems()
    {
        var taken = problems;
        problems = [];
        return taken;
    }

    public void Dispose() => spill?.Dispose();

    /// <param name="inMemory">How many statements are held before the rest go to disk.</param>
    internal static AdmittedFiles Of(
        ImportContents contents, string? homeCurrency, DateOnly today, int inMemory, CancellationToken cancellation)
    {
        var admitted = new AdmittedFiles { HomeCurrency = homeCurrency ?? MostUsedCurrency(contents.Filings) };
        try
        {
            admitted.Fill(contents, today, inMemory, cancellation);
            return admitted;
        }
        catch
        {
            admitted.Dispose();
            throw;
        }
    }

    private static IEnumerable<Admitted> Admit(FilingIndex filings, string home, DateOnly today, CancellationToken cancellation)
    {
        var options = new ParallelOptions { CancellationToken = cancellation };
        for (var first = 0; first < filings.EnterpriseCount; first += BatchSize)
        {
            var batch = new Admitted[Math.Min(BatchSize, filings.EnterpriseCount - first)];
            Parallel.For(0, batch.Length, options, i => batch[i] = Admit(filings.EnterpriseAt(first + i), home, today));
            foreach (var admitted in batch)
                yield return admitted;
        }
    }

    private static Admitted Admit(EnterpriseFilings enterprise, string home, DateOnly today)
    {
        var (ledger, group, tags) = (Ledger.Empty, (string?)null, (IReadOnlyList<string>)[]);
        var refused = 0;
        var findings = new List<Found>();
        foreach (var sourced in enterprise.Filings)
        {
            var decision = Admission.Decide(sourced.Filing, ledger, home, today);
            foreach (var finding in decision.Findings)
                findings.Add(new Found(sourced, finding));
            if (decision.Statement is { } statement)
                (ledger, group, tags) = (ledger.With(statement), sourced.Filing.Group ?? group, sourced.Filing.Tags ?? tags);
            else
                refused++;
        }

        return new(new(enterprise.Enterprise, ledger, group, tags), refused, findings);
    }

    private static string MostUsedCurrency(FilingIndex filings) => filings.Currencies()
        .GroupBy(currency => currency)
        .OrderByDescending(same => same.Count()).ThenBy(same => same.Key, StringComparer.Ordinal)
        .Select(same => same.Key).FirstOrDefault(LoadedFiles.NoCurrency);

    private void Fill(ImportContents contents, DateOnly today, int inMemory, CancellationToken cancellation)
    {
        var log = new ProblemLog(Limits.Stated.Problems);
        foreach (var (enterprise, refused, findings) in Admit(contents.Filings, HomeCurrency, today, cancellation))
        {
            log.Refused += refused;
            foreach (var (sourced, finding) in findings)
                log.Add(sourced.Origin.Order, () => sourced.ToProblem(finding));
            if (enterprise.Ledger.Latest is null)
                continue;

            Accepted += enterprise.Ledger.Statements.Count;
            if (Accepted > inMemory)
                spill ??= new SpillFile();
            enterprises.Add(new AdmittedEnterprise(enterprise, spill));
        }

        spill?.Flush();
        problems = [.. contents.Problems, .. log.InFileOrder()];
        Refused = contents.Refused + log.Refused;
        HasUnreadableFile = contents.HasUnreadableFile;
    }

    private sealed record Admitted(LoadedEnterprise Enterprise, int Refused, List<Found> Findings);

    private sealed record Found(SourcedFiling Sourced, Finding Finding);
}

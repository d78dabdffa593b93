using Monitoring.Analysis.Statements;
using Monitoring.Import.Collecting;

namespace Monitoring.Import;

/// <summary>An enterprise as its files leave it.</summary>
public sealed record LoadedEnterprise(string Code, Ledger Ledger, string? Group, IReadOnlyList<string> Tags);

/// <summary>Files read and admitted with no database: what the commands that work offline start from.</summary>
/// <param name="Enterprises">Those with a statement in force, by sector and then code.</param>
/// <param name="Problems">Those of reading, and then those of admission, each in file order.</param>
/// <param name="HomeCurrency">The one that was asked for, or else the one that most enterprises use.</param>
public sealed record LoadedFiles(
    IReadOnlyList<LoadedEnterprise> Enterprises, IReadOnlyList<Problem> Problems, int Accepted, int Refused, bool HasUnreadableFile,
    string HomeCurrency)
{
    /// <summary>ISO 4217 for "no currency".</summary>
    public const string NoCurrency = "XXX";

    /// <summary>Enterprises are admitted so many at a time, so that problems past the limit are counted without all being held.</summary>
    private const int BatchSize = 1024;

    public static LoadedFiles Load(
        IReadOnlyList<InputFile> files, ReadOptions options, DateOnly today, CancellationToken cancellation = default) =>
        Load(files, options, homeCurrency: null, today, cancellation);

    /// <param name="homeCurrency">As a tenant's currency is. Null for the one that most enterprises use.</param>
    public static LoadedFiles Load(
        IReadOnlyList<InputFile> files, ReadOptions options, string? homeCurrency, DateOnly today, CancellationToken cancellation = default)
    {
        using var contents = ImportReader.Read(files, options, cancellation);
        var home = homeCurrency ?? MostUsedCurrency(contents.Filings);
        var (enterprises, log) = (new List<LoadedEnterprise>(), new ProblemLog(Limits.Stated.Problems));
        var admitted = Admit(contents.Filings, home, today, cancellation);
        foreach (var (enterprise, refused, findings) in admitted)
        {
            log.Refused += refused;
            foreach (var (sourced, finding) in findings)
                log.Add(sourced.Origin.Order, () => sourced.ToProblem(finding));
            if (enterprise.Ledger.Latest is not null)
                enterprises.Add(enterprise);
        }

        return new(
            enterprises, [.. contents.Problems, .. log.InFileOrder()], contents.Count - log.Refused, contents.Refused + log.Refused,
            contents.HasUnreadableFile, home);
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
        .Select(same => same.Key).FirstOrDefault(NoCurrency);

    private sealed record Admitted(LoadedEnterprise Enterprise, int Refused, List<Found> Findings);

    private sealed record Found(SourcedFiling Sourced, Finding Finding);
}

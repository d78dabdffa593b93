using Monitoring.Analysis.Statements;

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
        var read = new List<EnterpriseFilings>();
        foreach (var enterprise in contents.Enterprises)
        {
            cancellation.ThrowIfCancellationRequested();
            read.Add(enterprise);
        }

        var home = homeCurrency ?? MostUsedCurrency(read);
        var (enterprises, log) = (new List<LoadedEnterprise>(), new Collecting.ProblemLog(Limits.Stated.Problems));
        var admitted = read.Chunk(BatchSize).SelectMany(batch => Admit(batch, home, today, cancellation));
        foreach (var (enterprise, refused, problems) in admitted)
        {
            log.Refused += refused;
            problems.ForEach(found => log.Add(found.Order, found.Problem));
            if (enterprise.Ledger.Latest is not null)
                enterprises.Add(enterprise);
        }

        return new(
            enterprises, [.. contents.Problems, .. log.InFileOrder()], contents.Count - log.Refused, contents.Refused + log.Refused,
            contents.HasUnreadableFile, home);
    }

    private static Admitted[] Admit(EnterpriseFilings[] batch, string home, DateOnly today, CancellationToken cancellation)
    {
        var admitted = new Admitted[batch.Length];
        Parallel.For(0, batch.Length, new() { CancellationToken = cancellation }, i => admitted[i] = Admit(batch[i], home, today));
        return admitted;
    }

    private static Admitted Admit(EnterpriseFilings enterprise, string home, DateOnly today)
    {
        var (ledger, group, tags) = (Ledger.Empty, (string?)null, (IReadOnlyList<string>)[]);
        var (refused, problems) = (0, new List<(int, Problem)>());
        foreach (var sourced in enterprise.Filings)
        {
            var decision = Admission.Decide(sourced.Filing, ledger, home, today);
            foreach (var finding in decision.Findings)
                problems.Add((sourced.Origin.Order, sourced.ToProblem(finding)));
            if (decision.Statement is { } statement)
                (ledger, group, tags) = (ledger.With(statement), sourced.Filing.Group ?? group, sourced.Filing.Tags ?? tags);
            else
                refused++;
        }

        return new(new(enterprise.Enterprise, ledger, group, tags), refused, problems);
    }

    private static string MostUsedCurrency(List<EnterpriseFilings> enterprises) => enterprises
        .Select(enterprise => enterprise.Filings.Select(sourced => sourced.Filing.Statement.Currency).FirstOrDefault(Labels.IsCurrency))
        .OfType<string>().CountBy(currency => currency)
        .OrderByDescending(count => count.Value).ThenBy(count => count.Key, StringComparer.Ordinal)
        .Select(count => count.Key).FirstOrDefault(NoCurrency);

    private sealed record Admitted(LoadedEnterprise Enterprise, int Refused, List<(int Order, Problem Problem)> Problems);
}

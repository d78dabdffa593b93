using Monitoring.Analysis.Statements;

namespace Monitoring.Import;

/// <summary>An enterprise as its files leave it.</summary>
public sealed record LoadedEnterprise(string Code, Ledger Ledger, string? Group, IReadOnlyList<string> Tags);

/// <summary>Files read and admitted with no database, and all held in memory. <see cref="AdmittedFiles"/> needs far less.</summary>
/// <param name="Enterprises">Those with a statement in force, by sector and then code.</param>
/// <param name="Problems">Those of reading, and then those of admission, each in file order.</param>
/// <param name="HomeCurrency">The one that was asked for, or else the one that most enterprises use.</param>
public sealed record LoadedFiles(
    IReadOnlyList<LoadedEnterprise> Enterprises, IReadOnlyList<Problem> Problems, int Accepted, int Refused, bool HasUnreadableFile,
    string HomeCurrency)
{
    /// <summary>ISO 4217 for "no currency".</summary>
    public const string NoCurrency = "XXX";

    public static LoadedFiles Load(
        IReadOnlyList<InputFile> files, ReadOptions options, DateOnly today, CancellationToken cancellation = default) =>
        Load(files, options, homeCurrency: null, today, cancellation);

    /// <param name="homeCurrency">As a tenant's currency is. Null for the one that most enterprises use.</param>
    public static LoadedFiles Load(
        IReadOnlyList<InputFile> files, ReadOptions options, string? homeCurrency, DateOnly today, CancellationToken cancellation = default)
    {
        using var contents = ImportReader.Read(files, options, cancellation);
        using var admitted = AdmittedFiles.Of(contents, homeCurrency, today, inMemory: int.MaxValue, cancellation);
        var enterprises = admitted.Enterprises.Select(each => new LoadedEnterprise(each.Code, each.Load().Ledger, each.Group, each.Tags));
        return new(
            [.. enterprises], admitted.TakeProblems(), admitted.Accepted, admitted.Refused, admitted.HasUnreadableFile,
            admitted.HomeCurrency);
    }
}

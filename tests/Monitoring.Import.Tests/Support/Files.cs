using System.IO.Compression;
using System.Text;
using Monitoring.Analysis;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;

namespace Monitoring.Import.Tests.Support;

/// <summary>Files in memory, and what comes of reading them.</summary>
internal static class Files
{
    public static Encoding Cyrillic { get; } = CodePagesEncodingProvider.Instance.GetEncoding(1251)!;

    public static InputFile Of(byte[] bytes, string name = "file") => new(name, () => new MemoryStream(bytes));

    public static InputFile Of(string text, string name = "file") => Of(Encoding.UTF8.GetBytes(text), name);

    public static InputFile Of(string text, Encoding encoding) => Of([.. encoding.GetPreamble(), .. encoding.GetBytes(text)]);

    public static byte[] Bytes(this InputFile file) => ((MemoryStream)file.Open()).ToArray();

    public static InputFile Gzipped(this InputFile file)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
            gzip.Write(file.Bytes());
        return Of(packed.ToArray(), $"{file.Name}.gz");
    }

    public static InputFile Zipped(IEnumerable<InputFile> members, CompressionLevel level = CompressionLevel.Fastest)
    {
        var packed = new MemoryStream();
        using (var zip = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach (var member in members)
            {
                using var entry = zip.CreateEntry(member.Name, level).Open();
                entry.Write(member.Bytes());
            }
        }

        return Of(packed.ToArray(), "all.zip");
    }

    public static List<InputFile> Unzipped(this InputFile file)
    {
        using var zip = new ZipArchive(file.Open());
        return [.. zip.Entries.Select(Unpack)];

        static InputFile Unpack(ZipArchiveEntry entry)
        {
            using var packed = entry.Open();
            var bytes = new byte[entry.Length];
            packed.ReadExactly(bytes);
            return Of(bytes, entry.FullName);
        }
    }

    public static string Text(this InputFile file) => Encoding.UTF8.GetString(file.Bytes());

    public static string Csv(IEnumerable<IEnumerable<object?>> rows, string separator = ",") =>
        string.Join('\n', rows.Select(row => string.Join(separator, row.Select(cell => FormattableString.Invariant($"{cell}")))));

    public static LoadedFiles Load(params InputFile[] files) => Load(new ReadOptions(), files);

    public static LoadedFiles Load(ReadOptions options, params InputFile[] files) => LoadedFiles.Load(files, options, new(2026, 1, 15));

    public static LoadedFiles Load(string text, ReadOptions? options = null) => Load(options ?? new(), Of(text));

    /// <summary>The one statement, with nothing refused.</summary>
    public static Statement Only(this LoadedFiles loaded) => Assert.Single(loaded.Ledger().Statements);

    public static Ledger Ledger(this LoadedFiles loaded)
    {
        Assert.DoesNotContain(loaded.Problems, problem => problem.Severity == Severity.Refused);
        return Assert.Single(loaded.Enterprises).Ledger;
    }

    public static Problem Refusal(this LoadedFiles loaded) =>
        Assert.Single(loaded.Problems, problem => problem.Severity == Severity.Refused && problem.Code != "no-statements");

    /// <summary>The first enterprise's assessment.</summary>
    public static Assessment Assess(this LoadedFiles loaded, string period)
    {
        var (engine, enterprise) =
            (new Engine(Policy.Default, loaded.HomeCurrency), new Enterprise(loaded.Enterprises[0].Code, loaded.Ledger()));
        var row = engine.ScoreAll([enterprise]).Single(row => row.Period == Quarter.Parse(period));
        return engine.Explain(enterprise, row.Period, row.Cohort.Norms);
    }

    public static Amounts WithoutLineSums(this Amounts amounts) => amounts.Replacing(item => item.IsLineSum, Amounts.Empty);

    /// <summary>The score table, but for the borrower's class, which only statements read from form lines have.</summary>
    public static string Scores(this LoadedFiles loaded)
    {
        var engine = new Engine(Policy.Default, loaded.HomeCurrency);
        var (table, csv) = (new ScoreTable(engine.Methods, withRatios: true), new StringBuilder());
        foreach (var row in engine.ScoreAll(loaded.Enterprises.Select(each => new Enterprise(each.Code, WithoutLineSums(each.Ledger)))))
            table.AppendCsv(csv, row);
        return csv.ToString();
    }

    private static Ledger WithoutLineSums(Ledger ledger) =>
        Analysis.Statements.Ledger.Of(ledger.Statements.Select(each => each with { Amounts = each.Amounts.WithoutLineSums() }));
}

using System.IO.Compression;
using System.IO.Hashing;
using System.Text;
using Monitoring.Analysis.Messages;
using Monitoring.Import.Collecting;
using Monitoring.Import.Sheets.Xlsx;
using Monitoring.Import.Values;
using Monitoring.Import.Xbrl.Reports;

namespace Monitoring.Import.Containers;

/// <summary>
/// A <c>.zip</c> of any other formats, or a workbook or a report package, which are zips too. No member is ever written under its own
/// name.
/// </summary>
internal static class Zip
{
    /// <summary>The list of an archive's files is held in memory. This is room for about a million.</summary>
    private const int MaxListBytes = 128 << 20;

    public static Format Format { get; } = new(head => head.StartsWith("PK\x03\x04"u8) || head.StartsWith("PK\x05\x06"u8), Read);

    private static void Read(InputFile file, Intake intake)
    {
        using var archive = Open(file);

        // No member yields more than it declares, so the limit can be held before anything is unpacked.
        intake.CountUnpacked(archive.Entries.Sum(entry => Math.Abs((double)entry.Length)));
        if (archive.GetEntry(XlsxWorkbook.MainPart) is not null)
        {
            XlsxWorkbook.Read(file, archive, intake);
            return;
        }

        if (archive.GetEntry("[Content_Types].xml") is not null || archive.GetEntry("META-INF/manifest.xml") is not null)
            throw new UnreadableFileException(
                Formats.Unknown,
                UserMessage.Of(
                    "office-document-unknown",
                    "This kind of office document cannot be read. Save the table as XLSX or CSV."));

        var members = archive.Entries.Where(entry => entry.FullName is not [.., '/' or '\\'] && !InputFile.IsClutter(entry.FullName))
            .ToList();
        if (members.Count == 0)
            throw new UnreadableFileException("empty-file", UserMessage.Of("archive-empty", "The archive is empty."));
        if (ReportPackage.ReportsAmong([.. members.Select(entry => entry.FullName)]) is not { } reports)
        {
            foreach (var entry in members.OrderBy(entry => entry.FullName, StringComparer.Ordinal))
                ReadMember(file, entry, intake);
            return;
        }

        foreach (var paths in reports)
        {
            var documents = paths.Select(path => archive.GetEntry(path)!).ToList();
            if (documents is [var only])
                ReadMember(file, only, intake);
            else
                intake.Attempt(file.Name, mayBeAnything: false, () => ReadDocumentSet(file, documents, intake));
        }
    }

    private static void ReadMember(InputFile archive, ZipArchiveEntry entry, Intake intake)
    {
        using var unpacked = new Scratch();
        var member = new InputFile($"{archive.Name}/{NameOf(entry)}", unpacked.Open) { IsMember = true, Depth = archive.Depth + 1 };
        Formats.Read(member, intake, () => Unpack(entry, unpacked, intake.Cancellation));
    }

    /// <summary>Reads inline documents that make one report: the facts of one may name the contexts of another.</summary>
    private static void ReadDocumentSet(InputFile package, List<ZipArchiveEntry> documents, Intake intake)
    {
        var facts = new XmlFacts();
        foreach (var entry in documents)
        {
            using var unpacked = new Scratch();
            Unpack(entry, unpacked, intake.Cancellation);
            XmlReport.ReadInto(facts, new(package.Name, () => GuardedStream.Cancellable(unpacked.Open(), intake.Cancellation)));
        }

        XmlReport.File(facts, package.Name, intake);
    }

    private static ZipArchive Open(InputFile file)
    {
        var listBytes = 0;
        var isListed = false;
        var stream = new GuardedStream(file.Open(), CountListBytes);
        try
        {
            var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: false, Encoding.Latin1);
            _ = archive.Entries;
            isListed = true;
            return archive;
        }
        catch
        {
            stream.Dispose();
            throw;
        }

        void CountListBytes(int count)
        {
            listBytes += isListed ? 0 : count;
            if (listBytes > MaxListBytes)
                throw new UnreadableFileException(
                    "too-large",
                    UserMessage.Of("archive-too-many-files", "The archive holds too many files. Send it in parts."));
        }
    }

    private static void Unpack(ZipArchiveEntry entry, Scratch target, CancellationToken cancellation)
    {
        if (entry.IsEncrypted)
            throw Limits.Locked();

        // The library does not check the sum, and a changed digit would pass for an amount.
        var sum = new Crc32();
        using var packed = entry.Open();
        target.Fill(packed, sum.Append, cancellation);
        if (sum.GetCurrentHashAsUInt32() != entry.Crc32 || target.Length > entry.Length)
            throw new InvalidDataException();
    }

    /// <summary>A name that is not marked as UTF-8 may still be so; otherwise Windows wrote it in the Cyrillic DOS code page.</summary>
    private static string? NameOf(ZipArchiveEntry entry)
    {
        var name = entry.FullName;
        if (!name.AsSpan().ContainsAnyExceptInRange('\0', '\u00FF') && Encoding.Latin1.GetBytes(name) is var bytes)
            name = (System.Text.Unicode.Utf8.IsValid(bytes) ? Encoding.UTF8 : TextEncoding.Named("cp866")!).GetString(bytes);
        return Analysis.Statements.Labels.Tidy(string.Concat(name.EnumerateRunes().TakeLast(200)));
    }
}

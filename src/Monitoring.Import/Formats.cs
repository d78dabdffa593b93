using Monitoring.Analysis.Messages;
using Monitoring.Import.Collecting;
using Monitoring.Import.Containers;
using Monitoring.Import.Json;
using Monitoring.Import.Sec;
using Monitoring.Import.Tables;
using Monitoring.Import.Xbrl.Reports;
using Monitoring.Import.Xml;

namespace Monitoring.Import;

/// <param name="Recognises">Judges by a file's first bytes, never by its name.</param>
internal sealed record Format(Func<FileHead, bool> Recognises, Action<InputFile, Intake> Read);

/// <summary>The list of readers, and what happens when one fails.</summary>
internal static class Formats
{
    public const string Unknown = "unknown-format";

    /// <summary>The first that recognises a file reads it.</summary>
    private static readonly Format[] All =
    [
        Gzip.Format, Zip.Format, Compound.Format, XmlReport.Format, XmlForms.Format, JsonReport.Format, CompanyFacts.Format,
        JsonTable.Format, DelimitedRows.Format,
    ];

    public static UnreadableFileException NotKnown() =>
        new(
            Unknown,
            UserMessage.Of(
                "format-unknown",
                "The format is not one that can be read: "
                + "CSV, TSV, XLSX, XLS, JSON, JSON Lines, statutory XML, XBRL, .zip or .gz."));

    public static Format? Of(FileHead head) => Array.Find(All, format => format.Recognises(head));

    /// <param name="prepare">Takes the file out of its archive, which may fail as reading may.</param>
    public static void Read(InputFile file, Intake intake, Action? prepare = null) => intake.Attempt(file.Name, MayBeAnything(file), () =>
    {
        if (file.Depth > Limits.Nesting)
            throw Limits.TooDeep();
        prepare?.Invoke();
        var head = FileHead.Of(file);
        if (file.Depth == 0 && head.Length > intake.Limits.FileBytes)
            throw new UnreadableFileException(
                "too-large",
                UserMessage.Of("file-too-large", "The file is larger than 1 GB. Split it, or pack it as .gz or .zip."));
        if (head.IsBlank)
            throw new UnreadableFileException("empty-file", UserMessage.Of("file-empty", "The file is empty."));
        var format = intake.OtherFormat is { } other && other.Recognises(head) ? other : Of(head) ?? throw NotKnown();
        format.Read(file with { Open = () => GuardedStream.Cancellable(file.Open(), intake.Cancellation) }, intake);
    });

    /// <summary>The name decides nothing but whether an unknown file in an archive is a fault or a note.</summary>
    private static bool MayBeAnything(InputFile file) => file.IsMember
        && Path.GetExtension(file.Name).ToUpperInvariant()
            is not (".CSV" or ".TSV" or ".XLSX" or ".XLS" or ".JSON" or ".JSONL" or ".XML" or ".XHTML" or ".XBRL" or ".XBRI");
}

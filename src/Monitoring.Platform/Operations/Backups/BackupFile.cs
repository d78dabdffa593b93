using System.IO.Compression;
using System.Text.Json;
using System.Text.Unicode;
using Monitoring.Analysis;
using Monitoring.Analysis.Messages;
using Monitoring.Platform.Core.Api;

namespace Monitoring.Platform.Operations.Backups;

/// <summary>One pass over gzipped JSON Lines. Every fault is thrown as a failure that names the line.</summary>
internal sealed class BackupFile : IDisposable
{
    public const string Field = "body";

    /// <summary>The longest line is a benchmark's, which may be 28 MB before its quotes are escaped.</summary>
    public const int MaxLineBytes = 128_000_000;

    private const int MaxQuotedLength = 200;

    private static readonly JsonSerializerOptions Json = new(PublicJson.Options) { AllowDuplicateProperties = false };

    private readonly GZipStream unpacked;
    private readonly BoundedLines lines;

    public BackupFile(Stream packed)
    {
        unpacked = new GZipStream(packed, CompressionMode.Decompress, leaveOpen: true);
        lines = new BoundedLines(unpacked, MaxLineBytes);
    }

    public static Failure NotABackup { get; } = Failure.Invalid(
        Field, "backup-not-recognised", "This is not a backup of Monitoring, which is a gzip file, and must be sent as one.");

    public long LineNumber { get; private set; }

    /// <summary>The size in bytes of the line that was read last.</summary>
    public int LineSize { get; private set; }

    public static Failure DamagedAt(long line, UserMessage cause) =>
        Failure.Invalid(Field, "backup-damaged-at-line", $"The backup is damaged at line {line}: {cause}");

    public static UserMessage Unreadable(Exception error) => UserMessage.Of("backup-line-unreadable", $"{Shortened(error.Message)}");

    /// <summary>Text from the file, short enough to quote in an answer.</summary>
    public static string Shortened(string text) => text.Length > MaxQuotedLength ? $"{text[..MaxQuotedLength]}…" : text;

    /// <summary>The failure for a fault on the current line. If even the header is at fault, the file is not a backup.</summary>
    public FailureException Damaged(UserMessage cause) => new(LineNumber == 1 ? NotABackup : DamagedAt(LineNumber, cause));

    public T Read<T>()
    {
        LineNumber++;
        if (!TryReadLine(out var line))
            throw Damaged(UserMessage.Of("backup-cut-short", "it is cut short."));
        LineSize = line.Length;
        try
        {
            if (HasNullCharacter(line.Span))
                throw Damaged(UserMessage.Of("backup-line-has-null", "its text holds the character U+0000."));
            return JsonSerializer.Deserialize<T>(line.Span, Json) ?? throw Damaged(UserMessage.Of("backup-line-empty", "it is empty."));
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw Damaged(Unreadable(error));
        }
    }

    /// <summary>Reading past the last line also makes gzip verify its checksum.</summary>
    public bool IsAtEnd() => !TryReadLine(out _);

    public void Dispose() => unpacked.Dispose();

    /// <summary>PostgreSQL cannot store that character.</summary>
    /// <exception cref="InvalidOperationException">A text is not valid Unicode.</exception>
    private static bool HasNullCharacter(ReadOnlySpan<byte> line)
    {
        if (line.IndexOf("\\u"u8) < 0 && Utf8.IsValid(line))
            return false;
        var json = new Utf8JsonReader(line);
        while (json.Read())
        {
            if (json.TokenType is JsonTokenType.String or JsonTokenType.PropertyName && json.GetString()!.Contains('\0'))
                return true;
        }

        return false;
    }

    private bool TryReadLine(out ReadOnlyMemory<byte> line)
    {
        try
        {
            return lines.TryRead(out line);
        }
        catch (LineTooLongException)
        {
            throw Damaged(UserMessage.Of("backup-line-too-long", $"it is longer than {MaxLineBytes / 1_000_000} MB."));
        }
        catch (InvalidDataException)
        {
            var failure = Failure.Invalid(
                Field, "backup-cannot-be-unpacked", $"The backup is damaged: it cannot be unpacked beyond line {LineNumber}.");
            throw new FailureException(LineNumber == 1 ? NotABackup : failure);
        }
    }
}

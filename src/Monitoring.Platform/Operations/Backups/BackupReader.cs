using System.IO.Compression;
using System.Text.Json;
using Marten;
using Monitoring.Analysis;
using Monitoring.Analysis.Benchmarks;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Warning;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Scoring.Configuration;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Operations.Backups;

/// <param name="Event">Null if the line is the checkpoint of the last scan.</param>
internal sealed record BackupEntry(BackupLine Line, object? Event);

/// <summary>Reads a backup from its start, as often as asked.</summary>
internal sealed class BackupReader(Stream file, IDocumentStore store)
{
    private const string Field = "body";

    private static readonly Failure NotABackup = Failure.Invalid(
        Field, "backup-not-recognised", "This is not a backup of Monitoring, which is a gzip file, and must be sent as one.");

    private readonly Dictionary<string, Type> types = store.Options.Events.AllKnownEventTypes()
        .ToDictionary(known => known.EventTypeName, known => known.EventType);

    private long lineNumber;

    public Tenant? Tenant { get; private set; }

    /// <summary>
    /// Reads every event before any is appended, because one that the projection could not read would stop it for every tenant.
    /// </summary>
    /// <returns>Why the backup cannot be restored, or null if it can.</returns>
    public Failure? Check()
    {
        try
        {
            var isFirst = true;
            foreach (var (line, data) in Entries())
            {
                if (data is null)
                    continue;
                if (!IsInPlace(line.Stream!, data, isFirst))
                    return Damaged(UserMessage.Of("backup-event-out-of-place", "its event is out of place."));
                _ = ContentOf(data);
                isFirst = false;
            }

            return isFirst ? Failure.Invalid(Field, "backup-without-events", "The backup holds no events.") : null;
        }
        catch (FailureException refused)
        {
            return refused.Failure;
        }
        catch (NotSupportedException error)
        {
            return Failure.Invalid(Field, "backup-unsupported", $"{error.Message}");
        }
        catch (InvalidDataException) when (Tenant is not null)
        {
            return Failure.Invalid(
                Field, "backup-cannot-be-unpacked", $"The backup is damaged: it cannot be unpacked beyond line {lineNumber}.");
        }
        catch (Exception error) when (error is InvalidDataException or JsonException or FormatException or ArgumentException)
        {
            return Damaged(UserMessage.Of("backup-line-unreadable", $"{error.Message}"));
        }
    }

    public IEnumerable<BackupEntry> Entries()
    {
        file.Position = 0;
        lineNumber = 0;
        using var lines = new StreamReader(new GZipStream(file, CompressionMode.Decompress, leaveOpen: true));
        Tenant = ReadHeader(lines);

        var count = 0L;
        var line = ReadLine<BackupLine>(lines);
        while (line.Events is null)
        {
            if (line.Scanned is null)
                count++;
            yield return new BackupEntry(line, line.Scanned is null ? EventOf(line) : null);
            line = ReadLine<BackupLine>(lines);
        }

        // Reading past the last line also makes gzip verify its checksum.
        if (line.Events != count || lines.ReadLine() is not null)
            throw new FailureException(Damaged(UserMessage.Of("backup-wrong-end", $"it should end after {line.Events} events.")));
    }

    /// <summary>The tenant's creation comes first and only there, and each event is in a stream of its own kind.</summary>
    private static bool IsInPlace(string stream, object data, bool isFirst) =>
        isFirst == (data is TenantCreated)
        && (stream == TenantEvent.Stream) == (data is TenantEvent)
        && EnterpriseStreams.IsKey(stream) == (data is EnterpriseEvent);

    /// <summary>What an event holds as text, read as the projection will read it, except that an unknown item is refused.</summary>
    private static object? ContentOf(object? recorded) => recorded switch
    {
        StatementSubmitted submitted => submitted.Statement.ReadStrictly(),
        StatementRestated restated => restated.Statement.ReadStrictly(),
        PolicyChanged changed => PolicyJson.ReadStored(changed.Policy),
        BenchmarkImported imported => BenchmarkJson.ReadStored(imported.Benchmark),
        ModelAdopted adopted => ModelJson.ReadStored(adopted.Model),
        _ => null,
    };

    private Tenant ReadHeader(StreamReader lines)
    {
        var header = ReadLine<BackupHeader>(lines);
        if (header is not { Format: BackupHeader.Name, Tenant: { } tenant })
            throw new FailureException(NotABackup);
        if (header.Version > BackupHeader.Current)
        {
            throw new FailureException(Failure.Invalid(
                Field, "backup-later-format",
                $"The backup is from a later release: this one does not know format version {header.Version}."));
        }

        return tenant;
    }

    private T ReadLine<T>(StreamReader lines)
    {
        lineNumber++;
        var text = lines.ReadLine()
            ?? throw new FailureException(Damaged(UserMessage.Of("backup-cut-short", "it is cut short.")));
        return JsonSerializer.Deserialize<T>(text, PublicJson.Options)
            ?? throw new FailureException(Damaged(UserMessage.Of("backup-line-empty", "it is empty.")));
    }

    private object EventOf(BackupLine line)
    {
        if (line is not { Stream: not null, Type: { } name, At: not null, Data: { ValueKind: JsonValueKind.Object } data })
            throw new FailureException(Damaged(UserMessage.Of("backup-line-not-event", "it is no event.")));
        if (!types.TryGetValue(name, out var type))
        {
            throw new FailureException(Failure.Invalid(
                Field, "backup-later-event", $"The backup is from a later release: this one does not know the event '{name}'."));
        }

        using var json = new MemoryStream(JsonSerializer.SerializeToUtf8Bytes(data));
        return store.Options.Serializer().FromJson(type, json);
    }

    /// <summary>The failure for a fault on the current line. If even the header could not be read, the file is not a backup.</summary>
    private Failure Damaged(UserMessage cause) => Tenant is null
        ? NotABackup
        : Failure.Invalid(Field, "backup-damaged-at-line", $"The backup is damaged at line {lineNumber}: {cause}");
}

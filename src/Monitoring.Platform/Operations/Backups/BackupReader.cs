using System.Text.Json;
using Marten;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Operations.Backups;

/// <param name="Event">Null if the line is the checkpoint of the last scan.</param>
/// <param name="Number">The line's, from 1.</param>
/// <param name="Size">The line's, in bytes.</param>
internal sealed record BackupEntry(BackupLine Line, object? Event, long Number, int Size);

/// <summary>Reads a backup from its start, as often as asked.</summary>
internal sealed class BackupReader(Stream packed, IDocumentStore store)
{
    private const string Field = BackupFile.Field;

    private readonly Dictionary<string, Type> types = store.Options.Events.AllKnownEventTypes()
        .ToDictionary(known => known.EventTypeName, known => known.EventType);

    public Tenant? Tenant { get; private set; }

    /// <summary>Reads and tries every event before any is appended, so that a damaged backup leaves nothing behind.</summary>
    /// <returns>Why the backup cannot be restored, or null if it can.</returns>
    public Failure? Check(CancellationToken cancellation)
    {
        try
        {
            return TryEvents(cancellation);
        }
        catch (FailureException refused)
        {
            return refused.Failure;
        }
        catch (NotSupportedException error)
        {
            return Failure.Invalid(Field, "backup-unsupported", $"{BackupFile.Shortened(error.Message)}");
        }
    }

    public IEnumerable<BackupEntry> Entries()
    {
        packed.Position = 0;
        using var file = new BackupFile(packed);
        Tenant = ReadHeader(file);

        var count = 0L;
        var line = file.Read<BackupLine>();
        while (line.Events is null)
        {
            if (line.Scanned is null)
                count++;
            yield return new BackupEntry(line, line.Scanned is null ? EventOf(line, file) : null, file.LineNumber, file.LineSize);
            line = file.Read<BackupLine>();
        }

        if (line.Events != count || !file.IsAtEnd())
            throw file.Damaged(UserMessage.Of("backup-wrong-end", $"it should end after {line.Events} events."));
    }

    private static Tenant ReadHeader(BackupFile file)
    {
        var header = file.Read<BackupHeader>();
        if (header is not { Format: BackupHeader.Name, Tenant: { } tenant })
            throw new FailureException(BackupFile.NotABackup);
        if (header.Version > BackupHeader.Current)
        {
            throw new FailureException(Failure.Invalid(
                Field, "backup-later-format",
                $"The backup is from a later release: this one does not know format version {header.Version}."));
        }

        if (tenant is not { Id: not null, Name: not null, Currency: { } currency } || !Labels.IsCurrency(currency))
        {
            var cause = UserMessage.Of("backup-tenant-incomplete", "the tenant needs an id, a name and a currency.");
            throw new FailureException(BackupFile.DamagedAt(1, cause));
        }

        return tenant;
    }

    private Failure? TryEvents(CancellationToken cancellation)
    {
        var trial = new EventTrial();
        foreach (var entry in Entries())
        {
            cancellation.ThrowIfCancellationRequested();
            if (entry.Event is { } data && trial.Try(entry.Line.Stream!, data, entry.Number) is { } cause)
                return BackupFile.DamagedAt(entry.Number, cause);
        }

        if (trial.LineOfDoubledAlert() is { } line)
            return BackupFile.DamagedAt(line, UserMessage.Of("backup-alert-doubled", "it raises an alert that is already open."));
        return trial.IsEmpty ? Failure.Invalid(Field, "backup-without-events", "The backup holds no events.") : null;
    }

    private object EventOf(BackupLine line, BackupFile file)
    {
        if (line is not { Stream: not null, Type: { } name, At: not null, Data: { ValueKind: JsonValueKind.Object } data })
            throw file.Damaged(UserMessage.Of("backup-line-not-event", "it is no event."));
        if (!types.TryGetValue(name, out var type))
        {
            throw new FailureException(Failure.Invalid(
                Field, "backup-later-event",
                $"The backup is from a later release: this one does not know the event '{BackupFile.Shortened(name)}'."));
        }

        try
        {
            if (StoredShape.FaultIn(data, type, "data") is { } fault)
                throw file.Damaged(fault);
            using var json = new MemoryStream(JsonSerializer.SerializeToUtf8Bytes(data));
            return store.Options.Serializer().FromJson(type, json);
        }
        catch (Exception error) when (error is JsonException or FormatException or ArgumentException or InvalidOperationException)
        {
            throw file.Damaged(BackupFile.Unreadable(error));
        }
    }
}

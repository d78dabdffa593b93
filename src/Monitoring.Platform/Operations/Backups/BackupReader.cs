using System.Text.Json;
using Marten;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Operations.Backups.Complete;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Operations.Backups;

/// <param name="Event">Null if the line is the checkpoint of the last scan, or a row.</param>
/// <param name="Number">The line's, from 1.</param>
/// <param name="Size">The line's, in bytes.</param>
internal sealed record BackupEntry(BackupLine Line, object? Event, long Number, int Size)
{
    /// <summary>Set if the line is a row.</summary>
    public CarriedTable? Table { get; init; }
}

/// <summary>Reads a backup from its start, as often as asked.</summary>
/// <param name="isComplete">Whether it may have rows. A plain backup may not, because a tenant's admin can take and edit one.</param>
internal sealed class BackupReader(Stream packed, IDocumentStore store, bool isComplete = false)
{
    private const string Field = BackupFile.Field;

    private readonly Dictionary<string, Type> types = store.Options.Events.AllKnownEventTypes()
        .ToDictionary(known => known.EventTypeName, known => known.EventType);

    public bool IsComplete => isComplete;

    public Tenant? Tenant { get; private set; }

    /// <summary>The keys, people and invitations that <see cref="Check"/> found.</summary>
    public List<object> DirectoryDocuments { get; } = [];

    /// <summary>The documents of the tenant's own database that <see cref="Check"/> found.</summary>
    public List<object> OwnDocuments { get; } = [];

    /// <summary>Reads and tries every event before any is appended, so that a damaged backup leaves nothing behind.</summary>
    /// <returns>Why the backup cannot be restored, or null if it can.</returns>
    public Failure? Check(CancellationToken cancellation)
    {
        try
        {
            return TryEntries(cancellation);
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
            var entry = EntryOf(line, file);
            if (entry.Event is not null)
                count++;
            yield return entry;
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

    private Failure? TryEntries(CancellationToken cancellation)
    {
        var trial = new EventTrial();
        foreach (var entry in Entries())
        {
            cancellation.ThrowIfCancellationRequested();
            if (entry.Event is { } data && trial.Try(entry.Line.Stream!, data, entry.Number) is { } cause)
                return BackupFile.DamagedAt(entry.Number, cause);
            if (entry.Table is { Document: not null } table)
                (table.InDirectory ? DirectoryDocuments : OwnDocuments).Add(DocumentOf(entry, table.Document));
        }

        if (trial.LineOfDoubledAlert() is { } line)
            return BackupFile.DamagedAt(line, UserMessage.Of("backup-alert-doubled", "it raises an alert that is already open."));
        return trial.IsEmpty ? Failure.Invalid(Field, "backup-without-events", "The backup holds no events.") : null;
    }

    private BackupEntry EntryOf(BackupLine line, BackupFile file)
    {
        var entry = new BackupEntry(line, Event: null, file.LineNumber, file.LineSize);
        if (line.Scanned is not null)
            return entry;
        if (!isComplete || line is not { Table: { } name, Data.ValueKind: JsonValueKind.Object })
            return entry with { Event = EventOf(line, file) };
        if (CarriedTable.Find(name) is { } table)
            return entry with { Table = table };
        throw new FailureException(Failure.Invalid(
            Field, "backup-later-table",
            $"The backup is from a later release: this one does not know the table '{BackupFile.Shortened(name)}'."));
    }

    private object DocumentOf(BackupEntry entry, Type type)
    {
        var document = Read(entry.Line.Data!.Value, type, entry.Number);
        if (!RestoredAccess.ReachesBeyondTenant(document))
            return document;
        var cause = UserMessage.Of("backup-grants-operator", "no key, member or invitation can have the operator's role.");
        throw new FailureException(BackupFile.DamagedAt(entry.Number, cause));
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

        return Read(data, type, file.LineNumber);
    }

    private object Read(JsonElement data, Type type, long lineNumber)
    {
        try
        {
            if (StoredShape.FaultIn(data, type, "data") is { } fault)
                throw new FailureException(BackupFile.DamagedAt(lineNumber, fault));
            using var json = new MemoryStream(JsonSerializer.SerializeToUtf8Bytes(data));
            return store.Options.Serializer().FromJson(type, json);
        }
        catch (Exception error) when (error is JsonException or FormatException or ArgumentException or InvalidOperationException)
        {
            throw new FailureException(BackupFile.DamagedAt(lineNumber, BackupFile.Unreadable(error)));
        }
    }
}

using System.IO.Compression;
using System.Text.Json;
using Marten;
using Monitoring.Analysis;
using Monitoring.Analysis.Benchmarks;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Warning;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Scoring.Configuration;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Operations.Backups;

/// <param name="Event">Null if the line marks the last scan.</param>
internal sealed record BackupEntry(BackupLine Line, object? Event);

/// <summary>Reads a backup from its start, as often as asked.</summary>
internal sealed class BackupReader(Stream file, IDocumentStore store)
{
    private readonly Dictionary<string, Type> types = store.Options.Events.AllKnownEventTypes()
        .ToDictionary(known => known.EventTypeName, known => known.EventType);

    private long lineNumber;

    public Tenant? Tenant { get; private set; }

    /// <summary>Why it cannot be restored, or null. An event that the projection could not read would stop it for every tenant.</summary>
    public string? Fault()
    {
        try
        {
            var first = true;
            foreach (var (line, recorded) in Entries().Where(entry => entry.Event is not null))
            {
                if (first != recorded is TenantCreated || (line.Stream == TenantEvent.Stream) != recorded is TenantEvent
                    || EnterpriseStreams.IsKey(line.Stream!) != recorded is EnterpriseEvent)
                {
                    throw new FormatException("its event is out of place.");
                }

                _ = ContentOf(recorded);
                first = false;
            }

            return first ? "The backup holds no events." : null;
        }
        catch (Exception error)
            when (error is InvalidDataException or JsonException or FormatException or NotSupportedException or ArgumentException)
        {
            return error is NotSupportedException ? error.Message
                : Tenant is null ? "This is not a backup of Monitoring, which is a gzip file, and must be sent as one."
                : error is InvalidDataException ? $"The backup is damaged: it cannot be unpacked beyond line {lineNumber}."
                : $"The backup is damaged at line {lineNumber}: {error.Message}";
        }
    }

    public IEnumerable<BackupEntry> Entries()
    {
        (file.Position, lineNumber) = (0, 1);
        using var lines = new StreamReader(new GZipStream(file, CompressionMode.Decompress, leaveOpen: true));
        if (Parse<BackupHeader>(lines.ReadLine()) is not { Format: BackupHeader.Name, Tenant: not null } header)
            throw new FormatException();
        if (header.Version > BackupHeader.Current)
            throw FromLaterRelease($"format version {header.Version}");
        Tenant = header.Tenant;

        var count = 0L;
        for (lineNumber++; Parse<BackupLine>(lines.ReadLine()) is var line; lineNumber++)
        {
            if (line.Events is { } stated)
            {
                // Reading on makes gzip check its sum.
                if (stated != count || lines.ReadLine() is not null)
                    throw new FormatException($"it should end after {stated} events.");
                yield break;
            }

            count += line.Scanned is null ? 1 : 0;
            yield return new(line, line.Scanned is null ? EventOf(line) : null);
        }
    }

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

    private static T Parse<T>(string? line) =>
        JsonSerializer.Deserialize<T>(line ?? throw new FormatException("it is cut short."), PublicJson.Options)
            ?? throw new FormatException("it is empty.");

    private static NotSupportedException FromLaterRelease(string what) =>
        new($"The backup is from a later release: this one does not know {what}.");

    private object EventOf(BackupLine line)
    {
        if (line is not { Stream: not null, Type: { } name, At: not null, Data: { ValueKind: JsonValueKind.Object } data })
            throw new FormatException("it is no event.");
        using var json = new MemoryStream(JsonSerializer.SerializeToUtf8Bytes(data));
        return store.Options.Serializer().FromJson(types.GetValueOrDefault(name) ?? throw FromLaterRelease($"the event '{name}'"), json);
    }
}

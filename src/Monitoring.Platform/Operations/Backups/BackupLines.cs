using System.Text.Json;
using System.Text.Json.Serialization;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Operations.Backups;

/// <summary>The first line of a backup, which is gzipped JSON Lines. The format is released: add to it, and never rename.</summary>
internal sealed record BackupHeader(string? Format, int Version, Tenant? Tenant)
{
    public const string Name = "monitoring-backup";
    public const int Current = 1;
}

/// <summary>Any line after the first: an event as it is stored, the checkpoint of the last alert scan, a row, or the end.</summary>
/// <param name="Scanned">On a checkpoint, the version of the alert settings that the scan used. It had seen the events above.</param>
/// <param name="Events">On the last line, the number of events, which shows that the file is complete.</param>
/// <param name="Table">Only in a complete backup: the table of which <c>data</c> is a row.</param>
internal sealed record BackupLine(
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Stream = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Type = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] DateTimeOffset? At = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] JsonElement? Data = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] long? Scanned = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] long? Events = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Table = null);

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

/// <summary>Every other line: an event as it is stored, the point that the last alert scan had reached, or the end.</summary>
/// <param name="Scanned">The version of the rules that the scan used. It had seen the events above this line.</param>
/// <param name="Events">On the last line, their number, which shows that the file is whole.</param>
internal sealed record BackupLine(
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Stream = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Type = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] DateTimeOffset? At = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] JsonElement? Data = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] long? Scanned = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] long? Events = null);

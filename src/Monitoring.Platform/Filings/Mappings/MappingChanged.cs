using Monitoring.Import.Mappings;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Filings.Mappings;

/// <summary>A change of the tenant's mapping, or of a submitter's own. It changes no statement that is already stored.</summary>
/// <param name="Saved">The entries that are new, or have a new meaning.</param>
/// <param name="Removed">The entries that are gone, as they were.</param>
public sealed record MappingChanged(Mapping Saved, Mapping Removed) : Recorded
{
    public const string Stream = "mapping";

    /// <summary>The id of the submitter whose own mapping it changes. Null for the tenant's.</summary>
    public string? Owner { get; init; }
}

using JasperFx.Events;
using Marten;
using Monitoring.Import.Mappings;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Filings.Mappings;

/// <summary>
/// The tenant has one mapping, for everyone's files. A submitter must not change how others' files are read, so what a submitter
/// saves is kept apart, and applies only to that submitter's imports.
/// </summary>
internal sealed class StoredMappings(List<IEvent> events)
{
    public static async Task<StoredMappings> LoadAsync(IQuerySession session, AsOf? asOf, CancellationToken cancellation)
    {
        var events = await Streams.ReadAsync(session, [MappingChanged.Stream], cancellation);
        return new([.. asOf?.Known(events) ?? events]);
    }

    /// <summary>Null for those who work with the tenant's mapping.</summary>
    public static string? OwnerFor(Caller caller) => caller.Role.Has(Permission.ReadPeers) ? null : caller.Author.Id;

    /// <summary>Oldest first.</summary>
    public IEnumerable<IEvent> EventsOf(string? owner) => events.Where(recorded => ((MappingChanged)recorded.Data).Owner == owner);

    public Mapping Of(string? owner) => EventsOf(owner).Select(recorded => (MappingChanged)recorded.Data)
        .Aggregate(Mapping.Empty, (mapping, change) => mapping.Without(change.Removed).With(change.Saved));

    /// <summary>
    /// What the caller's files are read by. A preview shows enterprises' codes, so those that it may not see are left out.
    /// </summary>
    public Mapping ForImportsOf(Caller caller)
    {
        var tenants = Of(owner: null);
        var headings = tenants.Headings.Where(entry => entry.Enterprise is null || caller.MaySee(entry.Enterprise));
        var visible = tenants with { Headings = [.. headings] };
        return OwnerFor(caller) is { } owner ? visible.With(Of(owner)) : visible;
    }
}

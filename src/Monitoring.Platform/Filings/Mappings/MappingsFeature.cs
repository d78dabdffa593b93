using Marten;
using Monitoring.Import.Mappings;
using Monitoring.Platform.Core;

namespace Monitoring.Platform.Filings.Mappings;

internal sealed class MappingsFeature : Feature
{
    public override void AddStorage(StoreOptions store, IServiceProvider services) =>
        store.Events.MapEventType<MappingChanged>("mapping_changed");

    public override void AddRoutes(IEndpointRouteBuilder api)
    {
        var mapping = api.MapGroup("/mapping").WithTags("Imports");
        mapping.MapGet("", MappingQueries.GetAsync).WithSummary("Show what captions and headings are mapped to");
        mapping.MapPut("", MappingCommands.PutAsync).WithSummary("Replace the mapping").Accepts<Mapping>("application/json");
        mapping.MapPatch("", MappingCommands.PatchAsync).WithSummary("Add entries to the mapping").Accepts<Mapping>("application/json");
        mapping.MapDelete("", MappingCommands.ClearAsync).WithSummary("Remove every entry of the mapping");
        mapping.MapGet("/history", MappingQueries.HistoryAsync).WithSummary("List the changes of the mapping, newest first");
    }
}

using Microsoft.Extensions.Configuration;
using Monitoring.Import.Exports;
using Monitoring.Platform.Core;

namespace Monitoring.Platform.Reports.Groups;

internal sealed class GroupsFeature : Feature
{
    public override void AddServices(IServiceCollection services, IConfiguration configuration) => services.AddSingleton<GroupQueries>();

    public override void AddRoutes(IEndpointRouteBuilder api)
    {
        var queries = api.ServiceProvider.GetRequiredService<GroupQueries>();
        var routes = api.MapGroup("/groups").WithTags("Groups");
        routes.MapGet("", queries.ListAsync).WithSummary("List the groups, each with its latest rating");
        routes.MapGet("/{group}", queries.GetAsync).WithSummary("Show a group's members and who owns them");
        routes.MapGet("/{group}/assessments", queries.SeriesAsync).WithSummary("List a group's figures, ratios and rating by quarter");
        routes.MapGet("/{group}/assessments/{period}", queries.AssessAsync).WithSummary("Explain a group's scores in a quarter");
        routes.MapGet("/{group}/worksheets/{period}", queries.WorksheetRouteAsync).WithSummary("Show how a group's statement adds up")
            .Produces<WorksheetView>(additionalContentTypes: SheetWriter.ContentType);
        routes.MapGet("/{group}/eliminations/{period}", queries.EliminationsAsync).WithSummary("List a quarter's eliminations");
        routes.MapGet("/{group}/elimination-template", queries.TemplateRouteAsync).WithSummary("Download a workbook for eliminations")
            .Produces<Stream>(contentType: SheetWriter.ContentType);
        routes.MapGet("/{group}/history", queries.HistoryAsync).WithSummary("List the changes of ownership and eliminations");
    }
}

using Monitoring.Platform.Core;
using Monitoring.Platform.Reports.Rollups;
using Monitoring.Platform.Reports.Structure;
using Monitoring.Platform.Reports.WhatIf;

namespace Monitoring.Platform.Reports.History;

/// <summary>The queries that look at scores across time, or at statements that are not in force. None stores anything.</summary>
internal sealed class HistoryFeature : Feature
{
    public override void AddRoutes(IEndpointRouteBuilder api)
    {
        var enterprise = api.MapGroup("/enterprises/{code}").WithTags("History and analysis");
        enterprise.MapGet("/history", ListHistory.HandleAsync).WithSummary("List what was filed and changed, by whom and when");
        enterprise.MapGet("/movements/{period}", ExplainMovement.HandleAsync).WithSummary("Say why each score moved");
        enterprise.MapPost("/what-if/{period}", AskWhatIf.HandleAsync).WithSummary("Assess other figures, and store nothing");
        enterprise.MapGet("/analysis/{period}", GetAnalysis.HandleAsync)
            .WithSummary("Vertical and horizontal analysis, and the liquidity and stability tables");

        var rollups = api.MapGroup("/rollups").WithTags("Roll-ups");
        rollups.MapGet("", RollupQueries.ListAsync).WithSummary("Sum up a group or a sector, quarter by quarter");
        rollups.MapGet("/moves", RollupQueries.MovesAsync).WithSummary("List who moved between grades");
    }
}

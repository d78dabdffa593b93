using Monitoring.Platform.Core;
using Monitoring.Platform.Core.Access;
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
        enterprise.MapGet("/history", ListHistory.HandleAsync).Needs(Permission.Read, "List what was filed and changed, by whom and when");
        enterprise.MapGet("/movements/{period}", ExplainMovement.HandleAsync).Needs(Permission.Read, "Say why each score moved");
        enterprise.MapPost("/what-if/{period}", AskWhatIf.HandleAsync).Needs(Permission.Read, "Assess other figures, and store nothing");
        enterprise.MapGet("/analysis/{period}", GetAnalysis.HandleAsync)
            .Needs(Permission.Read, "Vertical and horizontal analysis, and the liquidity and stability tables");

        var rollups = api.MapGroup("/rollups").WithTags("Roll-ups");
        rollups.MapGet("", RollupQueries.ListAsync).Needs(Permission.ReadPeers, "Sum up a group or a sector, quarter by quarter");
        rollups.MapGet("/moves", RollupQueries.MovesAsync).Needs(Permission.ReadPeers, "List who moved between grades");
    }
}

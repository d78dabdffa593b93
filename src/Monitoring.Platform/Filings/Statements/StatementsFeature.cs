using Microsoft.Extensions.Configuration;
using Monitoring.Platform.Core;
using Monitoring.Platform.Core.Access;

namespace Monitoring.Platform.Filings.Statements;

internal sealed class StatementsFeature : Feature
{
    public override void AddServices(IServiceCollection services, IConfiguration configuration) =>
        services.AddSingleton<FilingActivity>();

    public override void AddRoutes(IEndpointRouteBuilder api)
    {
        var statements = api.MapGroup("/enterprises/{code}/statements").WithTags("Statements");
        statements.MapPut("/{period}", StatementCommands.SubmitAsync).Needs(Permission.File, "Submit or restate a statement");
        statements.MapDelete("/{period}", StatementCommands.WithdrawAsync).Needs(Permission.File, "Withdraw a statement");
        statements.MapGet("/{period}", StatementQueries.GetAsync).Needs(Permission.Read, "Show a statement as reported");
        statements.MapGet("", StatementQueries.ListAsync).Needs(Permission.Read, "List an enterprise's statements in force");
    }
}

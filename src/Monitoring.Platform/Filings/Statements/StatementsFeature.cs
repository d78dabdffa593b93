using Marten;
using Microsoft.Extensions.Configuration;
using Monitoring.Platform.Core;

namespace Monitoring.Platform.Filings.Statements;

internal sealed class StatementsFeature : Feature
{
    public override void AddServices(IServiceCollection services, IConfiguration configuration) =>
        services.AddSingleton<FilingActivity>();

    public override void AddStorage(StoreOptions store, IServiceProvider services) => Repeats.Declare(store);

    public override void AddRoutes(IEndpointRouteBuilder api)
    {
        var statements = api.MapGroup("/enterprises/{code}/statements").WithTags("Statements");
        statements.MapPut("/{period}", StatementCommands.SubmitAsync).WithSummary("Submit or restate a statement");
        statements.MapDelete("/{period}", StatementCommands.WithdrawAsync).WithSummary("Withdraw a statement");
        statements.MapGet("/{period}", StatementQueries.GetAsync).WithSummary("Show a statement as reported");
        statements.MapGet("", StatementQueries.ListAsync).WithSummary("List an enterprise's statements in force");
    }
}

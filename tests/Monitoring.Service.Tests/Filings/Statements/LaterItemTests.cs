using Marten;
using Microsoft.Extensions.DependencyInjection;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Service.Tests.Support;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Filings.Statements;

/// <summary>While nodes are upgraded one by one, a newer one may store an item that an older one does not know.</summary>
public sealed class LaterItemTests(SharedService shared)
{
    private const string Known = "total_assets=1000 current_assets=600 equity=550 current_liabilities=300";

    [Fact]
    public async Task An_event_with_an_unknown_item_does_not_stop_the_projection()
    {
        var admin = await shared.NewTenantAsync();
        await AppendLaterStatementAsync(admin.Tenant);

        await admin.SubmitAsync("B", "2024Q4", Sound);

        Assert.Equal(2, (await admin.AssessmentAsync("B", "2024Q4")).Count("peers"));
        Assert.Equal(0.55, (await admin.AssessmentAsync("A", "2024Q4")).Number("ratios.autonomy.value"));
    }

    [Fact]
    public async Task An_undo_writes_the_unknown_item_back()
    {
        var admin = await shared.NewTenantAsync();
        await AppendLaterStatementAsync(admin.Tenant);
        var import = await admin.ImportAsync(Csv(("A", "2024Q4", Sound)));

        await admin.PostAsync($"/imports/{import.Text("id")}/undo?wait=true");

        await using var session = (await StoreAsync()).QuerySession(admin.Tenant);
        var events = await session.Events.FetchStreamAsync("enterprise/A", token: TestContext.Current.CancellationToken);
        var restored = Assert.IsType<StatementRestated>(events[^1].Data).Statement;
        Assert.Equal($"{Known} later_item=7", restored.Amounts);
        Assert.Equal($"{Known} later_flow=5/12", restored.Comparatives!.Single().Amounts);
    }

    private async Task<IDocumentStore> StoreAsync() => (await shared.GetAsync()).Services.GetRequiredService<IDocumentStore>();

    private async Task AppendLaterStatementAsync(string tenant)
    {
        var cancellation = TestContext.Current.CancellationToken;
        var yearBefore = new StoredColumn(new(2023, 4), $"{Known} later_flow=5/12");
        var statement = new StoredStatement(new(2024, 4), $"later_item=7 {Known}", "UAH", null, "10.71", [yearBefore]);
        await using var writer = await EnterpriseWriter.BeginAsync(await StoreAsync(), tenant, ["A"], cancellation);
        writer.Append("A", [new StatementSubmitted(statement) { By = new("key:1", "A newer node") }]);
        await writer.CommitAsync(cancellation);
    }
}

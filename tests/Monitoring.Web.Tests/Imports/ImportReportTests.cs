using Monitoring.Service.Tests.Support;
using Npgsql;
using static Microsoft.Playwright.Assertions;

namespace Monitoring.Web.Tests.Imports;

public sealed class ImportReportTests(WebFixture web)
{
    [Fact]
    public async Task An_import_is_cancelled_and_an_undoing_says_what_will_go()
    {
        var admin = await web.NewTenantAsync();
        var both = Fixtures.Csv(("BOTH", "2024Q4", Fixtures.Sound));
        var first = await admin.ImportAsync(Fixtures.Csv(("GOES", "2024Q4", Fixtures.Sound), ("BOTH", "2024Q4", Fixtures.Sound)));
        await admin.ImportAsync(both);
        await using var tab = await web.OpenAsync(await WebFixture.EnrolAsync(admin, "analyst"));

        await using (await PauseImportsAsync(admin))
        {
            await tab.GoAsync($"/imports/{(await admin.PostAsync("/imports", both)).Text("id")}");
            await tab.Button("Cancel this import").ClickAsync();
            await tab.ConfirmAsync("Cancel this import");
            await tab.ShowsAsync("cancelled the import");
        }

        await tab.GoAsync($"/imports/{first.Text("id")}");
        await tab.Button("Undo this import").ClickAsync();
        var dialog = tab.Page.Locator(".rz-dialog");
        await Expect(dialog).ToContainTextAsync("Statements to withdraw: 1. GOES");
        await Expect(dialog).ToContainTextAsync("also filed elsewhere: 1.");
    }

    /// <summary>Takes the tenant's import lock, as another node would, until the connection is closed.</summary>
    private static async Task<NpgsqlConnection> PauseImportsAsync(ApiClient admin)
    {
        var unpooled = new NpgsqlConnectionStringBuilder(admin.Service.Database) { Pooling = false };
        var connection = new NpgsqlConnection(unpooled.ConnectionString);
        await connection.OpenAsync(TestContext.Current.CancellationToken);

        await using var take = new NpgsqlCommand("select pg_advisory_lock(hashtextextended($1, 0))", connection);
        take.Parameters.AddWithValue($"imports/{admin.Tenant}");
        await take.ExecuteNonQueryAsync(TestContext.Current.CancellationToken);
        return connection;
    }
}

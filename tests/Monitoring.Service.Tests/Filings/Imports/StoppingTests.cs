using System.Net;
using System.Text.Json.Nodes;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;
using Monitoring.Analysis;
using Monitoring.Platform.Filings.Imports;
using Monitoring.Service.Tests.Support;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Filings.Imports;

public sealed class StoppingTests(SharedService shared)
{
    private static readonly string File = Csv(("A", "2024Q4", Sound));

    [Fact]
    public async Task A_queued_import_is_cancelled_and_stores_nothing()
    {
        var admin = await shared.NewTenantAsync();
        await using (await StoredImports.PauseAsync(admin))
        {
            var path = $"/imports/{(await admin.PostAsync("/imports", File)).Text("id")}/cancel";

            var cancelled = await admin.PostAsync(path);

            Assert.Equal(("failed", true), (cancelled.Text("status"), (bool)cancelled["cancelled"]!));
            Assert.Equal("cancelled", Assert.Single((await admin.PostAsync(path)).List("problems")).Text("code"));
        }

        var next = await admin.ImportAsync(File);
        Assert.Equal(1, next.Count("accepted"));
        Assert.Equal(HttpStatusCode.Conflict, await admin.StatusAsync("POST", $"/imports/{next.Text("id")}/cancel"));
    }

    [Fact]
    public async Task What_a_cancelled_import_stored_stays_and_can_be_undone()
    {
        var admin = await shared.NewTenantAsync();
        var firstBatch =
            from code in "ABCDEFGHIJKLMNOPQRST"
            from back in Enumerable.Range(0, FilingBatches.StatementsPerBatch / 20)
            select ($"{code}", $"{new Quarter(2024, 4) - back}", Sound);

        // Enterprises share a few locks by the hash of their codes, and Z shares none with those of the first batch.
        string path;
        await using (await StoredImports.BlockAsync(admin, "Z"))
        {
            path = $"/imports/{(await admin.PostAsync("/imports", Csv([.. firstBatch, ("Z", "2024Q4", Sound)]))).Text("id")}";
            await Eventually.TrueAsync(async () => (await admin.GetAsync(path)).Count("accepted") > 0);

            await admin.PostAsync($"{path}/cancel");

            // The next import runs although the cancelled one's batch is still blocked.
            Assert.Equal(1, (await admin.ImportAsync(File, "dry_run=true")).Count("unchanged"));
        }

        var undoing = await admin.PostAsync($"{path}/undo?wait=true");
        Assert.Equal((2_000, 2_000), ((await admin.GetAsync(path)).Count("accepted"), undoing.Count("withdrawn")));
        Assert.Equal(HttpStatusCode.NotFound, await admin.StatusAsync("GET", "/enterprises/Z"));
        Assert.Equal(HttpStatusCode.Conflict, await admin.StatusAsync("POST", $"/imports/{undoing.Text("id")}/cancel"));
    }

    [Fact]
    public async Task An_import_that_is_cut_off_at_every_start_is_given_up()
    {
        var admin = await shared.NewTenantAsync();
        JsonNode import;
        await using (await StoredImports.PauseAsync(admin))
        await using (await StoredImports.BlockAsync(admin, "A"))
        {
            import = await admin.PostAsync("/imports", File);
            await StoredImports.SaveAsync(admin, await StoredImports.LoadAsync(admin, import) with { Total = 1 });
            for (var attempt = 1; attempt <= new ImportOptions().MaxAttempts; attempt++)
            {
                using var crash = new CancellationTokenSource();
                var running = SupervisorOf(admin, new()).AttemptAsync(await StoredImports.LoadAsync(admin, import), crash.Token);
                await Eventually.TrueAsync(async () => (await StoredImports.LoadAsync(admin, import)).Attempts == attempt);
                await crash.CancelAsync();
                await Assert.ThrowsAnyAsync<OperationCanceledException>(() => running);
            }
        }

        Assert.Equal(1, (await admin.ImportAsync(File)).Count("accepted"));
        await AssertGivenUpAsync(admin, import);
    }

    [Fact]
    public async Task An_import_that_hangs_is_given_up()
    {
        var admin = await shared.NewTenantAsync();
        await using var paused = await StoredImports.PauseAsync(admin);
        await using var blocked = await StoredImports.BlockAsync(admin, "A");
        var import = await admin.PostAsync("/imports", File);

        var supervisor = SupervisorOf(admin, new() { MaxStallSeconds = 1 });
        await supervisor.AttemptAsync(await StoredImports.LoadAsync(admin, import), TestContext.Current.CancellationToken);

        await AssertGivenUpAsync(admin, import);
    }

    private static ImportSupervisor SupervisorOf(ApiClient admin, ImportOptions options) =>
        ActivatorUtilities.CreateInstance<ImportSupervisor>(StoredImports.ServicesOf(admin), Options.Create(options));

    private static async Task AssertGivenUpAsync(ApiClient admin, JsonNode import)
    {
        var ended = await admin.GetAsync($"/imports/{import.Text("id")}");
        Assert.Equal(("failed", "given-up", 0), (ended.Text("status"), ended.Text("problems.0.code"), ended.Count("accepted")));
    }
}

using System.Net;
using Monitoring.Analysis.Statements;
using Monitoring.Service.Tests.Support;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Scoring.Projection;

public sealed class ProjectionTests(SharedService shared, TestPostgres postgres)
{
    private const string WholeTable = "/assessments?format=csv&ratios=true";

    [Fact]
    public async Task A_peers_filing_rescores_its_cohort_and_no_other()
    {
        var admin = await shared.NewTenantAsync();
        await admin.ImportAsync(Panel(enterprises: 40, quarters: 1));
        var cohorts = (await admin.ListAsync("/cohorts")).Select(cohort => cohort.Text("cohort")).ToArray();
        async Task<double[]> ScoresOf(string cohort) =>
        [
            .. (await admin.ListAsync($"/assessments?cohort={cohort}&tag=generated"))
            .Select(row => row.Number("methods.financial_potential.score")),
        ];
        var (own, other) = (await ScoresOf(cohorts[0]), await ScoresOf(cohorts[1]));

        await admin.SubmitAsync("LATE", "2024Q4", Insolvent, sector: cohorts[0]);
        Assert.All(own.Zip(await ScoresOf(cohorts[0])), pair => Assert.NotEqual(pair.First, pair.Second));
        Assert.Equal(other, await ScoresOf(cohorts[1]));

        await admin.DeleteAsync("/enterprises/LATE/statements/2024Q4?wait=true");
        Assert.Equal(own, await ScoresOf(cohorts[0]));
    }

    [Fact]
    public async Task A_late_statement_changes_later_quarters_and_a_new_sector_moves_them_all()
    {
        var admin = await shared.NewTenantAsync();
        await admin.SubmitAsync("A", "2023Q4", Sound.With(("revenue", 15_000)));
        Assert.Null((await admin.AssessmentAsync("A", "2023Q4")).At("growth.revenue"));
        await admin.SubmitAsync("A", "2022Q4", Sound);
        Assert.Equal(1.25, (await admin.AssessmentAsync("A", "2023Q4")).Number("growth.revenue"));

        await admin.SubmitAsync("A", "2024Q4", Sound, sector: "46.90");
        Assert.Equal(["46", "46", "46"], (await admin.ListAsync("/cohorts")).Select(cohort => cohort.Text("cohort")));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task Scores_do_not_depend_on_the_order_of_arrival(int seed)
    {
        var lines = Panel(enterprises: 24, quarters: 7, seed: seed).TrimEnd().Split('\n');
        var (inOrder, shuffled) = (await shared.NewTenantAsync(), await shared.NewTenantAsync());
        await inOrder.ImportAsync(string.Join('\n', lines));

        new Random(seed).Shuffle(lines.AsSpan(1));
        await Task.WhenAll(lines.Skip(1).Chunk(25).Select(rows => shuffled.ImportAsync(string.Join('\n', [lines[0], .. rows]))));

        Assert.Equal(24 * 7, (await inOrder.ListAsync("/assessments?limit=1000")).Length);
        Assert.Equal(await inOrder.TextAsync(WholeTable), await shuffled.TextAsync(WholeTable));
    }

    [Fact]
    public async Task No_statement_however_odd_stops_the_projection()
    {
        var (admin, random) = (await shared.NewTenantAsync(), new Random(5));
        decimal[] odd = [0, 1, -1, 0.000001m, -0.000001m, 999_999_999_999_999m, -999_999_999_999_999m, 7e27m, -7e27m];
        string[] balancing = ["noncurrent_assets", "noncurrent_liabilities"];
        var accepted = 0;
        for (var i = 0; i < 150; i++)
        {
            var items = Item.All.ToArray().Where(item => !balancing.Contains(item.Id) && random.Next(4) > 0)
                .ToDictionary(item => item.Id, _ => odd[random.Next(i % 10 == 0 ? odd.Length : odd.Length - 2)]);
            var size = Math.Abs(odd[random.Next(1, odd.Length - 2)]);
            var body = items.With(
                ("total_assets", size), ("current_assets", size * (i % 2)), ("equity", -size), ("current_liabilities", 0));
            var status = await admin.StatusAsync(
                "PUT", $"/enterprises/E{i % 15}/statements/{2022 + (i / 60)}Q{1 + (i / 15 % 4)}",
                new { months = 3 * random.Next(1, 5), items = body });
            Assert.True(status is HttpStatusCode.OK or HttpStatusCode.UnprocessableEntity, $"{status}");
            accepted += status == HttpStatusCode.OK ? 1 : 0;
        }

        await admin.SubmitAsync("LAST", "2024Q4", Sound);
        var rows = await admin.ListAsync("/assessments?limit=1000&ratios=true");
        Assert.InRange(accepted, 100, 150);
        Assert.Equal(accepted + 1, rows.Length);
        foreach (var row in rows.Where((_, index) => index % 5 == 0))
            await admin.AssessmentAsync(row.Text("enterprise"), row.Text("period"));
        foreach (var cohort in await admin.ListAsync("/cohorts"))
            await admin.GetAsync($"/cohorts/{cohort.Text("cohort")}/{cohort.Text("period")}");
    }

    [Fact]
    public async Task A_rebuild_equals_the_live_result_and_a_restart_keeps_it()
    {
        var database = await postgres.CreateDatabaseAsync();
        ApiClient admin;
        string live;
        await using (var service = await TestService.StartAsync(database))
        {
            admin = await service.NewTenantAsync();
            await admin.ImportAsync(Panel(enterprises: 40, quarters: 6));
            await admin.SubmitAsync("GEN-000001", "2024Q2", Insolvent);
            await admin.DeleteAsync("/enterprises/GEN-000002/statements/2024Q1");
            await admin.PatchAsync("/enterprises/GEN-000003?wait=true", new { sector = "Retail" });
            live = await admin.TextAsync(WholeTable);

            await service.Operator.PostAsync("/rebuilds?wait=true");
            Assert.Equal(live, await admin.TextAsync(WholeTable));
        }

        await using var restarted = await TestService.StartAsync(database);
        Assert.Equal(live, await (admin with { Service = restarted }).TextAsync(WholeTable));
        Assert.Equal(1 + 239, live.Count(letter => letter == '\n'));
    }
}

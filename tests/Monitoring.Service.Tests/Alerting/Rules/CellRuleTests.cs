using System.Net;
using Monitoring.Service.Tests.Operations.Backups;
using Monitoring.Service.Tests.Support;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Alerting.Rules;

public sealed class CellRuleTests(SharedService shared)
{
    [Fact]
    public async Task A_cells_share_is_the_reviews_and_the_first_filers_of_a_quarter_decide_nothing()
    {
        var admin = await NewTenantAsync();
        var condition = new { kind = "cell_share", method = "rating", cell = new { section = "C" }, share = 0.3 };
        await admin.PostAsync("/rules", new { id = "cell", condition });

        var alert = Assert.Single(await admin.ScanAsync());
        var review = Assert.Single((await admin.GetAsync("/review?section=C&periods=2024")).List("totals"));
        Assert.Equal(review.Number("figures.crisis_liabilities_share"), alert.Number("evidence.value"));
        Assert.Equal(
            "Sector C (manufacturing): 55.6% of liabilities (₴10.5\u00A0k of ₴18.9\u00A0k) are at crisis in 2024Q4",
            alert.Text("message").Split(", by")[0]);
        Assert.Equal("A", Assert.Single(alert.List("evidence.cell.largest")).Text("enterprise"));
        var opened = Assert.Single(await admin.ListAsync("/cases?kind=cell"));
        Assert.Equal(("c", 18900), (opened.Text("cell.section"), opened.Number("exposure")));

        var submitter = await admin.AsAsync("submitter", "A");
        Assert.Empty(await submitter.ListAsync("/alerts"));
        Assert.Equal(HttpStatusCode.NotFound, await submitter.StatusAsync("GET", $"/alerts/{alert.Text("id")}"));

        var copy = await BackupTests.RestoreAsync(admin.Service, await BackupTests.BackUpAsync(admin));
        await copy.ScanAsync();
        Assert.Equal(await admin.TextAsync("/alerts"), await copy.TextAsync("/alerts"));

        Assert.Single(await admin.FileAndScanAsync("B", Sound, "2025Q4"));
        await admin.ImportAsync(Csv(("A", "2025Q4", Sound), ("C", "2025Q4", Sound), ("D", "2025Q4", Sound)));
        Assert.Empty(await admin.ScanAsync());
    }

    [Fact]
    public async Task A_rise_is_watched_in_each_sector_on_its_own()
    {
        var admin = await NewTenantAsync();
        foreach (var period in new[] { "2023Q4", "2024Q4" })
            await admin.SubmitAsync("SHOP", period, Insolvent, sector: "47.11");
        var rule = new { id = "rise", condition = new { kind = "cell_share", method = "rating", each = "sector", by = 0.1 } };

        var trial = await admin.PostAsync("/rule-trials", rule);
        Assert.Equal((2, 1), (trial.Count("in_scope"), trial.Count("would_raise")));

        await admin.PostAsync("/rules", rule);
        var alert = Assert.Single(await admin.ScanAsync());
        Assert.Equal(("10", "10"), (alert.Text("cell.sector"), alert.Text("cohort")));
        Assert.Contains("up from 0% a year before. Enterprises: 4 filed", alert.Text("message"), StringComparison.Ordinal);
        Assert.Contains("Adding most: A 55.6 points.", alert.Text("message"), StringComparison.Ordinal);

        await admin.SubmitAsync("SHOP", "2023Q4", Sound, sector: "47.11");
        Assert.Equal(2, (await admin.ScanAsync()).Length);
    }

    [Fact]
    public async Task A_condition_that_could_mean_nothing_is_refused()
    {
        var admin = await shared.NewTenantAsync();
        Task<Reply> SaveAsync(object condition, object? scope = null) =>
            admin.SendAsync("POST", "/rules", new { id = "cell", condition, scope });
        const string Kind = "cell_share";

        (await SaveAsync(new { kind = Kind, method = "rating" })).IsInvalid("condition.share");
        (await SaveAsync(new { kind = Kind, method = "rating", by = 10 })).IsInvalid("condition.by");
        (await SaveAsync(new { kind = Kind, method = "rating", by = 0.1, cell = new { size = "huge" } })).IsInvalid("condition.cell.size");
        (await SaveAsync(new { kind = Kind, method = "rating", by = 0.1, cell = new { size = "large" }, each = "size" }))
            .IsInvalid("condition.each");
        (await SaveAsync(new { kind = Kind, method = "rating", by = 0.1 }, new { tag = "bank" })).IsInvalid("scope");
    }

    /// <summary>Four bakeries, of which one falls into crisis in 2024 and then owes 10,500 of their 18,900.</summary>
    private async Task<ApiClient> NewTenantAsync()
    {
        var admin = await shared.NewTenantAsync();
        await admin.KeepRulesAsync();
        await admin.ImportAsync(Csv(
            from code in "ABCD"
            from year in Enumerable.Range(2023, 2)
            select ($"{code}", $"{year}Q4", code == 'A' && year == 2024 ? Insolvent : Sound)));
        return admin;
    }
}

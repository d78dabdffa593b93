using Microsoft.Extensions.DependencyInjection;
using Monitoring.Platform.Alerting.Cases;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Caching;
using Monitoring.Platform.Scoring.Indexes;
using Monitoring.Platform.Scoring.Risks;
using Monitoring.Platform.Scoring.Snapshots;
using Monitoring.Service.Tests.Alerting.Cases;
using Monitoring.Service.Tests.Support;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Scoring.Indexes;

public sealed class ScoreIndexTests(SharedService shared)
{
    private static readonly string[] Lists =
    [
        "/portfolio?show=all&sort=change", "/portfolio?period=2024Q2&method=rating", "/rollups?from=2024Q3&to=2024Q3&by=cohort",
        "/rollups/moves?from=2024Q4&to=2024Q4", "/review?by=sector&periods=2024Q2,2025Q1", "/flags", "/cases?sort=name",
    ];

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task After_each_kind_of_change_the_lists_are_those_that_the_events_give_afresh()
    {
        var admin = await shared.NewTenantAsync();
        await admin.ImportAsync(Panel(enterprises: 16, quarters: 4));
        var codes = (await admin.ListAsync("/enterprises")).Select(enterprise => enterprise.Text("code")).ToList();
        await AssertSameAsReplayedAsync(admin);

        Func<Task>[] changes =
        [
            () => admin.SubmitAsync(codes[0], "2025Q1", Insolvent),
            () => admin.SubmitAsync("A-NEWCOMER", "2024Q2", Insolvent),
            () => admin.PostAsync("/scans?wait=true"),
            () => admin.DeleteAsync($"/enterprises/{codes[1]}/statements/2024Q4?wait=true"),
            () => admin.PatchAsync($"/enterprises/{codes[2]}?wait=true", new { sector = "99.00", name = "Moved" }),
            () => admin.DeleteAsync("/enterprises/A-NEWCOMER/statements/2024Q2?wait=true"),
        ];
        foreach (var change in changes)
        {
            await change();
            await AssertSameAsReplayedAsync(admin);
        }
    }

    [Fact]
    public async Task A_history_is_scored_again_to_the_very_scores_that_are_stored()
    {
        var admin = await shared.NewTenantAsync();
        await admin.ImportAsync(Panel(enterprises: 24, quarters: 6));
        await using var snapshot = await Service<ScoreReader>(admin).OpenAsync(admin.Tenant, Cancellation);
        var indexed = await Service<ScoreIndexCache>(admin).OfAsync(snapshot, Cancellation);

        var histories = await indexed.HistoriesAsync([.. indexed.Index.Enterprises.Select(one => one.Code)], upTo: null, Cancellation);

        var rows = histories.SelectMany(history => history).ToList();
        var stored = await snapshot.ScoresAsync([.. rows.Select(row => row.Cohort.Key).Distinct()], Cancellation);
        Assert.Equal(24 * 6, rows.Count);
        foreach (var cohort in stored)
        {
            var members = rows.Where(row => row.Cohort.Key == cohort.Key).OrderBy(row => row.Enterprise, StringComparer.Ordinal).ToList();
            Assert.Equal(cohort.Scores, members.SelectMany(row => row.Cohort.Scores));
            Assert.Equal(cohort.Grades, members.SelectMany(row => row.Cohort.Grades));
            Assert.Equal(cohort.RiskValues, members.SelectMany(row => row.Cohort.RiskValues));
        }
    }

    [Fact]
    public async Task A_filing_replaces_only_its_own_cohort_and_an_older_snapshot_still_sees_its_own_state()
    {
        var admin = await shared.NewTenantAsync();
        await admin.SubmitAsync("BAKER", "2024Q4", Sound);
        await admin.SubmitAsync("SHOP", "2024Q4", Sound, sector: "47.11");
        await using var older = await Service<ScoreReader>(admin).OpenAsync(admin.Tenant, Cancellation);
        var before = await Service<RiskReader>(admin).LatestAsync(older, Cancellation);

        await admin.SubmitAsync("BAKER", "2024Q4", Insolvent);
        await admin.SubmitAsync("MILL", "2024Q4", Sound);
        var after = await LatestAsync(admin);
        var again = await Service<RiskReader>(admin).LatestAsync(older, Cancellation);

        Assert.Same(before.Find("SHOP"), after.Find("SHOP"));
        Assert.NotEqual(before.Find("BAKER")!.Rating, after.Find("BAKER")!.Rating);
        Assert.Equal(before.Find("BAKER")!.Rating, again.Find("BAKER")!.Rating);
        Assert.Null(again.Index.Find("MILL"));
        Assert.Same(after, await LatestAsync(admin));
        Assert.InRange(Gauges.Read((TestService)admin.Service, "monitoring.cache.size")!.Value, after.Bytes, double.MaxValue);
    }

    [Fact]
    public async Task The_sectors_notice_who_files_for_the_next_quarter()
    {
        var admin = await shared.NewTenantAsync();
        await admin.ImportAsync(Csv(("A", "2023Q4", Sound), ("B", "2023Q4", Sound), ("A", "2024Q4", Sound)));
        Assert.Equal(1, (await admin.GetAsync("/sectors")).Count("items.0.points.1.not_filed.total"));

        await admin.SubmitAsync("B", "2024Q4", Sound);

        Assert.Equal(0, (await admin.GetAsync("/sectors")).Count("items.0.points.1.not_filed.total"));
    }

    [Fact]
    public async Task An_older_snapshot_lists_the_cases_as_it_saw_them()
    {
        var admin = await shared.NewTenantAsync();
        await admin.OpenCasesAsync("A");
        var heads = new CaseHeads(Service<NodeCache>(admin));
        var caller = new Caller(admin.Tenant, new("key:1", "A key"), Role.Admin);
        await using var older = await Service<ScoreReader>(admin).OpenAsync(admin.Tenant, Cancellation);

        await admin.PatchAsync(await admin.CaseOfAsync("A"), new { due = "2099-01-31" });
        await admin.OpenCasesAsync("A", "B");
        await using var newer = await Service<ScoreReader>(admin).OpenAsync(admin.Tenant, Cancellation);

        async Task<IEnumerable<(string, bool)>> DueInAsync(Snapshot snapshot) =>
            from head in await heads.AllAsync(snapshot.Session, caller, Cancellation)
            where head.Kind == SubjectKind.Enterprise
            select (head.SubjectId, head.Due is not null);
        Assert.Equal([("A", true), ("B", false)], await DueInAsync(newer));
        Assert.Equal([("A", false)], await DueInAsync(older));
    }

    private static T Service<T>(ApiClient client)
        where T : notnull => ((TestService)client.Service).Services.GetRequiredService<T>();

    private static Task<LatestScores> LatestAsync(ApiClient client) => Service<ScoreIndexCache>(client)
        .ReadAsync(client.Tenant, asOf: null, indexed => indexed.LatestAsync(upTo: null, Cancellation), Cancellation);

    /// <summary>A query of the past uses nothing that is cached or stored but events.</summary>
    private static async Task AssertSameAsReplayedAsync(ApiClient admin)
    {
        foreach (var list in Lists)
        {
            var live = (await admin.GetAsync(list)).AsObject();
            var separator = list.Contains('?', StringComparison.Ordinal) ? '&' : '?';
            var replayed = (await admin.GetAsync($"{list}{separator}as_of=2999-01-01T00:00:00Z")).AsObject();
            live.Remove("as_of");
            replayed.Remove("as_of");
            Assert.Equal(replayed.ToJsonString(), live.ToJsonString());
        }
    }
}

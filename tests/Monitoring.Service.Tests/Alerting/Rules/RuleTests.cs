using System.Net;
using System.Text;
using Monitoring.Service.Tests.Support;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Alerting.Rules;

public sealed class RuleTests(SharedService shared)
{
    private static readonly object Critical = new { kind = "method", method = "bankruptcy_warning", level = "crisis" };

    [Fact]
    public async Task A_new_tenant_has_the_default_rules() => Assert.Equal(
        ["critical-state", "broad-crisis", "sharp-fall", "sector-crisis", "overdue", "rating-crisis", "downgrade", "covenant-breach",
         "covenant-near"],
        (await (await shared.NewTenantAsync()).ListAsync("/rules")).Select(rule => rule.Text("id")));

    [Theory]
    [InlineData("""{"id":"Bad id","condition":{"kind":"overdue"}}""", "id")]
    [InlineData("""{"id":"r"}""", "condition")]
    [InlineData("""{"id":"r","condition":{"kind":"other"}}""", "condition.kind")]
    [InlineData("""{"id":"r","condition":{"kind":"overdue","share":0.5}}""", "condition.share")]
    [InlineData("""{"id":"r","condition":{"kind":"method","method":"altman","level":"crisis"}}""", "condition.method")]
    [InlineData("""{"id":"r","condition":{"kind":"method","method":"taffler"}}""", "condition.level")]
    [InlineData("""{"id":"r","condition":{"kind":"method","method":"taffler","level":"ok"}}""", "condition.level")]
    [InlineData("""{"id":"r","condition":{"kind":"method","method":"taffler","level":"watch, crisis"}}""", "condition.level")]
    [InlineData("""{"id":"r","condition":{"kind":"method","method":"ben_dovbnia","level":"crisis"}}""", "condition.level")]
    [InlineData("""{"id":"r","condition":{"kind":"method","method":"taffler","grade":"critical"}}""", "condition.grade")]
    [InlineData("""{"id":"r","condition":{"kind":"method","method":"korobov","level":"watch"}}""", "condition.score")]
    [InlineData("""{"id":"r","condition":{"kind":"ratio","ratio":"liquidity","below":1}}""", "condition.ratio")]
    [InlineData("""{"id":"r","condition":{"kind":"ratio","ratio":"leverage","below":1,"above":2}}""", "condition.below")]
    [InlineData("""{"id":"r","condition":{"kind":"several","methods":["taffler"],"at_least":2}}""", "condition.at_least")]
    [InlineData("""{"id":"r","condition":{"kind":"several","methods":["taffler",null],"at_least":1}}""", "condition.methods")]
    [InlineData("""{"id":"r","condition":{"kind":"fall","method":"taffler","by":0,"over":"year"}}""", "condition.by")]
    [InlineData("""{"id":"r","condition":{"kind":"cohort_share","method":"taffler","share":25}}""", "condition.share")]
    [InlineData("""{"id":"r","condition":{"kind":"overdue"},"quarters":0}""", "quarters")]
    [InlineData("""{"id":"r","condition":{"kind":"overdue"},"severity":"loud"}""", "severity")]
    [InlineData("""{"id":"r","condition":{"kind":"overdue"},"scope":{"enterprises":[]}}""", "scope.enterprises")]
    [InlineData("""{"id":"r","condition":{"kind":"covenant","state":"met"}}""", "condition.state")]
    [InlineData("""{"id":"r","condition":{"kind":"overdue"},"subjects":"both"}""", "subjects")]
    [InlineData("""{"id":"r","condition":{"kind":"method","method":"life_cycle","level":"crisis"},"subjects":"groups"}""", "subjects")]
    [InlineData("""{"id":"r","condition":{"kind":"covenant","state":"near"},"subjects":"groups","scope":{"tag":"x"}}""", "subjects")]
    public async Task An_invalid_rule_is_refused_with_its_field(string json, string field) =>
        (await (await shared.NewTenantAsync()).SendAsync("POST", "/rules", new StringContent(json, Encoding.UTF8, "application/json")))
            .IsInvalid(field);

    [Fact]
    public async Task A_wrong_word_is_answered_with_the_right_ones()
    {
        var reply = await (await shared.NewTenantAsync())
            .SendAsync("POST", "/rules", new { id = "r", condition = Critical, severity = "loud" });
        Assert.Equal("severity must be one of: info, warning, critical.", reply.Json.Text("detail"));
    }

    [Fact]
    public async Task A_change_keeps_what_it_leaves_out()
    {
        var admin = await shared.NewTenantAsync();
        await admin.PostAsync("/rules", new { id = "mine", name = "Mine", condition = Critical, quarters = 2 });
        Assert.Equal(HttpStatusCode.Conflict, await admin.StatusAsync("POST", "/rules", new { id = "mine", condition = Critical }));
        await admin.PatchAsync("/rules/mine", new { severity = "info" });
        var rule = await admin.GetAsync("/rules/mine");
        Assert.Equal(("Mine", 2, "info", "crisis"),
            (rule.Text("name"), rule.Count("quarters"), rule.Text("severity"), rule.Text("condition.level")));
        Assert.Equal(HttpStatusCode.NotFound, await (await shared.NewTenantAsync()).StatusAsync("GET", "/rules/mine"));
    }

    [Fact]
    public async Task A_scope_narrows_a_rule_to_a_sector_group_tag_or_list()
    {
        var admin = await shared.NewTenantAsync();
        await admin.ImportAsync(Csv(("A", "2024Q4", Insolvent), ("B", "2024Q4", Insolvent), ("C", "2024Q4", Insolvent)));
        await admin.SubmitAsync("D", "2024Q4", Insolvent, sector: "46.90");
        await admin.PatchAsync("/enterprises/A", new { group = "North" });
        await admin.PatchAsync("/enterprises/B?wait=true", new { tags = new[] { "listed" } });

        async Task<string> Covered(object scope) => string.Concat(
            (await admin.PostAsync("/rule-trials", new { condition = Critical, scope })).List("items")
                .Select(item => item.Text("enterprise")).Order());
        Assert.Equal("ABCD", await Covered(new { }));
        Assert.Equal("D", await Covered(new { sector = "46" }));
        Assert.Equal("ABC", await Covered(new { sector = "C" }));
        Assert.Equal("A", await Covered(new { group = "North" }));
        Assert.Equal("B", await Covered(new { tag = "listed" }));
        Assert.Equal("C", await Covered(new { enterprises = new[] { "C", "D" }, sector = "10.71" }));
        Assert.Null((await admin.PatchAsync("/rules/sharp-fall", new { scope = new { tag = "listed" } }))["idle"]);
        Assert.Contains("covers no", (await admin.PatchAsync("/rules/sharp-fall", new { scope = new { tag = "lsted" } })).Text("idle"));
    }

    [Fact]
    public async Task A_trial_replays_history_and_stores_nothing()
    {
        var admin = await shared.NewTenantAsync();
        await admin.ImportAsync(Csv(
            ("TWICE", "2021Q4", Insolvent), ("TWICE", "2022Q4", Sound), ("TWICE", "2023Q4", Insolvent), ("TWICE", "2024Q4", Insolvent),
            ("NEVER", "2024Q4", Sound)));
        var rules = await admin.TextAsync("/rules");
        var trial = await admin.PostAsync("/rule-trials", new { condition = Critical });

        Assert.Equal((2, 2, 1, 1), (trial.Count("alerts"), trial.Count("in_scope"), trial.Count("subjects"), trial.Count("raised_now")));
        Assert.Equal(
            [("2023Q4", null), ("2021Q4", "2022Q4")], trial.List("items").Select(item => (item.Text("raised"), (string?)item["resolved"])));
        Assert.Equal(1, (await admin.PostAsync("/rule-trials", new { id = "critical-state", quarters = 2 })).Count("alerts"));
        Assert.Equal(rules, await admin.TextAsync("/rules"));
        Assert.Empty(await admin.ListAsync("/alerts"));
    }

    [Fact]
    public async Task A_bad_calendar_or_mute_is_refused_with_its_field()
    {
        var (admin, until) = (await shared.NewTenantAsync(), DateTimeOffset.UtcNow.AddDays(1));
        (await admin.SendAsync("PUT", "/calendar", new { days_after_quarter = -1, days_after_year = 60 })).IsInvalid("days_after_quarter");
        var misspelt = new { days_after_quarter = 30, days_after_year = 60, enterprises = new { none = "yearly" } };
        (await admin.SendAsync("PUT", "/calendar", misspelt)).IsInvalid("enterprises");
        (await admin.SendAsync("POST", "/mutes", new { until })).IsInvalid("reason");
        (await admin.SendAsync("POST", "/mutes", new { reason = "Known", until = until.AddDays(-2) })).IsInvalid("until");
        (await admin.SendAsync("POST", "/mutes", new { reason = "Known", until, rule = "none" })).IsInvalid("rule");
        (await admin.SendAsync("POST", "/mutes", new { reason = "Known", until, enterprise = "none" })).IsInvalid("enterprise");
    }

    [Fact]
    public async Task The_jobs_dashboard_is_for_the_operator_alone()
    {
        var admin = await shared.NewTenantAsync();
        async Task<HttpStatusCode> Open(string? password)
        {
            using var request = new HttpRequestMessage(HttpMethod.Get, "/jobs/recurring");
            request.Headers.Authorization = password is null
                ? null
                : new("Basic", Convert.ToBase64String(Encoding.UTF8.GetBytes($"any:{password}")));
            using var response = await admin.Service.Http.SendAsync(request, TestContext.Current.CancellationToken);
            if (response.IsSuccessStatusCode)
                Assert.Contains("scan-tenants", await response.Content.ReadAsStringAsync(TestContext.Current.CancellationToken));
            return response.StatusCode;
        }

        Assert.Equal(HttpStatusCode.Unauthorized, await Open(null));
        Assert.Equal(HttpStatusCode.Unauthorized, await Open(admin.Key));
        Assert.Equal(HttpStatusCode.OK, await Open(Site.OperatorKey));
    }
}

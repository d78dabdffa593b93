using System.Globalization;
using System.Net;
using Monitoring.Analysis;
using Monitoring.Service.Tests.Alerting;
using Monitoring.Service.Tests.Support;
using static Monitoring.Service.Tests.Reports.Packs.PackClient;

namespace Monitoring.Service.Tests.Reports.Packs;

public sealed class PackTests(SharedService shared)
{
    private const string Pack = "/groups/Grain/packs/2024Q4";

    /// <summary>The right margin of an A4 page, and half a point for rounding.</summary>
    private const double RightMargin = 547.5;

    [Fact]
    public async Task A_pack_holds_the_whole_quarter_in_either_language()
    {
        var admin = await shared.NewTenantAsync();
        await admin.JoinAsync("MILL", "Млин «Ґрунт» & Co", ("2023Q4", Whole), ("2024Q4", Whole));
        await admin.JoinAsync("FARM", "Farm", ("2023Q4", Whole), ("2024Q4", Fixtures.Insolvent));
        await admin.ImportAsync(InEuros(("EURO", "2023Q4", Whole), ("EURO", "2024Q4", Whole)));
        await admin.PatchAsync("/enterprises/EURO", new { group = "Grain" });
        await admin.PatchAsync("/enterprises/EURO", new { owner = "MILL", stake = 0.6 });
        await admin.PostAsync("/rates?wait=true", EuroRates());
        var sales = new { kind = "sales", from = "FARM", to = "MILL", amount = 1000 };
        await admin.PutAsync("/groups/Grain/eliminations/2024Q4", new { entries = new[] { sales } });
        await admin.PostAsync(
            "/covenants", new { enterprise = "MILL", name = "Overdraft", lender = "Dnipro Bank", measure = "current_ratio", min = 2.25 });
        await admin.ScanAsync();
        var rating = (await admin.GetAsync("/groups/Grain/assessments/2024Q4")).At("risk.rating")!;
        var points = (rating.Number("score") * 100).ToString("0.0", CultureInfo.InvariantCulture);

        var english = await admin.PackAsync();

        Assert.Contains($"The group's grade is {rating.Text("grade")}:", english.Pages[0]);
        Assert.Contains($"{points} points out of 100", english.Pages[0]);
        Assert.Contains("Draft: the quarter is not locked", english.Pages[0]);
        Assert.Contains("Covenants near their bound: Overdraft (Млин «Ґрунт» & Co).", english.Pages[0]);
        Assert.Contains("Members in crisis: Farm.", english.Pages[0]);

        // Revenue is 12,000 + 12,000 + 12,000 × 40, less the sales between members.
        Assert.Contains("For twelve months, UAH thousands Q4 2024 Q4 2023 Change % Revenue 503.0 504.0 −1.0 −0.2%", english.All);
        Assert.Contains("Of which minorities' share 40.0 40.0", english.All);
        Assert.Contains("EBITDA — 147.0 — — Unknown for: Farm.", english.All);
        Assert.Matches(@"EURO 60% A \([\d.]+\) A \([\d.]+\) ₴480 k ₴100 k ₴\d", english.All);
        Assert.Matches(@"Farm A \([\d.]+\) G \([\d.]+\) −35.0: equity after two more such years, from 127.5% to −143.8%", english.All);
        Assert.Contains("Overdraft (Dnipro Bank) 2.500 10.0% Near its bound", english.All);
        Assert.Matches("Open cases These were open on .* Farm Critical: ", english.All);
        Assert.Contains("EUR 40.0000 40.0000 40.0000 40.0000", english.All);

        var ukrainian = await admin.PackAsync("language=uk");

        Assert.Contains("Звіт для ради", ukrainian.Pages[0]);
        Assert.Contains("503,0 504,0 −1,0 −0,2%", ukrainian.All);
        Assert.Contains("480 тис. грн", ukrainian.All);
        Assert.DoesNotContain("the", ukrainian.All);
        Assert.All([english, ukrainian], pack =>
        {
            Assert.DoesNotContain('\uFFFD', pack.All);
            Assert.InRange(pack.RightEdge, 0, RightMargin);
            Assert.All(pack.Fonts, font => Assert.Contains("Roboto", font));
        });
    }

    [Fact]
    public async Task A_group_that_cannot_be_consolidated_gets_a_pack_that_names_what_is_missing()
    {
        var admin = await shared.NewTenantAsync();
        await admin.JoinAsync("MILL", "Mill", ("2023Q4", Whole), ("2024Q4", Whole.With(("cash", -5))));
        await admin.JoinAsync("FARM", "Farm", ("2023Q4", Whole));
        await admin.JoinAsync("SHOP", "Shop", ("2023Q4", Whole));
        await admin.ImportAsync(InEuros(("EURO", "2024Q4", Whole)));
        await admin.PatchAsync("/enterprises/EURO", new { group = "Grain" });
        await admin.PutAsync("/filing-settings", new { approval = true });
        await (await admin.AsAsync("submitter", "SHOP")).SubmitAsync("SHOP", "2024Q4", Whole);

        var pack = await admin.PackAsync();

        Assert.Contains("The group cannot be consolidated for this quarter", pack.Pages[0]);
        Assert.Contains("No statement for the quarter: Farm, Shop.", pack.Pages[0]);
        Assert.Contains("An exchange rate is missing: EUR.", pack.Pages[0]);
        Assert.Contains("Figures in doubt: Mill.", pack.Pages[0]);
        Assert.Contains("Shop Its statement waits for approval, so none counts yet.", pack.All);
        Assert.Contains("A negative item, Q4 2024", pack.All);
        Assert.Matches(@"Farm 100% — A \([\d.]+\) — — —", pack.All);
        Assert.Contains("The total leaves out those whose money at risk is unknown: EURO, Farm, Shop.", pack.All);
        Assert.Contains("EUR No rate No rate", pack.All);
    }

    [Fact]
    public async Task A_pack_of_the_past_has_the_figures_lock_and_cases_of_that_instant()
    {
        var admin = await shared.NewTenantAsync();
        await admin.JoinAsync("MILL", "Mill", ("2024Q4", Whole));
        var lockedAt = (await admin.PutAsync("/periods/2024Q4/lock", new { })).Text("history.0.at");
        await admin.PostAsync("/periods/2024Q4/unlock", new { reason = "The audit found a loss." });
        await admin.FileAndScanAsync("MILL", Fixtures.Insolvent);

        var then = await admin.PackAsync($"as_of={Uri.EscapeDataString(lockedAt)}");
        var now = await admin.PackAsync();

        Assert.Matches("The quarter was locked on .* The group's grade is A.* nor a member has an open case", then.All);
        Assert.Matches("Draft: .* The group's grade is G.* Open cases: ", now.All);
        Assert.Equal(HttpStatusCode.NotFound, await admin.StatusAsync("GET", $"{Pack}?as_of=2020-01-01"));
    }

    [Fact]
    public async Task A_pack_says_so_if_the_figures_have_moved_since_the_lock()
    {
        const string Moved = "have changed since";
        var admin = await shared.NewTenantAsync();
        await admin.JoinAsync("MILL", "Mill", ("2024Q4", Whole));
        await admin.ImportAsync(InEuros(("EURO", "2024Q4", Whole)));
        await admin.PatchAsync("/enterprises/EURO", new { group = "Grain" });
        await admin.PostAsync("/rates?wait=true", EuroRates());
        var lockedAt = (await admin.PutAsync("/periods/2024Q4/lock", new { })).Text("history.0.at");

        await admin.SubmitAsync("MILL", "2025Q1", Whole);
        Assert.DoesNotContain(Moved, (await admin.PackAsync()).All);

        await admin.PutAsync("/rates/EUR/days/2024-12-31", new { rate = 30 });
        var moved = await admin.PackAsync();
        Assert.Contains(Moved, moved.Pages[0]);
        Assert.All(moved.Pages, page => Assert.Contains("Changed since the lock", page));
        Assert.DoesNotContain(Moved, (await admin.PackAsync($"as_of={Uri.EscapeDataString(lockedAt)}")).All);

        await admin.PutAsync("/rates/EUR/days/2024-12-31", new { rate = 40 });
        Assert.DoesNotContain(Moved, (await admin.PackAsync()).All);

        await admin.PatchAsync("/enterprises/EURO", new { owner = "MILL", stake = 0.6 });
        Assert.Contains(Moved, (await admin.PackAsync()).Pages[0]);
    }

    [Fact]
    public async Task A_pack_warns_of_unlike_members_and_of_eliminations_that_only_one_quarter_has()
    {
        var admin = await shared.NewTenantAsync();
        await admin.JoinAsync("MILL", "Mill", ("2023Q4", Whole), ("2024Q4", Whole));
        await admin.JoinAsync("FARM", "Farm", ("2023Q4", Whole), ("2024Q4", Whole));
        Assert.DoesNotContain("may mislead", (await admin.PackAsync()).All);

        await admin.JoinAsync("SHOP", "Shop", ("2024Q4", Whole));
        await admin.JoinAsync("SILO", "Silo", ("2023Q4", Whole));
        await admin.PatchAsync("/enterprises/SILO", new { last_quarter = "2023Q4" });
        var sales = new { entries = new[] { new { kind = "sales", from = "FARM", to = "MILL", amount = 1000 } } };
        await admin.PutAsync("/groups/Grain/eliminations/2024Q4", sales);
        var unlike = (await admin.PackAsync()).Pages[0];
        Assert.Contains("Q4 2023 has no eliminations, so the changes may mislead.", unlike);
        Assert.Contains("Consolidated now but not a year before, so the changes may mislead: Shop.", unlike);
        Assert.Contains("Consolidated a year before but not now, so the changes may mislead: Silo.", unlike);

        await admin.PutAsync("/groups/Grain/eliminations/2023Q4", sales);
        Assert.DoesNotContain("has no eliminations", (await admin.PackAsync()).All);

        await admin.PutAsync("/groups/Grain/eliminations/2024Q4", new { entries = Array.Empty<object>() });
        Assert.Contains("This quarter has no eliminations, although Q4 2023 has.", (await admin.PackAsync()).Pages[0]);
    }

    [Fact]
    public async Task Five_hundred_members_run_on_under_repeated_headings_and_odd_names_stay_on_the_page()
    {
        var admin = await shared.NewTenantAsync();
        string[] codes = [.. Enumerable.Range(1, 500).Select(number => $"M{number:000}")];
        await admin.ImportAsync(WithColumn("group", "Grain", Fixtures.Csv(codes.Select(code => (code, "2024Q4", Whole)))));
        await admin.PatchAsync("/enterprises/M001", new { name = new string('Щ', 190) });
        await admin.PatchAsync("/enterprises/M002", new { name = "東京 (€) \\ 🌾" });

        var pack = await admin.PackAsync();

        var pagesOfMembers = pack.Pages.Where(page => page.Contains("100% A", StringComparison.Ordinal)).ToList();
        Assert.True(pagesOfMembers.Count > 1);
        Assert.All(codes, code => Assert.Contains(code, pack.All));
        Assert.All(pagesOfMembers, page => Assert.Contains("Enterprise Stake", page));
        Assert.All(pack.Pages, (page, index) => Assert.EndsWith($"Page {index + 1} of {pack.Pages.Count}", page));
        Assert.Equal(190, pack.All.Count(letter => letter == 'Щ'));
        Assert.Contains("\uFFFD\uFFFD (€) \\ \uFFFD", pack.All);
        Assert.InRange(pack.RightEdge, 0, RightMargin);
    }

    [Fact]
    public async Task Only_those_who_may_see_the_group_get_its_pack()
    {
        var admin = await shared.NewTenantAsync();
        await admin.JoinAsync("MILL", "Mill", ("2024Q4", Whole));

        foreach (var role in (string[])["viewer", "analyst"])
            Assert.Contains("Mill", (await (await admin.AsAsync(role)).PackAsync()).All);
        Assert.Equal(HttpStatusCode.Forbidden, await (await admin.AsAsync("submitter", "MILL")).StatusAsync("GET", Pack));
        Assert.Equal(HttpStatusCode.NotFound, await (await shared.NewTenantAsync()).StatusAsync("GET", Pack));
        Assert.Equal(HttpStatusCode.NotFound, await admin.StatusAsync("GET", "/groups/Grain/packs/2020Q1"));
        Assert.Equal(HttpStatusCode.BadRequest, await admin.StatusAsync("GET", $"{Pack}?language=de"));
    }

    private static string InEuros(params (string, string, IReadOnlyDictionary<string, decimal>)[] statements) =>
        WithColumn("currency", "EUR", Fixtures.Csv(statements));

    private static string WithColumn(string name, string value, string csv) =>
        string.Join('\n', csv.Split('\n').Select((line, index) => $"{line},{(index == 0 ? name : value)}"));

    private static string EuroRates()
    {
        var days = Enumerable.Range(0, 8).Select(offset => (new Quarter(2023, 1) + offset).LastDay);
        return string.Join('\n', ["date,currency,rate", .. days.Select(day => $"{day:O},EUR,40")]);
    }
}

using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Components;
using Monitoring.Service.Tests.Support;

namespace Monitoring.Web.Tests;

public sealed partial class EveryPageTests(WebFixture web)
{
    private const string Markup = "<img src=x onerror=alert(1)><b id=injected>Ї</b>";

    // All text but what users typed, which is marked as not to be translated.
    private const string OwnWords = """
        () => {
          const page = document.body.cloneNode(true);
          page.querySelectorAll('[translate=no], code, script, style, noscript').forEach(node => node.remove());
          const labels = [...page.querySelectorAll('[aria-label], [placeholder]')].map(node => node.ariaLabel ?? node.placeholder);
          const texts = document.createTreeWalker(page, NodeFilter.SHOW_TEXT);
          while (texts.nextNode()) labels.push(texts.currentNode.data);
          return labels.join(' ');
        }

        """;

    // Only a matrix, whose rows' headings are pinned, may scroll sideways.
    private const string CutTables = """
        () => [...document.querySelectorAll('.scroll:not(:has(.pinned))')]
          .filter(table => table.scrollWidth > table.clientWidth)
          .map(table => `The table ${table.ariaLabel} is cut off.`)
        """;

    private static readonly string[] Views =
        ["method", "movement", "statement", "ratios", "what-if", "flags", "history", "details", "report"];

    /// <summary>axe is slow, so it looks at each page once: in English, on a wide screen.</summary>
    [Theory]
    [InlineData("en-GB", 1366)]
    [InlineData("uk-UA", 375)]
    public async Task Every_page_is_accessible_translated_fits_the_screen_and_keeps_markup_as_text(string locale, int width)
    {
        var (admin, pages) = await TenantAsync();
        await using var tab = await web.OpenAsync(await WebFixture.EnrolAsync(admin, "admin"), locale, width);
        var faults = new List<string>();
        foreach (var address in pages)
        {
            await tab.GoAsync(address);
            await Microsoft.Playwright.Assertions.Expect(tab.Page.Locator(".long-work")).ToHaveCountAsync(0);
            await tab.Page.WaitForFunctionAsync(
                "() => [...document.querySelectorAll('.rz-chart')].every(chart => chart.querySelector('svg path'))");
            var found = new List<string>(await tab.Page.Locator("#injected, div.trouble").AllInnerTextsAsync());
            if (await tab.Page.EvaluateAsync<int>("() => document.documentElement.scrollWidth") > width)
                found.Add("It is wider than the screen.");
            if (locale == "uk-UA")
                found.AddRange(await tab.Page.EvaluateAsync<string[]>(CutTables));
            found.AddRange(locale == "uk-UA"
                ? English().Matches((await tab.Page.EvaluateAsync<string>(OwnWords)).Replace(Markup, "", StringComparison.Ordinal)
                    .Replace("Test holding", "", StringComparison.Ordinal)).Select(word => word.Value).Distinct()
                : await tab.SeriousViolationsAsync());
            faults.AddRange(found.Select(fault => $"{address}: {fault}"));
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults));
        await tab.GoAsync("/enterprises/X");
        await Microsoft.Playwright.Assertions.Expect(tab.Page.Locator("h1")).ToHaveTextAsync(Markup);

        // axe does find a fault where there is one.
        await tab.Main.EvaluateAsync("main => main.append(document.createElement('button'))");
        Assert.Contains("button-name: <button></button>", await tab.SeriousViolationsAsync());

        // The journeys visit the rest.
        var routes = typeof(WebSetup).Assembly.GetTypes().SelectMany(type => type.GetCustomAttributes(false).OfType<RouteAttribute>());
        Assert.Equal(
            ["/join/{Secret}", "/tenants"],
            routes.Select(route => route.Template)
                .Where(route => !pages.Exists(page => Regex.IsMatch(page, $"^{Parameter().Replace(route, "[^/]+")}(\\?|$)"))).Order());
    }

    /// <summary>A word in Latin letters, but for those in the data of this test.</summary>
    [GeneratedRegex(@"\b(?!(Script|example|generated|upload|First|admin|many)\b)[A-Z]?[a-z]{3,}\b")]
    private static partial Regex English();

    [GeneratedRegex(@"\{[^}]+\}")]
    private static partial Regex Parameter();

    private async Task<(ApiClient Admin, List<string> Pages)> TenantAsync()
    {
        var admin = await web.NewTenantAsync();
        await admin.ImportAsync(Fixtures.Panel(14, 6, sectors: 1));
        var peers = await admin.ListAsync("/enterprises");
        var sector = peers[0].Text("sector");
        var cohort = peers[0].Text("cohort");
        var import = await admin.ImportAsync(
            $"enterprise,period,total_assets,current_assets,equity,current_liabilities\nY,2024Q4,9,4,5,4\nZ,2024Q4,many,4,5,4");
        await admin.SubmitAsync("X", "2023Q4", Fixtures.Sound, sector);
        await admin.SubmitAsync("X", "2024Q4", Fixtures.Insolvent, sector);
        await admin.PatchAsync("/enterprises/X?wait=true", new { name = Markup, group = Markup, tags = new[] { Markup } });
        await admin.PutAsync("/enterprises/X/outcome?wait=true", new { failed_on = "2025-03-01", comment = Markup });
        await admin.PutAsync("/rates/EUR/days/2024-12-31", new { rate = 44 });
        await admin.PostAsync("/subscriptions", new { channel = "email", address = "someone@example.com" });
        var terms = new { enterprise = "X", name = Markup, lender = Markup, measure = "current_ratio", min = 1 };
        var covenant = (await admin.PostAsync("/covenants", terms)).Text("id");
        await admin.PostAsync("/scans?wait=true");
        var alert = (await admin.ListAsync("/alerts?rule=critical-state&enterprise=X"))[0].Text("id");
        var found = $"/cases/{(await admin.ListAsync("/cases?enterprise=X"))[0].Text("id")}";
        await admin.PatchAsync(found, new { due = "2020-01-31", muted_until = DateTimeOffset.UtcNow.AddDays(1), comment = Markup });
        await admin.PutAsync("/filing-settings", new { approval = true });
        var submitter = await admin.AsAsync("submitter", "X");
        await submitter.SubmitAsync("X", "2024Q4", Fixtures.Sound, sector);
        var group = $"/groups/{Uri.EscapeDataString(Markup)}";
        return (admin,
        [
            "/", "/?view=heat", "/enterprises/Y?view=method",
                $"/enterprises/{peers[0].Text("code")}?view=method&method=altman_1983&known=2999-01-01",
            .. Views.Select(view => $"/enterprises/X?view={view}"),
            "/sectors", $"/sector?cohort={cohort}", $"/sector?cohort={cohort}&view=ranking", $"/sector?cohort={cohort}&view=statistics",
            $"/sector?cohort={cohort}&view=not-filed",
            "/groups", group, $"{group}?view=statement", $"{group}?view=ownership&member=X", $"{group}?view=eliminations",
            "/flags", "/cases", found,
            "/review?by=group", "/review/enterprises?period=2024Q4", "/scenarios?scenario=energy-shock", "/scenarios?enterprise=X",
            "/covenants", $"/covenants/{covenant}", "/covenants/compliance", "/covenants/edit",
            "/filings?period=2024Q4", "/filings/proposals", "/filings/review?enterprise=X&period=2024Q4", "/filings/settings",
            "/alerts", $"/alerts/{alert}", "/alerts/rules", "/alerts/rule?id=broad-crisis", "/alerts/mutes", "/alerts/subscriptions",
            "/import", $"/imports/{import.Text("id")}", "/import/statement", "/import/mapping",
            "/accuracy", "/accuracy/failures", "/accuracy/model",
            "/rates?currency=EUR", "/settings/policy", "/settings/benchmarks", "/settings/people", "/settings/keys",
            "/password", "/sign-in", "/sign-in/operator", "/not-found",
        ]);
    }
}

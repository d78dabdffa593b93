using System.Globalization;
using Monitoring.Analysis;
using Monitoring.Benchmarks.Harness;

namespace Monitoring.Benchmarks;

/// <summary>One large holding: a tree of owners, every fifth member in euros, and two eliminations for each member and quarter.</summary>
internal sealed class GroupBenchmark(Client tenant, int members)
{
    private const int Quarters = 20;
    private const int SubsidiariesEach = 8;

    private static readonly Quarter Last = new(2024, 4);
    private static readonly Quarter[] Periods = [.. Enumerable.Range(0, Quarters).Select(back => Last - back)];
    private static readonly string Assessment = $"/groups/holding/assessments/{Last}";

    private decimal lastRevenue;

    public static async Task RunAsync(string program, int members)
    {
        await using var server = await Server.StartAsync(program);
        var tenant = await server.NewTenantAsync("holding");
        var benchmark = new GroupBenchmark(tenant, members);
        await benchmark.FillAsync();

        // A new rate gives the tenant another engine, so nothing that the node has kept of the group can be used.
        await benchmark.SetRatesAsync(closing: 45);
        var afresh = await Timings.SecondsAsync(() => tenant.GetAsync(Assessment));
        Report.Seconds($"{members} members, {Quarters} quarters, all read afresh", afresh);

        var filings = await Timings.OfAsync(30, benchmark.RestateAndReadAsync);
        Report.P95("a member's filing until the group's assessment shows it", filings, atMostMilliseconds: 1_000);
        Report.Row("the assessment, with nothing new", $"{await Timings.OfAsync(30, _ => tenant.GetAsync(Assessment))}");

        var past = await Timings.OfAsync(5, _ => tenant.GetAsync($"{Assessment}?as_of=2999-01-01"));
        Report.Row("the assessment as of an instant", $"{past}");
    }

    private static string CodeOf(int member) => $"M{member:0000}";

    private static string OwnerOf(int member) => CodeOf((member - 1) / SubsidiariesEach);

    private static StringContent TableOf(string header, IEnumerable<string> rows) => new(string.Join('\n', rows.Prepend(header)));

    private async Task FillAsync()
    {
        var rows =
            from member in Enumerable.Range(0, members)
            from period in Periods
            let currency = member % 5 == 4 ? "EUR" : "UAH"
            select $"{CodeOf(member)},{period},12,10.71,holding,{currency},{string.Join(',', Filer.ItemsOf(100_000 + member).Values)}";
        var header = $"enterprise,period,months,sector,group,currency,{string.Join(',', Filer.ItemsOf(0).Keys)}";
        await tenant.PostAsync("/imports?wait=true", TableOf(header, rows));
        await SetRatesAsync(closing: 44);

        var subsidiaries = Enumerable.Range(1, members - 1).ToList();
        foreach (var member in subsidiaries)
            await tenant.SendAsync(HttpMethod.Patch, $"/enterprises/{CodeOf(member)}", new { owner = OwnerOf(member), stake = 0.8 });

        string[] kinds = ["trade", "sales"];
        var entries = subsidiaries.SelectMany(
            _ => kinds, (member, kind) => new { kind, from = OwnerOf(member), to = CodeOf(member), amount = 500 });
        foreach (var period in Periods)
            await tenant.PutAsync($"/groups/holding/eliminations/{period}?wait=true", new { entries });
    }

    private async Task SetRatesAsync(int closing)
    {
        var days = Enumerable.Range(0, Quarters + 3).Select(back => (Last - back).LastDay);
        var rows = days.Select(day => string.Create(CultureInfo.InvariantCulture, $"{day:O},EUR,{closing + (day.Month / 7m):0.0000}"));
        await tenant.PostAsync("/rates?wait=true", TableOf("date,currency,rate", rows));
    }

    /// <exception cref="InvalidOperationException">The group's revenue did not follow, so the time is no measurement.</exception>
    private async Task RestateAndReadAsync(int attempt)
    {
        var statement = new { months = 12, items = Filer.ItemsOf(200_000 + attempt) };
        await tenant.PutAsync($"/enterprises/{CodeOf(0)}/statements/{Last}?wait=true", statement);
        var revenue = (decimal)(await tenant.GetAsync(Assessment))["figures"]!["revenue"]!;
        if (attempt > 0 && revenue != lastRevenue + 1)
            throw new InvalidOperationException($"The group's revenue went from {lastRevenue} to {revenue}.");
        lastRevenue = revenue;
    }
}

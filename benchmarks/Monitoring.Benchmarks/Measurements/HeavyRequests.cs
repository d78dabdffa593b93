using System.Diagnostics;
using System.Globalization;
using System.Text;
using Monitoring.Analysis;
using Monitoring.Benchmarks.Harness;

namespace Monitoring.Benchmarks.Measurements;

/// <summary>The requests that read a whole tenant, all sent at once.</summary>
internal sealed class HeavyRequests(Client tenant, DateTime asOf)
{
    public const string Name = "heavy requests at once";

    private const int EnterprisesForFailure = 50;

    /// <summary>A policy that moves every enterprise to another cohort.</summary>
    public static object Regrouping { get; } = new { cohort_by = "section" };

    /// <param name="outcomes">A table of failures. Without it, some are invented, because a fit needs them.</param>
    public static async Task<HeavyRequests> PrepareAsync(Client tenant, FileInfo? outcomes)
    {
        using HttpContent failures = outcomes is null
            ? new StringContent(await InventFailuresAsync(tenant))
            : new StreamContent(outcomes.OpenRead());
        var receipt = await tenant.PostAsync("/outcomes?wait=true", failures);
        Report.Row(outcomes is null ? "failures invented" : "failures recorded", $"{(int)receipt["recorded"]!:N0}");

        // A filing follows the instant, so that the present scores cannot answer for it.
        var asOf = DateTime.UtcNow;
        var filer = await Filer.InLargestCohortAsync(tenant);
        await filer.FileAsync();
        return new(tenant, asOf);
    }

    public Task SendAllAsync() => Task.WhenAll(
        TimeAsync("backtest", BacktestAsync),
        TimeAsync("fit", FitAsync),
        TimeAsync("preview", PreviewAsync),
        TimeAsync("portfolio as_of", PastPortfolioAsync),
        TimeAsync("export", async () => $"{await tenant.CountRowsAsync("/assessments?format=csv"):N0} rows"));

    /// <summary>One enterprise in fifty fails on the last day of the quarter after its last statement.</summary>
    private static async Task<string> InventFailuresAsync(Client tenant)
    {
        const string FirstPage = "/enterprises?limit=10000";
        var table = new StringBuilder("enterprise,failed_on\n");
        var path = FirstPage;
        while (true)
        {
            var page = await tenant.PageAsync<ListedEnterprise>(path);
            var failing = page.Items.Where((enterprise, index) => index % EnterprisesForFailure == 0 && enterprise.Periods.Length > 0);
            foreach (var enterprise in failing)
            {
                var last = enterprise.Periods.Max(Quarter.Parse);
                table.Append(CultureInfo.InvariantCulture, $"{enterprise.Code},{(last + 1).LastDay:O}\n");
            }

            if (page.Next is null)
                return table.ToString();
            path = $"{FirstPage}&cursor={Uri.EscapeDataString(page.Next)}";
        }
    }

    /// <param name="request">Gives a few words on what was answered.</param>
    private static Task TimeAsync(string name, Func<Task<string>> request) => Report.TryAsync($"{Name}, {name}", async () =>
    {
        var watch = Stopwatch.StartNew();
        var answer = await request();
        Report.Row($"{Name}, {name}", $"{watch.Elapsed.TotalSeconds:N1} s, {answer}");
    });

    private async Task<string> BacktestAsync()
    {
        var backtest = await tenant.GetAsync("/backtest");
        return $"observations {backtest["observations"]?.ToJsonString()}";
    }

    private async Task<string> FitAsync()
    {
        // Adopting the model would rescore the tenant, which is measured on its own.
        var fit = await tenant.PostAsync("/fits?wait=true", new { adopt = false });
        if ((string?)fit["status"] != "done")
            throw new InvalidOperationException($"The fit is {fit["status"]}: {fit["reason"]}");
        return $"{fit["report"]!["failures"]} failures";
    }

    private async Task<string> PreviewAsync()
    {
        await tenant.PostAsync("/policy/preview", new { policy = Regrouping });
        return "of cohorts by section";
    }

    private async Task<string> PastPortfolioAsync()
    {
        var portfolio = await tenant.GetAsync($"/portfolio?as_of={asOf:O}");
        return $"{(int)portfolio["total"]!:N0} enterprises";
    }
}

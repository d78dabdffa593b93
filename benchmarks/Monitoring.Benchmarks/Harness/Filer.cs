namespace Monitoring.Benchmarks.Harness;

/// <summary>Files statements for the members of a tenant's largest cohort, one member after another.</summary>
internal sealed class Filer(Client tenant, ListedCohort cohort, ListedEnterprise[] members)
{
    /// <summary>Every filing of a run has a revenue of its own, so that each records a new event.</summary>
    private static int lastRevenue = 100_000;

    public string Cohort => $"{cohort.Cohort} in {cohort.Period}, with {cohort.Peers:N0} members";

    /// <summary>Of cohorts that are equally large, this takes the latest, since that is the one that pages show.</summary>
    public static async Task<Filer> InLargestCohortAsync(Client tenant)
    {
        var cohorts = await tenant.ListAsync<ListedCohort>("/cohorts?limit=10000");
        var largest = cohorts.OrderBy(cohort => cohort.Peers).ThenBy(cohort => cohort.Period, StringComparer.Ordinal).Last();
        var path = $"/enterprises?cohort={Uri.EscapeDataString(largest.Cohort)}&limit=2000";
        var enterprises = await tenant.ListAsync<ListedEnterprise>(path);
        return new(tenant, largest, [.. enterprises.Where(enterprise => enterprise.Periods.Contains(largest.Period))]);
    }

    public static Dictionary<string, int> ItemsOf(int revenue) => new()
    {
        ["total_assets"] = 80_000,
        ["current_assets"] = 50_000,
        ["inventories"] = 12_000,
        ["receivables"] = 15_000,
        ["cash"] = 21_000,
        ["equity"] = 52_000,
        ["long_term_debt"] = 6_000,
        ["current_liabilities"] = 20_000,
        ["short_term_debt"] = 4_000,
        ["trade_payables"] = 9_000,
        ["revenue"] = revenue,
        ["cost_of_sales"] = 75_000,
        ["operating_profit"] = 11_000,
        ["finance_costs"] = 1_000,
        ["pretax_profit"] = 10_000,
        ["net_profit"] = 8_000,
        ["depreciation"] = 3_000,
    };

    /// <param name="wait">Whether to wait until the cohort's scores reflect the statement.</param>
    public async Task FileAsync(bool wait = true)
    {
        var revenue = Interlocked.Increment(ref lastRevenue);
        var statement = new { months = 12, sector = MemberAt(revenue).Sector, items = ItemsOf(revenue) };
        var receipt = await tenant.PutAsync($"{PathOf(revenue)}/statements/{cohort.Period}?wait={wait}", statement);
        if ((string?)receipt["outcome"] != "restated")
            throw new InvalidOperationException($"Expected a restatement: {receipt.ToJsonString()}");
    }

    public Task ReadAssessmentAsync(int member) => tenant.GetAsync($"{PathOf(member)}/assessments/{cohort.Period}");

    private ListedEnterprise MemberAt(int index) => members[index % members.Length];

    private string PathOf(int member) => $"/enterprises/{Uri.EscapeDataString(MemberAt(member).Code)}";
}

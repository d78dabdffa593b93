using System.Text.Json.Nodes;

namespace Monitoring.Service.Tests.Support;

public static class CovenantClient
{
    /// <summary>Its net debt is 300 and its finance costs are 25, so its net debt is 3 times an EBITDA of 100.</summary>
    public static Dictionary<string, decimal> WithEbitda(decimal ebitda) => new()
    {
        ["total_assets"] = 1000,
        ["current_assets"] = 400,
        ["cash"] = 100,
        ["equity"] = 500,
        ["current_liabilities"] = 200,
        ["short_term_debt"] = 100,
        ["long_term_debt"] = 300,
        ["revenue"] = 900,
        ["operating_profit"] = ebitda - 30,
        ["depreciation"] = 30,
        ["finance_costs"] = 25,
        ["net_profit"] = 40,
    };

    public static Dictionary<string, decimal> WithoutDepreciation() =>
        WithEbitda(100).Where(item => item.Key != "depreciation").ToDictionary();

    public static Task<JsonNode> FileInGroupAsync(
        this ApiClient client, string code, string period, IReadOnlyDictionary<string, decimal> items, string group = "agro") =>
        client.PutAsync($"/enterprises/{code}/statements/{period}?wait=true", new { months = 12, group, items });

    /// <returns>The covenant's address in the API.</returns>
    public static async Task<string> AddCovenantAsync(this ApiClient client, object body) =>
        $"/covenants/{(await client.PostAsync("/covenants", body)).Text("id")}";

    /// <summary>Net debt may be at most 3.5 times EBITDA.</summary>
    public static Task<string> AddLeverageAsync(this ApiClient client, string? enterprise = null, string? group = null) =>
        client.AddCovenantAsync(
            new { enterprise, group, name = "Term loan", lender = "Oschad", measure = "net_debt_to_ebitda", max = 3.5 });
}

using System.Text.Json.Nodes;
using Monitoring.Service.Tests.Support;

namespace Monitoring.Service.Tests.Filings.Proposals;

internal static class RoundClient
{
    public static string StatementPath(string code, string period = "2024Q4") => $"/enterprises/{code}/statements/{period}";

    /// <summary>Turns approval on, and gives a submitter of these enterprises.</summary>
    public static async Task<ApiClient> WithApprovalAsync(this ApiClient admin, params string[] enterprises)
    {
        await admin.PutAsync("/filing-settings", new { approval = true });
        return await admin.AsAsync("submitter", enterprises);
    }

    public static Task<JsonNode> ApproveAsync(this ApiClient reviewer, string code, string period = "2024Q4") =>
        reviewer.PostAsync($"{StatementPath(code, period)}/approval?wait=true", new { });

    public static Task<JsonNode> ProposalAsync(this ApiClient client, string code, string period = "2024Q4") =>
        client.GetAsync($"{StatementPath(code, period)}/proposal");

    public static async Task<double> CashInForceAsync(this ApiClient client, string code, string period = "2024Q4") =>
        (await client.GetAsync(StatementPath(code, period))).Number("items.cash");

    public static Task<JsonNode> UndoAsync(this ApiClient client, JsonNode import) =>
        client.PostAsync($"/imports/{import.Text("id")}/undo?wait=true");

    /// <summary>Such as "MILL due", for each row of the grid in its latest quarter.</summary>
    public static async Task<string[]> StatesAsync(this ApiClient client, string query = "period=2024Q4")
    {
        var rows = await client.ListAsync($"/filings?{query}");
        return [.. rows.Select(row => $"{row.Text("enterprise")} {row.List("quarters")[^1].Text("state")}")];
    }
}

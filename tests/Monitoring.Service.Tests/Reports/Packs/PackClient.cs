using Monitoring.Service.Tests.Support;

namespace Monitoring.Service.Tests.Reports.Packs;

internal static class PackClient
{
    /// <summary>A sound statement with every item that net debt and EBITDA need.</summary>
    public static IReadOnlyDictionary<string, decimal> Whole { get; } =
        Fixtures.Sound.With(("long_term_debt", 800), ("current_investments", 0), ("depreciation", 400), ("finance_costs", 100));

    /// <summary>Files the statements, and makes the enterprise a member of the group Grain.</summary>
    public static async Task JoinAsync(
        this ApiClient admin, string code, string name, params (string Period, IReadOnlyDictionary<string, decimal> Items)[] statements)
    {
        foreach (var (period, items) in statements)
            await admin.SubmitAsync(code, period, items);
        await admin.PatchAsync($"/enterprises/{code}?wait=true", new { name, group = "Grain" });
    }

    public static Task<PdfText> PackAsync(this ApiClient client, string query = "") =>
        client.PackTextAsync($"/groups/Grain/packs/2024Q4?{query}");

    public static async Task<PdfText> PackTextAsync(this ApiClient client, string path)
    {
        var reply = (await client.SendAsync("GET", path)).Succeeded();
        Assert.Equal("application/pdf", reply.ContentType);
        return PdfText.Of(reply.Bytes);
    }
}

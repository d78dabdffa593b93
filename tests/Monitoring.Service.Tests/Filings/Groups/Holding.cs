using Monitoring.Service.Tests.Support;

namespace Monitoring.Service.Tests.Filings.Groups;

/// <summary>A group to start from. Its name has what a path must escape.</summary>
internal static class Holding
{
    public const string Name = "Агро/Схід 100%";

    public static string Path { get; } = $"/groups/{Uri.EscapeDataString(Name)}";

    /// <summary>An admin of a new tenant, in which each of these has filed the sound statement for 2024Q4.</summary>
    public static async Task<ApiClient> NewHoldingAsync(this SharedService shared, params string[] members)
    {
        var admin = await shared.NewTenantAsync();
        await Task.WhenAll(members.Select(code => admin.FileAsync(code, "2024Q4", Fixtures.Sound)));
        return admin;
    }

    public static Task FileAsync(
        this ApiClient admin, string code, string period, IReadOnlyDictionary<string, decimal> items, string currency = "UAH") =>
        admin.PutAsync($"/enterprises/{code}/statements/{period}?wait=true", new { months = 12, group = Name, currency, items });

    public static object Entry(string kind, string from, string to, decimal amount) => new { kind, from, to, amount };
}

namespace Monitoring.Service.Tests.Support;

/// <summary>A running platform, as a client sees it.</summary>
public abstract class Site(string url, string database)
{
    public const string OperatorKey = "the-operator-key-of-the-tests";

    public string Database { get; } = database;

    /// <summary>At the root of the site, with no key.</summary>
    public HttpClient Http { get; } = new() { BaseAddress = new(url), Timeout = TimeSpan.FromMinutes(3) };

    public ApiClient Operator => WithKey(OperatorKey);

    public ApiClient WithKey(string? key, string tenant = "") => new(this, key, tenant);

    /// <summary>An admin of a new tenant.</summary>
    public async Task<ApiClient> NewTenantAsync(string currency = "UAH", string name = "Test holding")
    {
        var id = $"t-{Guid.NewGuid():N}";
        return WithKey((await Operator.PostAsync("/tenants", new { id, name, currency })).Text("api_key"), id);
    }
}

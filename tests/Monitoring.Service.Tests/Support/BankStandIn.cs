namespace Monitoring.Service.Tests.Support;

/// <summary>
/// Stands in for the central banks, on loopback. Every platform that a test starts is pointed at it, so none can reach the real ones.
/// </summary>
public static class BankStandIn
{
    private static readonly Lazy<Task<WebhookReceiver>> Server = new(WebhookReceiver.StartAsync);

    /// <summary>It lasts as long as the process, and answers with nothing.</summary>
    public static async Task<Dictionary<string, string?>> SettingsAsync()
    {
        var url = (await Server.Value).Url;
        return new()
        {
            ["Monitoring:Rates:NbuUrl"] = $"{url}/nbu",
            ["Monitoring:Rates:EcbRecentUrl"] = $"{url}/ecb-recent",
            ["Monitoring:Rates:EcbHistoryUrl"] = $"{url}/ecb-history",
        };
    }
}

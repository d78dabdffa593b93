using System.ComponentModel.DataAnnotations;
using Monitoring.Platform.Core.Configuration;

namespace Monitoring.Platform.Filings.Rates.Fetching;

/// <summary>The addresses are the operator's alone, so a tenant cannot make a node send a request of its choosing.</summary>
[SettingsSection("Rates")]
public sealed class RateSourceOptions
{
    private const string WebAddress = @"https?://[^\s/?#]+(/\S*)?";
    private const string Expected = "an http or https address";

    /// <summary>The parameters <c>start</c>, <c>end</c> and <c>json</c> are added to it.</summary>
    [RegularExpression(WebAddress, ErrorMessage = Expected)]
    public string NbuUrl { get; set; } = "https://bank.gov.ua/NBU_Exchange/exchange_site";

    /// <summary>The last 90 days.</summary>
    [RegularExpression(WebAddress, ErrorMessage = Expected)]
    public string EcbRecentUrl { get; set; } = "https://www.ecb.europa.eu/stats/eurofxref/eurofxref-hist-90d.xml";

    [RegularExpression(WebAddress, ErrorMessage = Expected)]
    public string EcbHistoryUrl { get; set; } = "https://www.ecb.europa.eu/stats/eurofxref/eurofxref-hist.zip";

    /// <summary>How long one tenant's fetch may take.</summary>
    [Range(1, 600, ErrorMessage = "a whole number from 1 to 600")]
    public int TimeoutSeconds { get; set; } = 60;

    internal TimeSpan Timeout => TimeSpan.FromSeconds(TimeoutSeconds);
}

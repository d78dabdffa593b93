using System.Globalization;
using Microsoft.AspNetCore.WebUtilities;

namespace Monitoring.Platform.Filings.Rates.Fetching;

/// <summary>One address to download, and the first day that is wanted of its answer.</summary>
internal sealed record FetchRequest(string Url, DateOnly From)
{
    /// <summary>A little under the 90 days that the European Central Bank's short file holds.</summary>
    private const int RecentDays = 85;

    /// <summary>The requests that cover the days from one up to today, oldest first.</summary>
    public static IEnumerable<FetchRequest> Covering(RateSource source, DateOnly from, DateOnly today, RateSourceOptions options)
    {
        if (source == RateSource.Ecb)
        {
            var isRecent = from >= today.AddDays(-RecentDays);
            yield return new FetchRequest(isRecent ? options.EcbRecentUrl : options.EcbHistoryUrl, from);
            yield break;
        }

        // A year at a time keeps each answer small, and lets a fetch that runs out of time keep what it has got.
        for (var start = from; start <= today; start = new DateOnly(start.Year + 1, 1, 1))
        {
            var end = start.Year == today.Year ? today : new DateOnly(start.Year, 12, 31);
            var days = new Dictionary<string, string?> { ["start"] = Compact(start), ["end"] = Compact(end) };
            yield return new FetchRequest($"{QueryHelpers.AddQueryString(options.NbuUrl, days)}&json", start);
        }
    }

    private static string Compact(DateOnly date) => date.ToString("yyyyMMdd", CultureInfo.InvariantCulture);
}

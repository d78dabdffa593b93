using Monitoring.Analysis.Cohorts;

namespace Monitoring.Platform.Alerting.Alerts;

/// <summary>A cohort in plain words, in place of its id.</summary>
internal static class CohortWording
{
    /// <summary>Short names of the sections of NACE Rev. 2, from A to U.</summary>
    private static readonly string[] Sections =
    [
        "agriculture and fishing",
        "mining and quarrying",
        "manufacturing",
        "energy supply",
        "water and waste",
        "construction",
        "trade",
        "transport and storage",
        "hotels and catering",
        "information and communication",
        "finance and insurance",
        "real estate",
        "professional services",
        "support services",
        "public administration",
        "education",
        "health and social work",
        "arts and recreation",
        "other services",
        "households",
        "extraterritorial bodies",
    ];

    /// <param name="asWritten">The sector's text with its capitals, if it is known.</param>
    public static string Name(string cohort, string? asWritten) => cohort switch
    {
        "all" => "All sectors",
        Sectors.None => "Enterprises with no sector",
        [>= 'a' and <= 'u' and var letter] => $"Sector {char.ToUpperInvariant(letter)} ({Sections[letter - 'a']})",
        _ => $"Sector {asWritten ?? cohort}",
    };
}

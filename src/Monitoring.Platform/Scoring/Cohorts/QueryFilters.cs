using Monitoring.Analysis;
using Monitoring.Analysis.Scoring;

namespace Monitoring.Platform.Scoring.Cohorts;

/// <summary>Filters that would otherwise match nothing, and not say why.</summary>
internal static class QueryFilters
{
    /// <summary>A cohort's own name stays as it is, and a sector as it was filed gives the cohort that holds it.</summary>
    public static string? CohortNamed(this Engine engine, string? given) =>
        string.IsNullOrWhiteSpace(given) ? given : engine.CohortOf(given);

    public static void CheckSpan(Quarter? from, Quarter? to)
    {
        if (from > to)
            throw new BadHttpRequestException($"from ({from}) cannot be after to ({to}).");
    }
}

using Monitoring.Analysis;
using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Api;

namespace Monitoring.Platform.Scoring.Cohorts;

/// <summary>Reads the filters that several queries share. A wrong one is refused, since it would otherwise just match nothing.</summary>
internal static class QueryFilters
{
    /// <summary>Takes a cohort's own id, or a sector as it was filed, which gives the cohort that holds it.</summary>
    /// <returns>Null if no cohort is given.</returns>
    public static CohortId? CohortNamed(this Engine engine, string? given)
    {
        if (given is null)
            return null;

        // Blank text must match no cohort. Parsing it would give the cohort of the enterprises that have no sector.
        return string.IsNullOrWhiteSpace(given) ? new CohortId(given) : engine.ParseCohort(given);
    }

    /// <summary>The method's index among the engine's methods.</summary>
    /// <exception cref="FailureException">The tenant has no such method.</exception>
    public static int MethodNamed(this Engine engine, string method)
    {
        var index = engine.IndexOf(method);
        if (index >= 0)
            return index;

        var known = engine.Methods.Select(each => each.Id);
        throw new FailureException(Failure.BadRequest("method-filter-unknown", $"method must be one of: {known}."));
    }

    /// <exception cref="FailureException">The first quarter is after the last.</exception>
    public static void CheckRange(Quarter? from, Quarter? to)
    {
        if (from > to)
            throw new FailureException(Failure.BadRequest("quarter-range-reversed", $"from ({from}) cannot be after to ({to})."));
    }
}

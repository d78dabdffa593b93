using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Caching;

namespace Monitoring.Platform.Scoring.Indexes;

/// <summary>Something that is worked out from one cohort's scores in one quarter, and is cached in their place.</summary>
internal interface ICohortDigest<T>
{
    /// <summary>Two digests of one kind give the same result.</summary>
    string Kind { get; }

    CacheWorth Worth { get; }

    T Of(CohortScores scores, IndexedCohort cohort);

    long BytesOf(T value);

    /// <summary>Another quarter of the cohort whose change would change the result, or null.</summary>
    CohortVersion? AlsoRestsOn(IndexedCohort cohort, CohortVersion version) => null;
}

using System.Text.Json.Serialization;
using Monitoring.Analysis.Ratings;
using Monitoring.Analysis.Ratios;

namespace Monitoring.Analysis.Cohorts;

/// <summary>One cohort in one quarter.</summary>
/// <param name="Cohort">The text of <see cref="Id"/>.</param>
public readonly record struct CohortKey(string Cohort, Quarter Period)
{
    public CohortKey(CohortId id, Quarter period) : this(id.Text, period)
    {
    }

    [JsonIgnore]
    public CohortId Id => new(Cohort);
}

/// <summary>All that rescoring a cohort needs of one enterprise, so that a peer's filing reads none of its statements.</summary>
/// <param name="Values">
/// Every ratio, its assets, its risk figures, its statement's figures, then what each method kept, as
/// <see cref="Scoring.Engine.Layout"/> has them.
/// </param>
public sealed record Member(string Enterprise, CohortKey Key, double[] Values)
{
    /// <summary>Total assets in the home currency, at the closing rate. Unknown without that rate.</summary>
    public double Assets => Values[Ratio.InOrder.Length];

    /// <summary>Where its <see cref="RiskFigures"/> starts among <see cref="Values"/>.</summary>
    internal static int RiskFiguresAt => Ratio.InOrder.Length + 1;

    public double this[Ratio ratio] => Values[ratio.Index];
}

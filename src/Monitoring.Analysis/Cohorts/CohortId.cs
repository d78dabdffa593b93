using System.Text.Json.Serialization;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Scoring;

namespace Monitoring.Analysis.Cohorts;

/// <summary>Which enterprises are compared with each other, whatever the quarter. <see cref="SizeNorms"/> may divide it further.</summary>
/// <param name="Text">Its stable id, as stored data, routes and JSON hold it.</param>
[JsonConverter(typeof(CohortIdJsonConverter))]
public readonly record struct CohortId(string Text)
{
    /// <summary>The cohort that an enterprise belongs to.</summary>
    public static CohortId Of(Enterprise enterprise, CohortBy by) => new(Sectors.CohortOf(enterprise.Sector, by));

    /// <summary>Reads a user's text: a cohort's id, or a sector as it was filed, which gives the cohort that holds it.</summary>
    public static CohortId Parse(string? text, CohortBy by) => new(Sectors.CohortOf(text, by));

    public override string ToString() => Text;

    /// <summary>The cohort that holds this one where cohorts are drawn as widely as <paramref name="by"/>.</summary>
    internal CohortId Widened(CohortBy by) => new(Sectors.CohortOf(Text, by));

    /// <summary>
    /// <see cref="Of"/> for a whole population, on one thread. It remembers its answers, so its key must hold all that
    /// <see cref="Of"/> reads of an enterprise.
    /// </summary>
    internal static Func<IEnterpriseSource, CohortId> Memoised(CohortBy by)
    {
        var known = new Dictionary<string, string>();
        return enterprise =>
        {
            var sector = enterprise.Sector ?? "";
            if (!known.TryGetValue(sector, out var cohort))
                known[sector] = cohort = Parse(enterprise.Sector, by).Text;
            return new CohortId(cohort);
        };
    }
}

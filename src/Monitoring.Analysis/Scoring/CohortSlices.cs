using Monitoring.Analysis.Ratings;

namespace Monitoring.Analysis.Scoring;

/// <summary>Copies parts of a cohort's scores, for a caller that keeps them for long and does not need the rest.</summary>
public static class CohortSlices
{
    /// <summary>The same members with one method's verdicts. In the result, that method's place is 0.</summary>
    /// <param name="method">Its place in <see cref="CohortScores.Methods"/>.</param>
    public static CohortScores OfMethod(this CohortScores cohort, int method)
    {
        var scores = new double[cohort.Enterprises.Length];
        var grades = new byte[scores.Length];
        var stride = cohort.Methods.Count;
        for (var member = 0; member < scores.Length; member++)
        {
            scores[member] = cohort.Scores[(member * stride) + method];
            grades[member] = cohort.Grades[(member * stride) + method];
        }

        return cohort with { Methods = [cohort.Methods[method]], Scores = scores, Grades = grades };
    }

    /// <summary>Some members of one cohort and quarter. The norms stay those of the whole.</summary>
    /// <param name="enterprises">At least one, in ordinal order. The result keeps this array.</param>
    /// <param name="withFigures">False to leave out the assets and the risk figures.</param>
    /// <param name="sources">The cohort, or slices of it. Each member is taken from the first that has it.</param>
    /// <returns>Null if one of the enterprises is in none of the sources.</returns>
    public static CohortScores? Pick(string[] enterprises, bool withFigures, params CohortScores[] sources)
    {
        if (Locate(enterprises, sources) is not { } places)
            return null;

        var methods = sources[0].Methods.Count;
        var slice = sources[0] with
        {
            Enterprises = enterprises,
            Scores = new double[enterprises.Length * methods],
            Grades = new byte[enterprises.Length * methods],
            Assets = withFigures ? new double[enterprises.Length] : [],
            RiskValues = withFigures ? new double[enterprises.Length * RiskFigures.Length] : [],
            Rating = withFigures ? sources[0].Rating : null,
        };
        for (var member = 0; member < places.Length; member++)
        {
            var source = sources[places[member].Source];
            var from = places[member].Member;
            Array.Copy(source.Scores, from * methods, slice.Scores, member * methods, methods);
            Array.Copy(source.Grades, from * methods, slice.Grades, member * methods, methods);
            if (!withFigures)
                continue;
            slice.Assets[member] = source.Assets[from];
            Array.Copy(source.RiskValues, from * RiskFigures.Length, slice.RiskValues, member * RiskFigures.Length, RiskFigures.Length);
        }

        return slice;
    }

    /// <summary>All the lists are in the same order, so each source is walked once.</summary>
    private static (int Source, int Member)[]? Locate(string[] enterprises, CohortScores[] sources)
    {
        var places = new (int Source, int Member)[enterprises.Length];
        var cursors = new int[sources.Length];
        for (var member = 0; member < places.Length; member++)
        {
            var source = 0;
            while (source < sources.Length && !AdvanceTo(enterprises[member], sources[source].Enterprises, ref cursors[source]))
                source++;
            if (source == sources.Length)
                return null;
            places[member] = (source, cursors[source]++);
        }

        return places;
    }

    private static bool AdvanceTo(string code, string[] sorted, ref int cursor)
    {
        while (cursor < sorted.Length && string.CompareOrdinal(sorted[cursor], code) < 0)
            cursor++;
        return cursor < sorted.Length && sorted[cursor] == code;
    }
}

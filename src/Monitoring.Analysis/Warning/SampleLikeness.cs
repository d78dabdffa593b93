using Monitoring.Analysis.Cohorts;

namespace Monitoring.Analysis.Warning;

/// <summary>Finds the ways in which an enterprise is unlike those that a model was fitted on.</summary>
public sealed class SampleLikeness
{
    /// <summary>The share of the model's weight that may be unknown, and of its known inputs that may be outside the sample.</summary>
    private const double Tolerated = 0.25;

    /// <summary>One odd figure moves an input or two outside any sample.</summary>
    private const int FewestOutside = 3;

    private readonly WarningModel model;
    private readonly int[] sources;

    /// <summary>Each input's share of the effect that the curves had on the sample.</summary>
    private readonly double[] weights;

    internal SampleLikeness(WarningModel model)
    {
        this.model = model;
        sources = [.. model.Inputs.Select(input => WarningInput.IndexOf(input.Id))];
        var effects = model.Inputs.Select(input => input.Known * input.Curve.Average(Math.Abs)).ToList();
        var total = effects.Sum();
        weights = [.. effects.Select(effect => total > 0 ? effect / total : 0)];
    }

    /// <summary>Whether a note of <c>early_warning</c> is one of these warnings.</summary>
    public static bool IsWarning(string note) => note.StartsWith("unlike-", StringComparison.Ordinal);

    /// <summary>A note for each way in which it is unlike them.</summary>
    internal IEnumerable<string> NotesOn(InputValue[] readings, string? currency, string? sector)
    {
        if (UnknownWeight(readings, _ => true) > Tolerated)
            yield return "unlike-inputs";
        if (IsOutsideSample(readings))
            yield return "unlike-values";
        if (currency is not null && model.Fit.Currencies.Count > 0 && !model.Fit.Currencies.Contains(currency))
            yield return "unlike-currency";
        if (Sectors.SectionOf(sector) is { } section && model.Fit.Sections.Count > 0 && !model.Fit.Sections.Contains($"{section}"))
            yield return "unlike-sector";
    }

    /// <summary>Whether it lacks so much of the market values and sizes that the fallback suits it better.</summary>
    internal bool NeedsFallback(ReadOnlySpan<InputValue> readings) =>
        UnknownWeight(readings, input => !input.NeedsOnlyStatements) > Tolerated;

    private double UnknownWeight(ReadOnlySpan<InputValue> readings, Func<WarningInput, bool> counts)
    {
        var unknown = 0.0;
        for (var i = 0; i < sources.Length; i++)
        {
            if (counts(WarningInput.All[sources[i]]) && !readings[sources[i]].PlaceAmong(model.Inputs[i].Knots).IsKnown())
                unknown += weights[i];
        }

        return unknown;
    }

    private bool IsOutsideSample(InputValue[] readings)
    {
        var known = 0;
        var outside = 0;
        for (var i = 0; i < sources.Length; i++)
        {
            var value = Math.Clamp(readings[sources[i]].Value, -InputValue.End, InputValue.End);
            if (!value.IsKnown() || model.Inputs[i].Knots is not [var least, .., var greatest])
                continue;
            known++;
            if (value.IsBelow(least) || value.IsAbove(greatest))
                outside++;
        }

        return outside >= FewestOutside && outside > Tolerated * known;
    }
}

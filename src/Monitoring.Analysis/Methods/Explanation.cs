using Monitoring.Analysis.Figures;
using Monitoring.Analysis.Ratios;
using Monitoring.Analysis.Scoring;

namespace Monitoring.Analysis.Methods;

/// <summary>Collects why a method scored as it did. Bulk scoring passes none, and pays nothing for it.</summary>
internal sealed class Explanation(Subject subject, Method method)
{
    public Subject Subject => subject;

    public List<Part> Parts { get; } = [];

    public List<PartGroup> Groups { get; } = [];

    public SortedSet<string> Notes { get; } = new(StringComparer.Ordinal);

    public List<Advice> Advice { get; } = [];

    /// <summary>What the grade rests on besides the score.</summary>
    public List<BasisValue> Basis { get; } = [];

    /// <summary>Why there is no score.</summary>
    public Reason? Reason { get; set; }

    /// <param name="points">Unknown if the part is left out.</param>
    /// <param name="reason">Why it is left out, or why its value is unbounded.</param>
    public void Add(
        string id, string name, double value, double points, Reason? reason, string? group = null,
        params ReadOnlySpan<BasisValue> basis)
    {
        var named = new Dictionary<string, double>();
        var safe = new List<string>(basis.Length);
        foreach (var entry in basis)
        {
            if (double.IsFinite(entry.Value))
                named[entry.Name] = entry.Value;
            if (entry.IsSafe)
                safe.Add(entry.Name);
        }

        Parts.Add(new Part(id, name, group, value.FiniteOrNull(), ValueStates.Of(value), points.FiniteOrNull(), named)
        {
            Why = reason,
            Unit = method.UnitOf(id),
            SafeBasis = safe,
        });
    }

    public void AddBasis(params ReadOnlySpan<BasisValue> values) => Basis.AddRange(values);

    /// <param name="cohortReason">Why the cohort gives the ratio no norm, if it gives none.</param>
    public void Add(
        Ratio ratio, double points, Reason? cohortReason = null, string? group = null, params ReadOnlySpan<BasisValue> basis)
    {
        var value = subject[ratio];
        var reason = (value.IsKnown() ? cohortReason : null) ?? subject.ReasonFor(ratio);
        Add(ratio.Id, ratio.Name, value, points, reason, group, basis);
        if (points.IsKnown())
            Uses(subject, ratio.Terms);
    }

    /// <summary>Notes whether the terms rest on annualised flows.</summary>
    public void Uses(Subject quarter, params IEnumerable<Term> terms)
    {
        if (terms.Any(quarter.Figures.IsAnnualised))
            Notes.Add("annualised");
    }

    /// <summary>Gives each used part of a group its share of the score.</summary>
    public void Weigh(string? group, double groupWeight, Func<Part, double>? weightOf = null)
    {
        weightOf ??= _ => 1;
        bool Counts(Part part) => part.Group == group && part.Points is not null;
        var total = Parts.Where(Counts).Sum(weightOf);
        for (var i = 0; i < Parts.Count; i++)
        {
            if (Counts(Parts[i]))
                Parts[i] = Parts[i] with { Weight = (groupWeight * weightOf(Parts[i]) / total).FiniteOrNull() };
        }
    }

    /// <summary>The cohort's being too small, if that is why parts are left out; else the count that falls short.</summary>
    public void TooFew(string parts, int found, int needed) =>
        Reason = Parts.Select(part => part.Why).Where(why => why?.Code == "few-peers").MaxBy(why => int.Parse(why!.Subjects[1], null))
            ?? Reason.FewParts(parts, found, needed);
}

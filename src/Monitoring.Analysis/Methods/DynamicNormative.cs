using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Figures;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Scoring;
using static Monitoring.Analysis.Methods.BasisValue;

namespace Monitoring.Analysis.Methods;

/// <summary>Whether figures grow in the order in which they should.</summary>
internal sealed class DynamicNormative(DynamicNormativePolicy policy)
    : OwnMethod("dynamic_normative", "Dynamic normative", "Avdiushchenko 2010, after Syroezhin", OnTrack, Drifting, Adverse)
{
    private const int ItemsNeeded = 6;
    private const int ItemsWanted = 10;
    private static readonly Grade OnTrack = new("on-track", Level.Ok), Adverse = new("adverse", Level.Crisis);
    private static readonly Grade Drifting = new Grade("drifting", Level.Watch).From(0.25);
    private static readonly Figure[] DefaultOrder = Resolve(Normative.Default);

    private readonly (Normative Normative, Figure[] Order)[] normatives = [.. policy.Normatives.Select(entry => (entry, Resolve(entry)))];

    /// <summary>By the number of growth rates; 0 until it is first needed. Threads that race here write the same value.</summary>
    private readonly double[] thresholds =
        new double[1 + policy.Normatives.Append(Normative.Default).Max(normative => normative.Items.Count)];

    /// <summary>A part has a figure's id, but its value is that figure's growth.</summary>
    internal override Unit UnitOf(string id) => Figure.Find(id) is null ? Unit.Number : Unit.Growth;

    protected override Verdict Assess(Subject subject, Explanation? why)
    {
        var order = OrderFor(subject);
        Span<double> rates = stackalloc double[order.Length];
        var count = 0;
        foreach (var figure in order)
        {
            if (subject.Growth(figure) is var growth && growth.IsKnown())
                rates[count++] = growth.Rounded();
        }

        Span<double> ranks = stackalloc double[count];
        var agreement = RankAgreement.Of(rates[..count], ranks);
        if (why is not null)
            Explain(subject, order, ranks.ToArray(), why);
        if (count < ItemsNeeded || !agreement.Score.IsKnown())
        {
            why?.Reason = count < ItemsNeeded
                ? Reason.FewParts("growth rates", count, ItemsNeeded)
                : new("all-tied", "All items grew at one rate.");
            return Verdict.None;
        }

        var (score, threshold) = (agreement.Score, ThresholdFor(count));
        if (why is not null)
        {
            why.AddBasis(NoPeers("spearman", agreement.Spearman), NoPeers("kendall", agreement.Kendall), NoPeers("threshold", threshold));
            if (count < ItemsWanted)
                why.Notes.Add("short-list");
        }

        return new(score, score.IsAtLeast(threshold) ? OnTrack : Drifting.Admits(score) ? Drifting : Adverse);
    }

    private static Figure[] Resolve(Normative normative) =>
        [.. normative.Items.Select(id => Figure.Find(id) ?? throw new ArgumentException($"'{id}' is no figure.", nameof(normative)))];

    /// <summary>An item's points are the share of the others that it is not inverted with.</summary>
    private static void Explain(Subject subject, Figure[] order, double[] ranks, Explanation why)
    {
        var known = Array.FindAll(order, figure => subject.Growth(figure).IsKnown());
        var places = Enumerable.Range(0, known.Length).ToList();
        var inverted = places.SelectMany(i => places.Where(j => j > i && ranks[j] < ranks[i]).Select(j => (Slow: i, Fast: j))).ToList();
        var inversions = places.ConvertAll(i => inverted.Count(pair => pair.Slow == i || pair.Fast == i));

        foreach (var figure in order.OrderByDescending(figure => inversions.ElementAtOrDefault(Array.IndexOf(known, figure))))
        {
            if (Array.IndexOf(known, figure) is >= 0 and var i)
            {
                why.Add(
                    figure.Id, figure.Name, subject.Growth(figure), 1 - ((double)inversions[i] / Math.Max(1, known.Length - 1)), null, null,
                    NoPeers("reference_rank", i + 1), NoPeers("actual_rank", ranks[i]), NoPeers("inversions", inversions[i]));
            }
            else
            {
                why.Add(figure.Id, figure.Name, Numbers.Unknown, Numbers.Unknown, subject.GrowthReasonFor(figure));
            }
        }

        why.Uses(subject, known);
        why.Uses(subject.YearBefore, known);
        why.Advice.AddRange(inverted.OrderByDescending(pair => inversions[pair.Slow] + inversions[pair.Fast]).Select(pair => new Advice(
            "inversion", $"{known[pair.Fast].Name} grew faster than {known[pair.Slow].Name.ToLowerInvariant()}.",
            known[pair.Fast].Id, known[pair.Slow].Id)));
    }

    private double ThresholdFor(int count)
    {
        if (thresholds[count] == 0)
            thresholds[count] = RankAgreement.Threshold(count, policy.Significance);
        return thresholds[count];
    }

    private Figure[] OrderFor(Subject subject)
    {
        var (order, best) = (DefaultOrder, (Closeness: 0, From: 0));
        foreach (var (normative, figures) in normatives)
        {
            var fit = (Closeness: Closeness(normative, subject.Timeline.Enterprise), From: normative.From?.Index ?? 0);
            if (fit.Closeness > 0 && fit.From <= subject.Period.Index && fit.CompareTo(best) > 0)
                (order, best) = (figures, fit);
        }

        return order;
    }

    private static int Closeness(Normative normative, Enterprise enterprise) => normative switch
    {
        { Enterprise: { } code } => code == enterprise.Code ? int.MaxValue : 0,
        { Sector: { } sector } => 2 * Sectors.Closeness(sector, enterprise.Sector),
        _ => 1,
    };
}

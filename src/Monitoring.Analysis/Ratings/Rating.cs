using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Figures;
using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;

namespace Monitoring.Analysis.Ratings;

/// <summary>One verdict that needs no peers, no recorded failures and no currency.</summary>
public sealed class Rating : Method
{
    public const string MethodId = "rating";

    /// <summary>The score is the points over this.</summary>
    public const double MostPoints = 100;

    /// <summary>The part that holds the points which the limit on recovery took off.</summary>
    public const string RecoveryPart = "recovery_limit";

    private static readonly string[] Ids = ["capital_factor", "profit_factor", "liquidity_factor", "repayment_factor", "growth_factor"];
    private static readonly string[] Names = ["Capital", "Profit", "Liquidity", "Repayment", "Growth"];

    internal Rating(RatingPolicy policy) : base(MethodId, "Rating", "Monitoring", GradesFrom(policy.GradeBounds)) => Policy = policy;

    public RatingPolicy Policy { get; }

    /// <summary>Every member keeps its points among its <see cref="RiskFigures"/>, since money at risk needs them in any case.</summary>
    internal override int KeptCount => 0;

    /// <summary>The id of the factor's part in an explanation.</summary>
    public static string PartOf(RatingFactor factor) => Ids[(int)factor];

    public Verdict VerdictAt(double points) => Graded(points / MostPoints);

    /// <summary>Empty if there is no rating.</summary>
    /// <param name="subject">From a timeline of the engine that has this rating.</param>
    public IReadOnlyList<RatingReason> ReasonsFor(Subject subject) =>
        PointsOf(subject).IsKnown() ? RatingReasons.Of(subject, WeakestOf(subject), Policy) : [];

    /// <summary>Unknown if there is no rating.</summary>
    internal double PointsOf(Subject subject)
    {
        var earned = EarnedBy(subject);
        var limit = LimitFor(subject);
        return limit.IsBelow(earned) ? limit : earned;
    }

    /// <summary>The most points that it may have, given those of a year before. Unknown if there is no limit.</summary>
    internal double LimitFor(Subject subject) => EarnedBy(subject.YearBefore) + Policy.RecoveryPoints;

    /// <summary>Those that lose points, the greatest loss first, and three at most.</summary>
    internal WeakestFactors WeakestOf(Subject subject) => WeakestFactors.Of(RatingInputs.Of(subject), Policy);

    internal override Unit UnitOf(string id) => id switch
    {
        "capital_factor" or "profit_factor" or "repayment_factor" or "growth_factor" => Unit.Return,
        "liquidity_factor" => Unit.Times,
        _ => Unit.Number,
    };

    internal override void Keep(Subject subject, Span<double> kept, Explanation? why)
    {
        if (why is null)
            return;

        var inputs = RatingInputs.Of(subject);
        foreach (var factor in RatingInputs.Factors)
            AddPart(subject, inputs, factor, why);

        var points = PointsOf(subject);
        if (!points.IsKnown())
        {
            why.Reason = why.Parts.First(part => part.Points is null).Why;
            return;
        }

        AddNotes(subject, inputs, why);
        why.Advice.AddRange(ReasonsFor(subject).Select(reason => reason.AsAdvice()));
        why.AddBasis(
            BasisValue.NoPeers("points", points),
            BasisValue.NoPeers("points_year_before", PointsOf(subject.YearBefore)),
            BasisValue.NoPeers("chance_of_failure", Policy.Odds.ChanceAt(points)));
    }

    internal override Verdict Judge(Member member, ReadOnlySpan<double> kept, ReadOnlySpan<double> norms, Explanation? why) =>
        VerdictAt(RiskFigures.PointsIn(member));

    private static Grade[] GradesFrom(IReadOnlyList<double> bounds) =>
    [
        new Grade("A", Level.Ok).From(bounds[0]),
        new Grade("B", Level.Ok).From(bounds[1]),
        new Grade("C", Level.Ok).From(bounds[2]),
        new Grade("D", Level.Watch).From(bounds[3]),
        new Grade("E", Level.Watch).From(bounds[4]),
        new Grade("F", Level.Crisis).From(bounds[5]),
        new Grade("G", Level.Crisis),
    ];

    private static Term[] TermsOf(RatingFactor factor, RatingInputs inputs) => factor switch
    {
        RatingFactor.Capital => [Item.Equity, Item.NetProfit, Item.TotalAssets],
        RatingFactor.Profit => [Item.NetProfit, Item.TotalAssets],
        RatingFactor.Liquidity => [Item.CurrentAssets, Item.CurrentLiabilities],
        RatingFactor.Repayment => [inputs.OperatingProfit.IsKnown() ? Item.OperatingProfit : Item.NetProfit, Derived.Liabilities],
        _ => [Item.Revenue],
    };

    private static Reason? ReasonFor(Subject subject, RatingInputs inputs, RatingFactor factor)
    {
        if (factor == RatingFactor.Growth)
            return subject.GrowthReasonFor(Item.Revenue);
        if (double.IsFinite(inputs.ValueOf(factor)))
            return null;

        var terms = TermsOf(factor, inputs);
        return Reason.Missing(subject.Figures, terms) ?? Reason.NotPositive(terms[^1].ToString());
    }

    /// <summary>A quarter is asked for again by the two years after it, and a timeline belongs to one engine.</summary>
    internal double EarnedBy(Subject subject) =>
        subject.RatingPoints ??= subject.Figures.IsEmpty ? Numbers.Unknown : RatingInputs.Of(subject).Points(Policy);

    /// <summary>A part's points are in the units of the score, so that the parts add up to it.</summary>
    private void AddPart(Subject subject, RatingInputs inputs, RatingFactor factor, Explanation why)
    {
        var scale = inputs.ScaleOf(factor, Policy);
        why.Add(
            PartOf(factor), Names[(int)factor], inputs.ValueOf(factor), inputs.PointsOf(factor, Policy) / MostPoints,
            ReasonFor(subject, inputs, factor), group: null,
            BasisValue.NoPeers("most_points", scale.Most / MostPoints), BasisValue.NoPeers("full_from", scale.Knots[^1]));
        why.Uses(subject, TermsOf(factor, inputs));
    }

    private void AddNotes(Subject subject, RatingInputs inputs, Explanation why)
    {
        if (!inputs.RevenueChange.IsKnown())
            why.Notes.Add("growth-assumed");
        if (subject.Figures[Item.Revenue] == 0)
            why.Notes.Add("dormant");

        var excess = EarnedBy(subject) - PointsOf(subject);
        if (excess == 0)
            return;
        why.Notes.Add("capped");
        why.Add(RecoveryPart, "Limit on recovery", LimitFor(subject), -excess / MostPoints, reason: null);
    }
}

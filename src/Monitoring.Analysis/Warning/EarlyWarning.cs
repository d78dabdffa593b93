using MathNet.Numerics;
using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Scoring;
using static Monitoring.Analysis.Methods.BasisValue;

namespace Monitoring.Analysis.Warning;

/// <summary>1 less the probability of failure, by a fitted model. Other methods' scores are among its inputs, so it comes last.</summary>
internal sealed class EarlyWarning(WarningModel model, EarlyWarningPolicy policy)
    : Method(MethodId, "Early warning", "Fitted to recorded failures", GradesFor(BaseRateOf(model, policy), policy))
{
    public const string MethodId = "early_warning";

    private const int DriversNamed = 3;

    private readonly Scorer usual = new(model.Intercept, model.Slope, model.Inputs, new Predictor(model.Inputs, model.Trees));
    private readonly Scorer? fallback = model.Fallback is { } spare
        ? new Scorer(spare.Intercept, spare.Slope, spare.Inputs, new Predictor(spare.Inputs, []))
        : null;

    private readonly double baseRate = BaseRateOf(model, policy);

    public override IReadOnlyList<string> NormNames => InputValues.NormNames;

    internal SampleLikeness Likeness { get; } = new(model);

    internal override double? Ceiling => 1;

    internal override int KeptCount => InputValues.KeptCount;

    internal override Unit UnitOf(string id) => WarningInput.UnitOf(id);

    internal override void Keep(Subject subject, Span<double> kept, Explanation? why) => InputValues.Keep(subject, kept);

    internal override double[] Calibrate(Cohort cohort) => InputValues.Calibrate(cohort);

    internal override Verdict Judge(Member member, ReadOnlySpan<double> kept, ReadOnlySpan<double> norms, Explanation? why) =>
        throw new NotSupportedException("It is judged from readings, which hold the other methods' scores.");

    internal Verdict Judge(ReadOnlySpan<InputValue> readings, Explanation? why)
    {
        var scorer = fallback is not null && Likeness.NeedsFallback(readings) ? fallback : usual;
        Span<double> effects = stackalloc double[scorer.Inputs.Count];
        var margin = scorer.Predictor.Margin(readings, effects);

        // The evidence is what the sample taught; the odds that it multiplies are the population's.
        var evidence = scorer.Intercept + (scorer.Slope * margin) - SpecialFunctions.Logit(model.Fit.SampleRate);
        var probability = SpecialFunctions.Logistic(SpecialFunctions.Logit(baseRate) + evidence);
        if (why is not null)
        {
            Explain(scorer, readings, effects, margin.IsKnown(), why);
            why.AddBasis(FromPeerRanking("probability", probability), FromPeerRanking("odds_multiple", Math.Exp(evidence)));
            why.AddBasis(NoPeers("base_rate", baseRate), NoPeers("horizon_months", model.Fit.HorizonMonths));
        }

        return Graded(1 - probability);
    }

    private static double BaseRateOf(WarningModel model, EarlyWarningPolicy policy) =>
        policy.BaseRate ?? model.BaseRate ?? model.Fit.SampleRate;

    /// <summary>Bounds are multiples of the base odds, so that a new base rate moves every probability and no grade.</summary>
    private static Grade[] GradesFor(double baseRate, EarlyWarningPolicy policy)
    {
        double ScoreAt(double multiple) => 1 / (1 + (multiple * baseRate / (1 - baseRate)));
        return
        [
            new Grade("low-risk", Level.Ok).From(ScoreAt(policy.WatchOdds)),
            new Grade("elevated", Level.Watch).From(ScoreAt(policy.CrisisOdds)),
            new Grade("high-risk", Level.Crisis),
        ];
    }

    private static Reason? ReasonFor(WarningInput input, InputValue reading, double place, Subject subject) => input switch
    {
        _ when double.IsFinite(reading.Value) => place.IsKnown() ? null : new("few-peers", "Too few peers give it to rank it among them."),
        { Ratio: { } ratio } => subject.ReasonFor(ratio),
        { Explain: { } explain } => explain(subject),
        _ => new("no-score", $"{input.Id} has no score.", input.Id),
    };

    /// <summary>A part's points are what it adds to the log-odds of survival. The strongest come first.</summary>
    private void Explain(Scorer scorer, ReadOnlySpan<InputValue> readings, Span<double> effects, bool isScored, Explanation why)
    {
        foreach (var (i, effect) in effects.ToArray().Index().OrderByDescending(effect => Math.Abs(effect.Item)))
        {
            var source = scorer.Predictor.Sources[i];
            var input = WarningInput.All[source];
            var reading = readings[source];
            var place = reading.PlaceAmong(scorer.Inputs[i].Knots);
            var points = !place.IsKnown() ? Numbers.Unknown : isScored ? (-scorer.Slope * effect) + 0.0 : 0;
            why.Add(
                input.Id, input.Name, reading.Value, points, ReasonFor(input, reading, place, why.Subject), input.Group,
                FromPeerRanking("place", place));
            if (points.IsBelow(0) && why.Advice.Count < DriversNamed)
                why.Advice.Add(new("raises-risk", $"Raises the risk: {input.Name}.", input.Id));
        }

        why.Uses(why.Subject, Statements.Item.Revenue, Statements.Item.NetProfit);
        if ((policy.BaseRate ?? model.BaseRate) is null)
            why.Notes.Add("sample-base-rate");
        if (!isScored)
        {
            why.Reason = new("few-inputs", "Fewer than half of the inputs that the model was fitted on are known.");
            return;
        }

        var enterprise = why.Subject.Timeline.Enterprise;
        why.Notes.UnionWith(Likeness.NotesOn([.. readings], enterprise.Ledger.Currency, enterprise.Sector));
        if (scorer == fallback)
            why.Notes.Add("fallback-model");
    }

    /// <summary>The model itself, or its fallback.</summary>
    private sealed record Scorer(double Intercept, double Slope, IReadOnlyList<ModelInput> Inputs, Predictor Predictor);
}

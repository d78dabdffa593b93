using Monitoring.Analysis;
using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Ratios;
using Monitoring.Analysis.Rules;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Rules;

namespace Monitoring.Platform.Alerting.Scans;

/// <summary>Puts together the evidence for a condition that holds.</summary>
internal sealed record EvidenceGathering(Rule Rule, Gauge Gauge, Engine Engine, ScoredCohort Cohort, Readings Readings)
{
    private const int Shown = 3;

    private Condition Condition => Rule.Condition;

    private Quarter Period => Readings.Latest.Period;

    public Evidence OfCohort()
    {
        var (method, scores) = (Engine.IndexOf(Condition.Method!), ScoresAt(Period));
        var (atCrisis, scored) = Gauge.Count(scores);
        var members =
            from enterprise in Cohort.Watched.Where(Rule.Scope.Covers)
            let index = scores.IndexOf(enterprise.Code)
            where index >= 0 && scores[index, method].Score.IsKnown()
            select new MemberEvidence(enterprise.Code, enterprise.Name, scores[index, method].Score);
        return Basis(Engine.Methods[method].Name) with
        {
            Peers = scored,
            AtCrisis = atCrisis,
            Worst = [.. members.OrderBy(member => member.Score).Take(Shown)],
        };
    }

    public Evidence Of(Enterprise enterprise)
    {
        if (Ratio.Find(Condition.Ratio ?? "") is { } ratio)
        {
            var figures = Engine.TimelineOf(enterprise)[Period].Figures;
            var items = ratio.Terms.SelectMany(term => term.Inputs).Distinct().Where(item => figures[item] is not null)
                .Select(item => new Indicator(item.Id, item.Name, (double?)figures[item], ValueState.Known));
            return Basis(ratio.Name) with
            {
                Currency = enterprise.Ledger.Currency,
                Indicators = [.. items.OrderByDescending(item => Math.Abs(item.Value!.Value)).Take(Shown)],
            };
        }

        var assessment = Explain(enterprise, Period);
        MethodEvidence[] methods =
        [
            .. from id in Condition.Methods ?? [Condition.Method!]
               let result = assessment.Methods[id]
               select new MethodEvidence(id, Engine.Methods[Engine.IndexOf(id)].Name, result.Score, result.Grade, result.Level),
        ];
        var leading = Array.Find(methods, method => method.Level == Level.Crisis) ?? methods[0];
        var before = Condition.Kind == ConditionKind.Fall ? Explain(enterprise, Gauge.Before(Period)).Methods[leading.Method].Parts : null;
        return Basis(leading.Name) with
        {
            Methods = methods,
            Peers = assessment.Peers,
            Indicators = Heaviest(assessment.Methods[leading.Method].Parts, before),
        };
    }

    /// <summary>The parts that cost the score most: against full points, or in a fall against their own earlier points.</summary>
    private static Indicator[] Heaviest(IReadOnlyList<Part> parts, IReadOnlyList<Part>? before)
    {
        double Cost(Part part) =>
            (part.Weight ?? 1) * ((before?.FirstOrDefault(earlier => earlier.Id == part.Id)?.Points ?? 1) - part.Points!.Value);

        return
        [
            .. parts.Where(part => part.Points is not null).OrderByDescending(part => Cost(part).Rounded())
                .Take(Shown).Select(part => new Indicator(part.Id, part.Name, part.Value, part.State, part.Points)),
        ];
    }

    private Evidence Basis(string measure) =>
        new(Condition, Readings.HeldSince, Readings.Latest.Value.FiniteOrNull(), ValueStates.Of(Readings.Latest.Value),
            Readings.Latest.Bound)
        {
            Measure = measure,
        };

    private Assessment Explain(Enterprise enterprise, Quarter period) => Engine.Explain(enterprise, period, ScoresAt(period).Norms);

    private CohortScores ScoresAt(Quarter period) => Cohort.Quarters.First(scores => scores.Key.Period == period);
}

using Monitoring.Analysis;
using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Ratios;
using Monitoring.Analysis.Rules;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Rules;

namespace Monitoring.Platform.Alerting.Scans;

/// <summary>Puts together the evidence for a condition that holds.</summary>
internal sealed class EvidenceBuilder(Rule rule, Gauge gauge, Engine engine, ScoredCohort cohort, Readings readings)
{
    /// <summary>The most indicators, or members of a cohort, that evidence lists.</summary>
    private const int MaxListed = 3;

    private Condition Condition => rule.Condition;

    private Quarter Period => readings.Latest.Period;

    public Evidence ForCohort()
    {
        var method = engine.IndexOf(Condition.Method!);
        var scores = ScoresAt(Period);
        var (atCrisis, scored) = gauge.Count(scores);
        var members =
            from enterprise in cohort.Watched.Where(rule.Scope.Covers)
            let index = scores.IndexOf(enterprise.Code)
            where index >= 0 && scores[index, method].Score.IsKnown()
            select new MemberEvidence(enterprise.Code, enterprise.Name, scores[index, method].Score);
        return Measured(engine.Methods[method].Name) with
        {
            Peers = scored,
            AtCrisis = atCrisis,
            Worst = [.. members.OrderBy(member => member.Score).Take(MaxListed)],
        };
    }

    public Evidence ForEnterprise(Enterprise enterprise) =>
        Ratio.Find(Condition.Ratio ?? "") is { } ratio ? ForRatio(enterprise, ratio) : ForMethods(enterprise);

    /// <summary>The parts that cost the score most: against full points, or in a fall against their own earlier points.</summary>
    private static Indicator[] CostliestParts(IReadOnlyList<Part> parts, IReadOnlyList<Part>? earlierParts)
    {
        var costliest = parts
            .Where(part => part.Points is not null)
            .OrderByDescending(part => PointsLost(part, earlierParts).Rounded())
            .Take(MaxListed);
        return [.. costliest.Select(part => new Indicator(part.Id, part.Name, part.Value, part.State, part.Points))];
    }

    private static double PointsLost(Part part, IReadOnlyList<Part>? earlierParts)
    {
        var baseline = earlierParts?.FirstOrDefault(earlier => earlier.Id == part.Id)?.Points ?? 1;
        return (part.Weight ?? 1) * (baseline - part.Points!.Value);
    }

    /// <summary>The indicators of a ratio are the largest of the items in it.</summary>
    private Evidence ForRatio(Enterprise enterprise, Ratio ratio)
    {
        var figures = engine.TimelineOf(enterprise)[Period].Figures;
        var items = ratio.Terms
            .SelectMany(term => term.Inputs)
            .Distinct()
            .Where(item => figures[item] is not null)
            .Select(item => new Indicator(item.Id, item.Name, (double?)figures[item], ValueState.Known));
        return Measured(ratio.Name) with
        {
            Currency = enterprise.Ledger.Currency,
            Indicators = [.. items.OrderByDescending(item => Math.Abs(item.Value!.Value)).Take(MaxListed)],
        };
    }

    /// <summary>If the condition names several methods, the indicators come from the first that is at crisis.</summary>
    private Evidence ForMethods(Enterprise enterprise)
    {
        var assessment = Explain(enterprise, Period);
        MethodEvidence[] methods =
        [
            .. from id in Condition.Methods ?? [Condition.Method!]
               let result = assessment.Methods[id]
               select new MethodEvidence(id, engine.Methods[engine.IndexOf(id)].Name, result.Score, result.Grade, result.Level),
        ];
        var leading = Array.Find(methods, method => method.Level == Level.Crisis) ?? methods[0];
        var earlierParts = Condition.Kind == ConditionKind.Fall
            ? Explain(enterprise, gauge.Before(Period)).Methods[leading.Method].Parts
            : null;
        return Measured(leading.Name) with
        {
            Methods = methods,
            Peers = assessment.Peers,
            Indicators = CostliestParts(assessment.Methods[leading.Method].Parts, earlierParts),
        };
    }

    /// <summary>The fields that all evidence has.</summary>
    private Evidence Measured(string measure)
    {
        var latest = readings.Latest;
        return new(Condition, readings.HeldSince, latest.Value.FiniteOrNull(), ValueStates.Of(latest.Value), latest.Bound)
        {
            Measure = measure,
        };
    }

    private Assessment Explain(Enterprise enterprise, Quarter period) => engine.Explain(enterprise, period, ScoresAt(period).Norms);

    private CohortScores ScoresAt(Quarter period) => cohort.Quarters.First(scores => scores.Key.Period == period);
}

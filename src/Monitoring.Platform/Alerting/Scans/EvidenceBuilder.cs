using Monitoring.Analysis;
using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Ratings;
using Monitoring.Analysis.Ratios;
using Monitoring.Analysis.Rules;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Rules;

namespace Monitoring.Platform.Alerting.Scans;

/// <summary>Puts together the evidence for a condition that holds.</summary>
internal sealed class EvidenceBuilder(Rule rule, Gauge gauge, Engine engine, Readings readings)
{
    /// <summary>The most indicators, or members of a cohort, that evidence lists.</summary>
    private const int MaxListed = 3;

    private Condition Condition => rule.Condition;

    private Quarter Period => readings.Latest.Period;

    public Evidence ForCohort(ScoredCohort cohort)
    {
        var method = engine.IndexOf(Condition.Method!);
        var scores = cohort.Quarters.First(quarter => quarter.Key.Period == Period);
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

    public Evidence ForEnterprise(ExplainedEnterprise enterprise) =>
        ForCondition(enterprise) with { Flags = enterprise.Flags.Count == 0 ? null : enterprise.Flags };

    private Evidence ForCondition(ExplainedEnterprise enterprise) => Condition.Kind switch
    {
        ConditionKind.Flag => Measured("Open flags"),
        ConditionKind.Ratio => ForRatio(enterprise, Ratio.Find(Condition.Ratio!)!),
        ConditionKind.Amount => Measured(KeyAmounts.Find(Condition.Amount)!.Value.Name()) with { Currency = engine.HomeCurrency },
        _ => ForMethods(enterprise),
    };

    private static RatingEvidence RatingOf(Risk risk) => new(
        Grade: risk.Rating.Grade!,
        Points: (risk.Rating.Score!.Value * Rating.MostPoints).Rounded(),
        ChanceOfFailure: risk.ChanceOfFailure!.Value,
        Reasons: [.. risk.Reasons!.Select(reason => reason.Message)])
    {
        Liabilities = risk.Amounts.Liabilities,
    };

    /// <summary>The rating's factors are out of different points, so it ranks them itself.</summary>
    private static Indicator[] WeakestFactors(IReadOnlyList<Part> parts, Risk risk) =>
        [.. risk.Weakest.Select(factor => IndicatorOf(parts.First(part => part.Id == Rating.PartOf(factor))))];

    private static Indicator IndicatorOf(Part part) => new(part.Id, part.Name, part.Value, part.State, part.Points);

    /// <summary>The parts that cost the score most: against full points, or in a fall against their own earlier points.</summary>
    private static Indicator[] CostliestParts(IReadOnlyList<Part> parts, IReadOnlyList<Part>? earlierParts)
    {
        var costliest = parts
            .Where(part => part.Points is not null)
            .OrderByDescending(part => PointsLost(part, earlierParts).Rounded())
            .Take(MaxListed);
        return [.. costliest.Select(IndicatorOf)];
    }

    private static double PointsLost(Part part, IReadOnlyList<Part>? earlierParts)
    {
        // The limit on recovery only ever takes points off, and is no part of a rating that it does not hold back.
        var full = part.Id == Rating.RecoveryPart ? 0 : 1;
        var baseline = earlierParts?.FirstOrDefault(earlier => earlier.Id == part.Id)?.Points ?? full;
        return (part.Weight ?? 1) * (baseline - part.Points!.Value);
    }

    /// <summary>The indicators of a ratio are the largest of the items in it.</summary>
    private Evidence ForRatio(ExplainedEnterprise enterprise, Ratio ratio)
    {
        var figures = enterprise.Figures;
        var items = ratio.Terms
            .SelectMany(term => term.Inputs)
            .Distinct()
            .Where(item => figures[item] is not null)
            .Select(item => new Indicator(item.Id, item.Name, (double?)figures[item], ValueState.Known));
        return Measured(ratio.Name) with
        {
            Currency = enterprise.Currency,
            Indicators = [.. items.OrderByDescending(item => Math.Abs(item.Value!.Value)).Take(MaxListed)],
        };
    }

    /// <summary>If the condition names several methods, the indicators come from the first that is at crisis.</summary>
    private Evidence ForMethods(ExplainedEnterprise enterprise)
    {
        MethodEvidence[] methods = [.. (Condition.Methods ?? [Condition.Method!]).Select(id => VerdictOf(id, enterprise.Latest))];
        var leading = Array.Find(methods, method => method.Level == Level.Crisis) ?? methods[0];
        var place = engine.IndexOf(leading.Method);

        // The rating can fall from a year that is known only from comparatives, which has no parts.
        var earlierParts = Condition.Kind == ConditionKind.Fall ? enterprise.PartsOf(place, gauge.Before(Period)) : null;
        var parts = enterprise.PartsOf(place, Period)!;
        var isRating = engine.Methods[place] is Rating;
        return Measured(leading.Name) with
        {
            Methods = methods,
            Peers = enterprise.Latest.Cohort.Norms.Peers,
            Currency = isRating ? enterprise.Currency ?? engine.HomeCurrency : null,
            Rating = isRating && Condition.Method is not null ? RatingOf(enterprise.Risk) : null,
            Indicators = isRating && earlierParts is null ? WeakestFactors(parts, enterprise.Risk) : CostliestParts(parts, earlierParts),
        };
    }

    private MethodEvidence VerdictOf(string method, ScoreRow row)
    {
        var place = engine.IndexOf(method);
        var verdict = row[place];
        return new(method, engine.Methods[place].Name, verdict.Score.FiniteOrNull(), verdict.Grade?.Id, verdict.Grade?.Level);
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
}

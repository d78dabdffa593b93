using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Custom;
using Monitoring.Analysis.Documents;
using Monitoring.Analysis.Figures;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Ratings;
using Monitoring.Analysis.Statements;
using Monitoring.Analysis.Warning;

namespace Monitoring.Analysis.Policies;

/// <summary>What a policy must be like. One that passes cannot make the engine throw, which would stop every tenant's scores.</summary>
internal static class PolicyChecks
{
    public static readonly UserMessage AsFraction = UserMessage.Of("is-a-fraction", "It is a fraction: 0.05 is 5%.");

    public static void Check(Policy policy, FieldChecks checks)
    {
        checks.Range("min_peers", policy.MinPeers, 2, 100_000);
        checks.Range("benchmark_age", policy.BenchmarkAge, 0, 40);
        foreach (var (year, rates) in policy.Rates)
        {
            checks.Require(
                year is >= Quarter.MinYear and <= Quarter.MaxYear, $"rates.{year}",
                UserMessage.Of("must-be-named-by-year", "must be named by a year such as 2024."));
            CheckRate($"rates.{year}.inflation", rates.Inflation, checks);
            CheckRate($"rates.{year}.deposit_rate", rates.DepositRate, checks);
        }

        RatingChecks.Check(policy.Rating, checks);
        policy.Sizes.Check(checks);
        policy.Publication.Check(checks);
        CheckLifeCycle(policy.LifeCycle, checks);
        checks.Range("financial_potential.tail", policy.FinancialPotential.Tail, 0, 0.25, AsFraction);
        CheckMargins(policy.BankruptcyWarning.SectorMargins, checks);
        checks.Range("dynamic_normative.significance", policy.DynamicNormative.Significance, 0.001, 0.5, AsFraction);
        CheckNormatives(policy.DynamicNormative.Normatives, checks);
        policy.Stability.PreAbsolute.Check("stability.pre_absolute", 2, checks);
        policy.Stability.Normal.Check("stability.normal", 3, checks);
        policy.Stability.PreCrisis.Check("stability.pre_crisis", 2, checks);
        CheckBenDovbnia(policy.BenDovbnia, checks);
        CustomChecks.Check(policy.Methods, checks);
        ModelJson.Check(policy.EarlyWarning, checks);
    }

    private static void CheckRate(string field, double rate, FieldChecks checks)
    {
        if (checks.Range(field, rate, -0.5, 10, AsFraction) && rate >= 1)
            checks.Notice(
                field, "high-rate", UserMessage.Of("rate-looks-high", $"is {100 * rate:0.##}%. {AsFraction}"));
    }

    private static void CheckLifeCycle(LifeCyclePolicy policy, FieldChecks checks)
    {
        bool IsNumbered(string field, string id) =>
            checks.Require(
                LifeCycle.Ratios.Any(ratio => ratio.Id == id), field,
                UserMessage.Of("not-a-life-cycle-ratio", "is not one of the numbered ratios of the life cycle."));

        foreach (var id in policy.Optima.Keys)
            IsNumbered($"life_cycle.optima.{id}", id);
        foreach (var (id, marks) in policy.Marks.Where(entry => IsNumbered($"life_cycle.marks.{entry.Key}", entry.Key)))
        {
            checks.Require(
                marks.Count > 0, $"life_cycle.marks.{id}",
                UserMessage.Of("marks-needed", "must have a mark from at least one rater."));
            foreach (var (rater, mark) in marks.Index())
                checks.Range($"life_cycle.marks.{id}[{rater}]", mark, 0, 10);
        }

        foreach (var group in LifeCycle.Ratios.GroupBy(LifeCycle.GroupOf))
        {
            checks.Require(
                group.Any(ratio => policy.Marks.GetValueOrDefault(ratio.Id)?.Sum().IsAbove(0) != false),
                "life_cycle.marks",
                UserMessage.Of(
                    "group-without-marks",
                    $"must give some ratio of the {LifeCycle.GroupIds[group.Key]} group a mark above 0."));
        }
    }

    private static void CheckMargins(IReadOnlyList<SectorMargin> margins, FieldChecks checks)
    {
        var seen = new HashSet<(string, int)>();
        foreach (var (index, margin) in margins.Index())
        {
            var field = $"bankruptcy_warning.sector_margins[{index}]";
            checks.Label($"{field}.sector", margin.Sector);
            checks.Range($"{field}.year", margin.Year, Quarter.MinYear, Quarter.MaxYear);
            checks.Range($"{field}.operating_margin", margin.OperatingMargin, -1, 1, AsFraction);
            checks.Require(
                seen.Add((Sectors.CohortOf(margin.Sector, CohortBy.Class), margin.Year)), field,
                UserMessage.Of("sector-and-year-repeated", "repeats an earlier sector and year."));
        }
    }

    private static void CheckNormatives(IReadOnlyList<Normative> normatives, FieldChecks checks)
    {
        var seen = new HashSet<(string?, string?, Quarter?)>();
        foreach (var (index, (items, sector, enterprise, from)) in normatives.Index())
        {
            var field = $"dynamic_normative.normatives[{index}]";
            checks.Require(
                sector is null || enterprise is null, field,
                UserMessage.Of("sector-or-enterprise", "may name a sector or an enterprise, but not both."));
            if (sector is not null)
                checks.Label($"{field}.sector", sector);
            checks.Require(
                enterprise is null || Labels.CheckCode(enterprise) is null, $"{field}.enterprise",
                UserMessage.Of("not-an-enterprise-code", "is no enterprise's code."));
            checks.Require(
                seen.Add((sector is null ? null : Sectors.CohortOf(sector, CohortBy.Class), enterprise, from)), field,
                UserMessage.Of("normative-repeated", "has the scope and first quarter of an earlier normative."));

            var listed = new HashSet<string>();
            foreach (var (place, id) in items.Index())
            {
                var entry = $"{field}.items[{place}]";
                if (Figure.Find(id) is not { } figure)
                    checks.Refuse(entry, UserMessage.Of("not-a-figure", "is not the id of an item or a derived figure."));
                else if (!listed.Add(id))
                    checks.Refuse(entry, UserMessage.Of("figure-repeated", $"repeats {figure}."));
            }

            if (items.Count < 6)
            {
                checks.Refuse($"{field}.items", UserMessage.Of("too-few-figures", "must list at least 6 figures."));
            }
            else if (items.Count is < 10 or > 15)
            {
                var fault = UserMessage.Of(
                    "unusual-figure-count", $"lists {items.Count} figures; the method is meant for 10 to 15.");
                checks.Notice($"{field}.items", "list-length", fault);
            }
        }
    }

    private static void CheckBenDovbnia(BenDovbniaPolicy policy, FieldChecks checks)
    {
        var groups = BenDovbnia.Groups.ToDictionary(group => group.Id, group => Array.ConvertAll(group.Ratios, entry => entry.Ratio.Id));
        string[] ratios = [.. groups.Values.SelectMany(ids => ids)];
        CheckValues("ben_dovbnia.weights", policy.Weights, [.. groups.Keys, .. ratios], 0);
        CheckValues("ben_dovbnia.critical_values", policy.CriticalValues, ratios, 0.000001);
        foreach (var ids in groups.Values.Append([.. groups.Keys]))
        {
            checks.Require(
                ids.Any(id => policy.Weights.GetValueOrDefault(id, 1).IsAbove(0)), "ben_dovbnia.weights",
                UserMessage.Of("weights-all-zero", $"must give one of {ids} a weight above 0."));
        }

        void CheckValues(string field, IReadOnlyDictionary<string, double> values, string[] known, double least)
        {
            foreach (var (id, value) in values)
            {
                if (known.Contains(id))
                    checks.Range($"{field}.{id}", value, least, 1000);
                else
                    checks.Refuse($"{field}.{id}", UserMessage.Of("not-one-of", $"is not one of: {known}."));
            }
        }
    }
}

using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Custom;
using Monitoring.Analysis.Documents;
using Monitoring.Analysis.Figures;
using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Statements;
using Monitoring.Analysis.Warning;

namespace Monitoring.Analysis.Policies;

/// <summary>What a policy must be like. One that passes cannot make the engine throw, which would stop every tenant's scores.</summary>
internal static class PolicyChecks
{
    private const string AsFraction = " It is a fraction: 0.05 is 5%.";

    public static void Check(Policy policy, FieldChecks checks)
    {
        checks.Range("min_peers", policy.MinPeers, 2, 100_000);
        checks.Range("benchmark_age", policy.BenchmarkAge, 0, 40);
        foreach (var (year, rates) in policy.Rates)
        {
            checks.Require(year is >= Quarter.MinYear and <= Quarter.MaxYear, $"rates.{year}", "must be named by a year such as 2024.");
            CheckRate($"rates.{year}.inflation", rates.Inflation, checks);
            CheckRate($"rates.{year}.deposit_rate", rates.DepositRate, checks);
        }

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
            checks.Notice(field, "high-rate", FormattableString.Invariant($"is {100 * rate:0.##}%.{AsFraction}"));
    }

    private static void CheckLifeCycle(LifeCyclePolicy policy, FieldChecks checks)
    {
        bool IsNumbered(string field, string id) =>
            checks.Require(LifeCycle.Ratios.Any(ratio => ratio.Id == id), field, "is not one of the numbered ratios of the life cycle.");

        foreach (var id in policy.Optima.Keys)
            IsNumbered($"life_cycle.optima.{id}", id);
        foreach (var (id, marks) in policy.Marks.Where(entry => IsNumbered($"life_cycle.marks.{entry.Key}", entry.Key)))
        {
            checks.Require(marks.Count > 0, $"life_cycle.marks.{id}", "must have a mark from at least one rater.");
            foreach (var (rater, mark) in marks.Index())
                checks.Range($"life_cycle.marks.{id}[{rater}]", mark, 0, 10);
        }

        foreach (var group in LifeCycle.Ratios.GroupBy(LifeCycle.GroupOf))
        {
            checks.Require(
                group.Any(ratio => policy.Marks.GetValueOrDefault(ratio.Id)?.Sum().IsAbove(0) != false), "life_cycle.marks",
                $"must give some ratio of the {LifeCycle.GroupIds[group.Key]} group a mark above 0.");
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
                seen.Add((Sectors.CohortOf(margin.Sector, CohortBy.Class), margin.Year)), field, "repeats an earlier sector and year.");
        }
    }

    private static void CheckNormatives(IReadOnlyList<Normative> normatives, FieldChecks checks)
    {
        var seen = new HashSet<(string?, string?, Quarter?)>();
        foreach (var (index, (items, sector, enterprise, from)) in normatives.Index())
        {
            var field = $"dynamic_normative.normatives[{index}]";
            checks.Require(sector is null || enterprise is null, field, "may name a sector or an enterprise, but not both.");
            if (sector is not null)
                checks.Label($"{field}.sector", sector);
            checks.Require(enterprise is null || Labels.CheckCode(enterprise) is null, $"{field}.enterprise", "is no enterprise's code.");
            checks.Require(
                seen.Add((sector is null ? null : Sectors.CohortOf(sector, CohortBy.Class), enterprise, from)), field,
                "has the scope and first quarter of an earlier normative.");

            var listed = new HashSet<string>();
            foreach (var (place, id) in items.Index())
            {
                if (checks.Require(Figure.Find(id) is not null, $"{field}.items[{place}]", "is not the id of an item or a derived figure."))
                    checks.Require(listed.Add(id), $"{field}.items[{place}]", $"repeats {id}.");
            }

            if (checks.Require(items.Count >= 6, $"{field}.items", "must list at least 6 figures.") && items.Count is < 10 or > 15)
                checks.Notice($"{field}.items", "list-length", $"lists {items.Count} figures; the method is meant for 10 to 15.");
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
                $"must give one of {string.Join(", ", ids)} a weight above 0.");
        }

        void CheckValues(string field, IReadOnlyDictionary<string, double> values, string[] known, double least)
        {
            foreach (var (id, value) in values)
            {
                if (checks.Require(known.Contains(id), $"{field}.{id}", $"is not one of: {string.Join(", ", known)}."))
                    checks.Range($"{field}.{id}", value, least, 1000);
            }
        }
    }
}

using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Scoring;

namespace Monitoring.Analysis.History;

/// <summary>All that one assessment depends on.</summary>
/// <param name="Period">One for which the enterprise has a statement.</param>
/// <param name="Others">Enterprises among which are all its peers, by either of the policies that are being compared.</param>
public sealed record Situation(
    Enterprise Enterprise, Quarter Period, Engine Engine, IReadOnlyList<Enterprise> Others, int? PolicyVersion = null);

/// <summary>
/// The assessments that lie between two situations: each takes some factors from the later one, and the rest from the earlier.
/// </summary>
internal sealed class Mixes(Situation from, Situation to)
{
    private readonly Dictionary<(bool, bool, bool), Assessment> assessments = [];
    private readonly Dictionary<(bool, Policy), Member[]> peers = [];

    public Assessment With(params IEnumerable<Factor> changed)
    {
        var mix = (Own: changed.Contains(Factor.Own), Peers: changed.Contains(Factor.Peers), Policy: changed.Contains(Factor.Policy));
        return assessments.TryGetValue(mix, out var known) ? known : assessments[mix] = Assess(Side(mix.Own), mix.Peers, Side(mix.Policy));
    }

    /// <summary>The policy with its calendar moved, so that what it sets for one quarter applies in another.</summary>
    private static Policy Moved(Policy policy, Quarter from, Quarter to)
    {
        var years = to.Year - from.Year;
        var margins = policy.BankruptcyWarning.SectorMargins.Select(margin => margin with { Year = margin.Year + years });
        var normatives = policy.DynamicNormative.Normatives.Select(normative => normative with { From = normative.From + (to - from) });
        return policy with
        {
            Rates = policy.Rates.ToDictionary(rates => rates.Key + years, rates => rates.Value),
            BankruptcyWarning = policy.BankruptcyWarning with { SectorMargins = [.. margins] },
            DynamicNormative = policy.DynamicNormative with { Normatives = [.. normatives] },
        };
    }

    private Situation Side(bool later) => later ? to : from;

    private Assessment Assess(Situation own, bool laterPeers, Situation rules)
    {
        var among = Side(laterPeers);
        var engine = new Engine(Moved(rules.Engine.Policy, rules.Period, own.Period), own.Engine.HomeCurrency, among.Engine.Benchmarks)
            .WithRates(own.Engine.Rates);

        // Empty text is no sector, where null would fall back to that of the statements.
        var enterprise = own.Enterprise with { Sector = among.Enterprise.Sector ?? "" };
        var key = new CohortKey(engine.CohortIdOf(enterprise), among.Period);
        if (!peers.TryGetValue((laterPeers, rules.Engine.Policy), out var others))
        {
            peers[(laterPeers, rules.Engine.Policy)] = others =
            [
                .. among.Others.AsParallel()
                    .Where(other => other.Code != enterprise.Code && other.Ledger[key.Period] is not null
                        && engine.CohortIdOf(other) == key.Id)
                    .Select(other => rules.Engine.Prepare(other, key.Period)),
            ];
        }

        return engine.Explain(enterprise, own.Period, engine.Calibrate(key, [.. others, engine.Prepare(enterprise, own.Period)]));
    }
}

using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Ratios;
using Monitoring.Analysis.Scoring;
using static Monitoring.Analysis.Methods.BasisValue;

namespace Monitoring.Analysis.Methods;

/// <summary>Fifteen indicators in five groups, each worth 0 to 1. Only the operating margin is judged against peers.</summary>
internal sealed class BankruptcyWarning(Policy policy) : Method(
    "bankruptcy_warning", "Bankruptcy warning", "Kemarska",
    new Grade("absolute", Level.Ok).From(1), new Grade("stable", Level.Ok).From(0.8),
    new Grade("unsatisfactory", Level.Watch).Above(0.4), new Grade("critical", Level.Crisis))
{
    private const int GroupsNeeded = 3;
    private const string Liquidity = "liquidity", Independence = "independence", Activity = "activity", Profitability = "profitability";
    private static readonly string[] GroupIds = [Liquidity, Independence, CashFlowGroup.Id, Activity, Profitability];

    /// <summary>The ratios that are judged by their growth.</summary>
    private static readonly Ratio[] Turnovers = [Ratio.PayablesTurnover, Ratio.AssetTurnover, Ratio.EquityTurnover];

    public override IReadOnlyList<string> NormNames => ["operating_margin.n", "operating_margin.median"];

    /// <summary>Four group indices, and the sector's margin if policy gives one.</summary>
    internal override int KeptCount => 5;

    /// <summary>Peers decide only the bounds of one indicator's steps.</summary>
    internal override bool IsSafeInWhatIf => true;

    internal override Unit UnitOf(string id) => Array.Exists(Turnovers, turnover => GrowthId(turnover) == id)
        ? Unit.Growth
        : CashFlowGroup.UnitOf(id) ?? base.UnitOf(id);

    internal override void Keep(Subject subject, Span<double> kept, Explanation? why)
    {
        kept[0] = Mean.Of(
            Toward(Ratio.CurrentRatio, 1.5, Liquidity), Toward(Ratio.AbsoluteLiquidity, 0.2, Liquidity),
            Toward(Ratio.QuickRatio, 0.6, Liquidity));
        kept[1] = Mean.Of(
            Toward(Ratio.Autonomy, 0.5, Independence), Toward(Ratio.LongTermFunding, 0.8, Independence),
            Part(why, Ratio.OwnFundsProvision, KemarskaScales.OwnFunds(subject[Ratio.OwnFundsProvision]), Independence));
        kept[2] = CashFlowGroup.Index(subject, why);
        kept[3] = Mean.Of(
            Growing(Ratio.PayablesTurnover, KemarskaScales.PayablesGrowth), Growing(Ratio.AssetTurnover, KemarskaScales.Growth),
            Growing(Ratio.EquityTurnover, KemarskaScales.Growth));
        kept[4] = SectorMargin(subject);

        double Toward(Ratio ratio, double norm, string group) =>
            Part(why, ratio, (subject[ratio] / norm).Clamped(), group, NoPeers("norm", norm));

        double Growing(Ratio ratio, Func<double, double> scale)
        {
            var growth = subject.Growth(ratio);
            why?.Add(
                GrowthId(ratio), $"Growth of {ratio.Name.ToLowerInvariant()}", growth, scale(growth), subject.GrowthReasonFor(ratio),
                Activity, NoPeers("now", subject[ratio]), NoPeers("year_before", subject.YearBefore[ratio]));
            if (growth.IsKnown())
            {
                why?.Uses(subject, ratio.Terms);
                why?.Uses(subject.YearBefore, ratio.Terms);
            }

            return scale(growth);
        }
    }

    internal override double[] Calibrate(Cohort cohort)
    {
        var margins = cohort[Ratio.OperatingMargin];
        return [margins.Count, margins.Count >= policy.MinPeers ? margins.Quantile(0.5) : Numbers.Unknown];
    }

    internal override Verdict Judge(Member member, ReadOnlySpan<double> kept, ReadOnlySpan<double> norms, Explanation? why)
    {
        var industry = kept[4].IsKnown() ? kept[4] : norms[1];
        var assumed = !policy.Rates.TryGetValue(member.Key.Period.Year, out var rates);
        rates ??= YearRates.Assumed;

        var margin = KemarskaScales.OperatingMargin(member[Ratio.OperatingMargin], industry);
        why?.Add(
            Ratio.OperatingMargin, margin, industry.IsKnown() ? null : Reason.FewPeers((int)norms[0], policy.MinPeers), Profitability,
            FromPeers("industry_margin", industry));
        var onEquity = Part(
            why, Ratio.ReturnOnEquity, KemarskaScales.ReturnOnEquity(member[Ratio.ReturnOnEquity], rates), Profitability,
            NoPeers("inflation", rates.Inflation), NoPeers("deposit_rate", rates.DepositRate));
        var netMargin = Part(why, Ratio.NetMargin, KemarskaScales.NetMargin(member[Ratio.NetMargin]), Profitability);

        ReadOnlySpan<double> groups = [kept[0], kept[1], kept[2], kept[3], Mean.Of(margin, onEquity, netMargin)];
        var known = groups.Length - groups.Count(Numbers.Unknown);
        var verdict = known >= GroupsNeeded ? Graded(Mean.Of(groups)) : Verdict.None;
        if (why is null)
            return verdict;

        for (var i = 0; i < groups.Length; i++)
        {
            why.Groups.Add(new(GroupIds[i], groups[i].FiniteOrNull()));
            why.Weigh(GroupIds[i], 1.0 / known);
        }

        if (assumed && onEquity.IsKnown())
            why.Notes.Add("assumed-rates");
        if (known < GroupsNeeded)
            why.Reason = Reason.FewParts("groups", known, GroupsNeeded);
        Comment(verdict, why);
        return verdict;
    }

    private static string GrowthId(Ratio ratio) => $"{ratio.Id}_growth";

    private static double Part(Explanation? why, Ratio ratio, double points, string group, params ReadOnlySpan<BasisValue> basis)
    {
        why?.Add(ratio, points, null, group, basis);
        return points;
    }

    private static void Comment(Verdict verdict, Explanation why)
    {
        var nearness = verdict.Score.Rounded() switch
        {
            > 0.9 and < 1 => "near-absolute",
            > 0.7 and < 0.8 => "near-stable",
            > 0.4 and < 0.5 => "near-critical",
            > 0.3 and <= 0.4 => "near-unsatisfactory",
            _ => null,
        };
        if (nearness is not null)
            why.Notes.Add(nearness);

        Advice? advice = verdict.Grade?.Id switch
        {
            "stable" => new(
                "normalise", "Kemarska's method reads this grade as a light crisis at most: return operations to normal."),
            "unsatisfactory" => new(
                "stabilise", "Kemarska's method reads this grade as a deep crisis: stabilise from within, and plan a rehabilitation."),
            "critical" => new(
                "rehabilitate",
                "Kemarska's method reads this grade as a catastrophe: without urgent rehabilitation, liquidation threatens."),
            _ => null,
        };
        if (advice is not null)
            why.Advice.Add(advice);
    }

    private double SectorMargin(Subject subject)
    {
        var (margin, closest) = (Numbers.Unknown, 0);
        foreach (var entry in policy.BankruptcyWarning.SectorMargins)
        {
            var fit = entry.Year == subject.Period.Year ? Sectors.Closeness(entry.Sector, subject.Timeline.Enterprise.Sector) : 0;
            if (fit > closest)
                (margin, closest) = (entry.OperatingMargin, fit);
        }

        return margin;
    }
}

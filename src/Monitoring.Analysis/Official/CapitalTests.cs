using Monitoring.Analysis.Figures;
using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Ratios;
using Monitoring.Analysis.Scoring;
using static Monitoring.Analysis.Methods.BasisValue;
using static Monitoring.Analysis.Statements.Item;

namespace Monitoring.Analysis.Official;

/// <summary>Three triggers that put duties on directors. The score is the share of the known ones that are not met.</summary>
internal sealed class CapitalTests() : OwnMethod(
    "capital_tests", "Capital tests in law", "Ukraine's company laws and EU regulation 651/2014",
    new Grade("clear", Level.Ok).From(1), new Grade("triggered", Level.Watch))
{
    private const double MostDebtToEquity = 7.5;
    private const double LeastInterestCover = 1;

    private static readonly Term HalfEquity = 0.5m * Equity;
    private static readonly Term HalfShareCapital = 0.5m * ShareCapital;

    private static readonly Trigger NetAssetsHalved = new(
        "net_assets_halved", "Net assets halved since the last year's end",
        "A limited liability company must call a general meeting within 60 days. "
        + "A joint-stock company must hold one within 3 months of approving the statements.",
        "Ukraine's law 2275-VIII, article 31; law 2465-IX, article 16");

    private static readonly Trigger HalfCapitalLost = new(
        "half_capital_lost", "Half of the share capital lost",
        "A joint-stock company must put it before a general meeting. "
        + "In the EU it marks an undertaking in difficulty, which gets no state aid; that test also counts share premium.",
        "Ukraine's law 2465-IX, article 16; EU regulation 651/2014, article 2(18)(a)");

    private static readonly Trigger Overindebted = new(
        "overindebted", "Over-indebted for two years",
        "In the EU it marks an undertaking in difficulty, which gets no state aid. It does not apply to small and medium enterprises.",
        "EU regulation 651/2014, article 2(18)(e)");

    private static readonly Reason NoYearEnd = new("no-year-end", "There is no figure of equity for the end of the last year.");
    private static readonly Reason NoEquityToHalve = new("no-equity-to-halve", "Equity was already 0 or less at the end of the last year.");

    internal override Unit UnitOf(string id) => id switch
    {
        "net_assets_halved" or "half_capital_lost" => Unit.Surplus,
        "overindebted" => Unit.Times,
        _ => Unit.Number,
    };

    protected override Verdict Assess(Subject subject, Explanation? why)
    {
        ReadOnlySpan<bool?> tests = [HasHalvedNetAssets(subject, why), HasLostHalfCapital(subject, why), IsOverindebted(subject, why)];
        var known = 0;
        var clear = 0;
        foreach (var isMet in tests)
        {
            known += isMet is null ? 0 : 1;
            clear += isMet == false ? 1 : 0;
        }

        why?.Weigh(null, 1);
        why?.Notes.Add("not-legal-advice");
        if (known > 0)
            return Graded((double)clear / known);
        why?.Reason = new Reason("no-test-known", "None of the three tests has the figures that it needs.");
        return Verdict.None;
    }

    private static bool? HasHalvedNetAssets(Subject subject, Explanation? why)
    {
        var yearEnd = subject.Timeline[subject.Period - subject.Period.Number].Figures;
        if (yearEnd.NumberOf(Equity) is not <= 0)
            return IsEquityUnderHalf(NetAssetsHalved, HalfEquity, yearEnd, subject, why, NoYearEnd);
        if (why is not null)
            Explain(NetAssetsHalved, isMet: false, Numbers.Unknown, NoEquityToHalve, why);
        return false;
    }

    private static bool? HasLostHalfCapital(Subject subject, Explanation? why)
    {
        var lacking = why is null ? null : Reason.Missing(subject.Figures, Equity, ShareCapital);
        return IsEquityUnderHalf(HalfCapitalLost, HalfShareCapital, subject.Figures, subject, why, lacking);
    }

    /// <summary>The part's value is the equity that is left above half of the amount.</summary>
    private static bool? IsEquityUnderHalf(
        Trigger trigger, Term half, FigureSet halved, Subject subject, Explanation? why, Reason? ifUnknown)
    {
        var surplus = Term.Difference(Equity, subject.Figures, half, halved);
        bool? isMet = surplus.IsKnown() ? surplus.IsBelow(0) : null;
        if (why is not null)
            Explain(trigger, isMet, surplus, isMet is null ? ifUnknown : null, why, NoPeers("least_equity", half.NumberIn(halved)));
        return isMet;
    }

    /// <summary>The part's value is the debt to equity now.</summary>
    private static bool? IsOverindebted(Subject subject, Explanation? why)
    {
        var now = IsOverindebtedIn(subject);
        var before = IsOverindebtedIn(subject.YearBefore);
        bool? isMet = now is null || before is null ? null : now.Value && before.Value;
        if (why is null)
            return isMet;

        var reason = subject.ReasonFor(Ratio.DebtToEquity);
        if (isMet is null && subject[Ratio.DebtToEquity].IsKnown())
            reason = now is null ? subject.ReasonFor(Ratio.InterestCover) : Reason.NoYearBefore;
        Explain(
            Overindebted, isMet, isMet is null ? Numbers.Unknown : subject[Ratio.DebtToEquity], reason, why,
            NoPeers("debt_to_equity_before", subject.YearBefore[Ratio.DebtToEquity]),
            NoPeers("interest_cover", subject[Ratio.InterestCover]),
            NoPeers("interest_cover_before", subject.YearBefore[Ratio.InterestCover]));
        if (isMet is not null)
        {
            why.Uses(subject, Ratio.InterestCover.Terms);
            why.Uses(subject.YearBefore, Ratio.InterestCover.Terms);
        }

        return isMet;
    }

    private static bool? IsOverindebtedIn(Subject quarter)
    {
        var debtToEquity = quarter[Ratio.DebtToEquity];
        var cover = quarter[Ratio.InterestCover];
        if (!debtToEquity.IsKnown() || !cover.IsKnown())
            return null;
        return debtToEquity.IsAbove(MostDebtToEquity) && cover.IsBelow(LeastInterestCover);
    }

    private static void Explain(
        Trigger trigger, bool? isMet, double value, Reason? reason, Explanation why, params ReadOnlySpan<BasisValue> basis)
    {
        var points = isMet switch
        {
            null => Numbers.Unknown,
            true => 0,
            false => 1,
        };
        why.Add(trigger.Id, trigger.Name, value, points, reason, null, basis);
        why.Parts[^1] = why.Parts[^1] with { Test = new LegalTest(isMet, trigger.Duty, trigger.Source) };
        if (isMet == true)
            why.Advice.Add(new Advice("test-met", $"{trigger.Name}. {trigger.Duty}", trigger.Id));
    }

    private sealed record Trigger(string Id, string Name, string Duty, string Source);
}

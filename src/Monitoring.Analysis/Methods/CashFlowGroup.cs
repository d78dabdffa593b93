using Monitoring.Analysis.Figures;
using Monitoring.Analysis.Ratios;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;

namespace Monitoring.Analysis.Methods;

/// <summary>Kemarska's three cash-flow indicators.</summary>
internal static class CashFlowGroup
{
    public const string Id = "cash_flow";

    private const string CoverId = "inflows_to_outflows";
    private const string GrowthId = "inflow_growth";
    private const string LeadId = "inflow_to_outflow_growth";

    private static readonly Flows Reported = new(Item.CashInflows, Item.CashOutflows);

    // The indirect method reports no gross flows.
    private static readonly Flows Estimated = new(Item.Revenue, Item.Revenue - Item.OperatingCashFlow);

    public static double Index(Subject subject, Explanation? why) => Index(SourceFor(subject), subject.Period, why);

    /// <summary>Null for a part of another group.</summary>
    public static Unit? UnitOf(string id) => id switch
    {
        CoverId or LeadId => Unit.Times,
        GrowthId => Unit.Growth,
        _ => null,
    };

    /// <summary>The Ukrainian cash-flow form is filed yearly, and the score must not jump every fourth quarter.</summary>
    private static Subject SourceFor(Subject subject)
    {
        var earlier = KindOf(subject) is null ? subject.Timeline.Filed(subject.Period - 3, subject.Period - 1) : [];
        for (var i = earlier.Length - 1; i >= 0; i--)
        {
            if (Index(earlier[i], earlier[i].Period, null).IsKnown())
                return earlier[i];
        }

        return subject;
    }

    private static double Index(Subject source, Quarter wanted, Explanation? why)
    {
        var kind = KindOf(source);
        var flows = kind ?? Reported;
        var comparable = kind is not null && KindOf(source.YearBefore) == kind;
        var cover = Ratio.Divide(flows.In.NumberIn(source.Figures), flows.Out.NumberIn(source.Figures), Degenerate.Cover);
        var growth = comparable ? source.Growth(flows.In) : Numbers.Unknown;
        var lead = Ratio.Divide(growth, source.Growth(flows.Out));
        ReadOnlySpan<double> points = [KemarskaScales.CashCover(cover), KemarskaScales.Growth(growth), KemarskaScales.Growth(lead)];
        if (why is null)
            return Mean.Of(points);

        var missing = kind is null ? Reason.Missing(source.Figures, Item.CashInflows, Item.CashOutflows, Estimated.Out) : null;
        var coverReason = missing ?? (double.IsFinite(cover) ? null : Reason.NotPositive(flows.Out.ToString()));
        var growthReason = missing ?? (comparable ? source.GrowthReasonFor(flows.In) : Reason.NoYearBefore);
        var leadReason = lead.IsKnown() ? null : growthReason ?? source.GrowthReasonFor(flows.Out) ?? Reason.NotPositive("outflow_growth");
        why.Add(CoverId, "Cash inflows to outflows", cover, points[0], coverReason, Id);
        why.Add(GrowthId, "Growth of inflows", growth, points[1], growthReason, Id);
        why.Add(LeadId, "Growth of inflows to growth of outflows", lead, points[2], leadReason, Id);
        if (kind is not null)
            why.Uses(source, flows.In, flows.Out);
        if (comparable)
            why.Uses(source.YearBefore, flows.In, flows.Out);
        if (kind == Estimated)
            why.Notes.Add("estimated");
        if (source.Period != wanted)
            why.Notes.Add("carried");
        return Mean.Of(points);
    }

    private static Flows? KindOf(Subject subject) =>
        Reported.AreIn(subject.Figures) ? Reported : Estimated.AreIn(subject.Figures) ? Estimated : null;

    private sealed class Flows(Term inflows, Term outflows)
    {
        public Term In => inflows;

        public Term Out => outflows;

        public bool AreIn(FigureSet figures) => In.NumberIn(figures).IsKnown() && Out.NumberIn(figures).IsKnown();
    }
}

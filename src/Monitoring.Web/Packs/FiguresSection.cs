using Monitoring.Analysis;
using Monitoring.Analysis.Figures;
using Monitoring.Analysis.Groups;
using Monitoring.Analysis.Ratios;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Reports.Packs;
using Monitoring.Web.Groups;
using Monitoring.Web.Packs.Pdf;
using Monitoring.Web.Text;

namespace Monitoring.Web.Packs;

/// <summary>The consolidated figures and ratios against a year before.</summary>
internal sealed class FiguresSection(BoardPack pack, PdfPages pages)
{
    private const double WholeHeight = 480;

    private static readonly string[] Flows =
    [
        Item.Revenue.Id, Derived.Ebitda.Id, Item.OperatingProfit.Id, Item.FinanceCosts.Id, Item.NetProfit.Id,
        Consolidation.MinorityProfitId,
    ];

    private static readonly string[] Balances =
    [
        Item.TotalAssets.Id, Item.Cash.Id, Derived.WorkingCapital.Id, Derived.Liabilities.Id, Derived.Debt.Id, Derived.NetDebt.Id,
        Item.Equity.Id, Consolidation.MinorityEquityId,
    ];

    private static readonly Ratio[] Ratios =
        [Ratio.EbitdaMargin, Ratio.ReturnOnAssets, Ratio.NetDebtToEbitda, Ratio.InterestCover, Ratio.CurrentRatio, Ratio.DebtToEquity];

    private PackScale Scale => field ??= PackScale.For(
        Flows.Concat(Balances).SelectMany(id => new[] { AmountOf(pack.Assessment, id), AmountOf(pack.YearBefore, id) }), pack.Currency);

    public void Write()
    {
        pages.WriteHeading(T("Consolidated figures"), keptWith: pack.Assessment is null ? 30 : WholeHeight);
        if (pack.Assessment is not { } now)
        {
            pages.Write(T("There are none for this quarter, because a sum that left out a member would mislead."), TextStyle.Body);
            return;
        }

        WriteAmounts(T("For twelve months, {0}", Scale.Name), Flows);
        WriteAmounts(T("At the quarter's end, {0}", Scale.Name), Balances);

        var table = TableOf(T("Ratios"), lastHeading: "");
        foreach (var ratio in Ratios)
            WriteRatio(table, ratio, now.Ratios[ratio.Id], pack.YearBefore?.Ratios[ratio.Id]);
        table.End();

        if (pack.YearBefore is null)
            pages.Write(T("The group has no statement for {0}.", Show.Period(pack.Period.YearBefore)), TextStyle.Note);
        foreach (var warning in GroupText.Warnings(pack.Caveats))
            pages.Write(warning, TextStyle.Note);
        if (now.Annualised.Count > 0)
            pages.Write(Sentences.Note("annualised"), TextStyle.Note);
    }

    private static double? AmountOf(Assessment? assessment, string id) => (double?)assessment?.Figures[id];

    private static string NameOf(string id) =>
        id is Consolidation.MinorityEquityId or Consolidation.MinorityProfitId ? T("Of which minorities' share") : Names.Of(id);

    private static void WriteRatio(PdfTable table, Ratio ratio, RatioResult now, RatioResult? before)
    {
        var isPercent = ratio.Unit == Unit.Return;
        string Worded(RatioResult? result) => result switch
        {
            null or { State: ValueState.Unknown } => Show.Unknown,
            { Value: null } => Show.Value(value: null, result.State),
            _ => isPercent ? Show.Percent(result.Value, 1) : Show.Number(result.Value),
        };

        var change = (now.Value - before?.Value) switch
        {
            null => Show.Unknown,
            var known when isPercent => T("{0} pp", Show.WithSign(known * 100, 1)),
            var known => Show.WithSign(known, 2),
        };
        PdfCell name = Names.Of(ratio.Id);
        table.WriteRow(name.WithNote(Sentences.Of(now.Why)), PdfCell.Bold(Worded(now)), Worded(before), change, "");
    }

    private PdfTable TableOf(string heading, string lastHeading) => new(
        pages,
        new PdfColumn(heading, 20),
        new PdfColumn(Show.Period(pack.Period), 7, IsNumber: true),
        new PdfColumn(Show.Period(pack.Period.YearBefore), 7, IsNumber: true),
        new PdfColumn(T("Change"), 7, IsNumber: true),
        new PdfColumn(lastHeading, 6, IsNumber: true));

    private void WriteAmounts(string heading, string[] ids)
    {
        var table = TableOf(heading, "%");
        foreach (var id in ids)
        {
            var now = AmountOf(pack.Assessment, id);
            var before = AmountOf(pack.YearBefore, id);

            // A percentage of a loss, or across zero, means nothing.
            var growth = before > 0 && now >= 0 ? (now / before) - 1 : null;
            PdfCell name = NameOf(id);
            table.WriteRow(
                name.WithNote(now is null ? WhyUnknown(id) : null), PdfCell.Bold(Scale.Of(now)), Scale.Of(before),
                Scale.WithSign(now - before), Show.SignedPercent(growth));
        }

        table.End();
    }

    private string? WhyUnknown(string id)
    {
        var items = Figure.Find(id)?.Inputs ?? [];
        var lacking = items.SelectMany(item => pack.Lacking.GetValueOrDefault(item.Id, [])).Distinct().ToList();
        return lacking.Count == 0 ? null : T("Unknown for: {0}.", Sentences.FirstFew(lacking.Select(pack.NameOf)));
    }
}

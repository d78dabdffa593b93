using Monitoring.Analysis.Ratings;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Reports.Packs;
using Monitoring.Web.Packs.Pdf;
using Monitoring.Web.Text;

namespace Monitoring.Web.Packs;

/// <summary>Whose rating has moved, and which factors moved it.</summary>
internal sealed class MovesSection(BoardPack pack, PdfPages pages)
{
    private const int MostCauses = 3;

    /// <summary>A factor that moved by fewer points is not worth a board's time, unless it is the greatest.</summary>
    private const double LeastPoints = 1;

    /// <summary>Less would be shown as 0.0.</summary>
    private const double LeastShown = 0.05;

    public void Write()
    {
        pages.WriteHeading(T("Moves and their causes"), keptWith: 130);
        pages.Write(
            T("The group, and each member whose grade has changed. Both quarters are rated under the same policy."), TextStyle.Note);
        WriteMoves(T("Since the quarter before, {0}", Show.Period(pack.Period - 1)), pack.MovesInQuarter);
        WriteMoves(T("Since a year before, {0}", Show.Period(pack.Period.YearBefore)), pack.MovesInYear);
    }

    private static List<string> CausesOf(RatingMove move)
    {
        static bool Matters(FactorMove factor, int place) => Math.Abs(factor.Points) >= (place == 0 ? LeastShown : LeastPoints);

        var factors = move.Factors.Take(MostCauses).Where(Matters);
        var causes = factors.Select(factor => $"{Show.WithSign(factor.Points, 1)}: {Cause(factor)}").ToList();
        if (Math.Abs(move.RecoveryLimit) >= LeastShown)
            causes.Add($"{Show.WithSign(move.RecoveryLimit, 1)}: {T("the limit on how fast a rating may recover")}");
        return causes;
    }

    private static string Cause(FactorMove move)
    {
        var before = ValueOf(move.Factor, move.Before);
        var after = ValueOf(move.Factor, move.After);
        return move.Factor switch
        {
            RatingFactor.Capital => T("equity after two more such years, from {0} to {1} of assets", before, after),
            RatingFactor.Profit => T("return on assets, from {0} to {1}", before, after),
            RatingFactor.Liquidity => T("cover of debts due within a year, from {0} to {1}", before, after),
            RatingFactor.Repayment => T("a year's profit, from {0} to {1} of liabilities", before, after),
            _ => T("growth of revenue, from {0} to {1}", before, after),
        };
    }

    private static string ValueOf(RatingFactor factor, double value)
    {
        if (!double.IsFinite(value))
            return Show.Value(value: null, ValueStates.Of(value));
        return factor == RatingFactor.Liquidity ? Show.Number(value) : Show.Percent(value, 1);
    }

    private void WriteMoves(string title, IReadOnlyList<PackMove> moves)
    {
        pages.WriteSubheading(title);
        if (moves.Count == 0)
        {
            pages.Write(T("No grade that is known for both quarters has changed."), TextStyle.Body);
            return;
        }

        var table = new PdfTable(
            pages,
            new PdfColumn(T("Enterprise"), 20),
            new PdfColumn(T("Before"), 8.5),
            new PdfColumn(T("After"), 8.5),
            new PdfColumn(T("Main causes, in points"), 63));
        foreach (var (subject, move) in moves)
            table.WriteRow(PackText.Cell(subject), PackText.Cell(move.Before), PackText.Cell(move.After), PdfCell.Lines(CausesOf(move)));
        table.End();
    }
}

using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Ratings;
using Monitoring.Analysis.Scoring;

namespace Monitoring.Host.Assess;

/// <summary>A line for each of many enterprises: its rating and money, the greatest money at risk first.</summary>
internal sealed class OverviewTable(Results results, TextWriter output, bool inColour)
{
    private const int NameWidth = 28;

    /// <summary>A user who brings a method or a model wants to see it, whatever the width.</summary>
    private readonly (int Index, Method Item)[] usersOwn =
        [.. results.Engine.Methods.Index().Where(method => method.Item.IsCustom || method.Item.Id == "early_warning")];

    /// <summary>The places of the methods that 'at crisis' counts.</summary>
    private readonly int[] counted =
        [.. results.Engine.Methods.Index().Where(method => !method.Item.IsAdded).Select(method => method.Index)];

    /// <param name="latest">Each enterprise's latest row.</param>
    public void Write(IEnumerable<ScoreRow> latest)
    {
        // NaN is less than every number, so unknown money comes last.
        var ordered = latest.OrderByDescending(row => row.RiskFigures[KeyAmount.MoneyAtRisk]).ToList();
        GridCell[] header =
        [
            "enterprise", "name", "period", "rating", "chance", "trend", "revenue", "liabilities", "at risk", "at crisis",
            .. usersOwn.Select(method => TableText.Heading(method.Item)),
        ];
        TextGrid.Write(ordered.Select(LineOf).Prepend(header), output, inColour);
        output.WriteLine();
        output.WriteLine("Each enterprise's latest quarter.");
        output.WriteLine("'at risk' is its indicative chance of failure within a year, times its liabilities.");
        output.WriteLine("'at crisis' counts the papers' methods, and your own, that grade it so.");
        if (ordered.Count(row => !row.Flags.IsEmpty) is > 0 and var flagged)
            output.WriteLine($"'!' marks the scores that rest on a flagged statement: {flagged}.");
        output.WriteLine("For the reasons, and every method and quarter, add --show CODE, or --format csv.");
    }

    private static string Shortened(string name) => name.Length > NameWidth ? name[..(NameWidth - 1)] + "…" : name;

    private GridCell[] LineOf(ScoreRow row)
    {
        var figures = row.RiskFigures;
        var currency = results.Enterprises[row.Enterprise].Currency;
        return
        [
            row.Enterprise,
            Shortened(results.NameOf(row.Enterprise) ?? ""),
            row.Flags.IsEmpty ? row.Period.ToString() : $"{row.Period} !",
            TableText.Cell(figures.Verdict),
            $"{TableText.Chance(figures.ChanceOfFailure),6}",
            figures.Trend?.ToString().ToLowerInvariant() ?? "-",
            figures.IsDormant ? "dormant" : TableText.Money(figures.AsReported(KeyAmount.Revenue), currency),
            TableText.Money(figures.AsReported(KeyAmount.Liabilities), currency),
            TableText.Money(figures[KeyAmount.MoneyAtRisk], results.Engine.HomeCurrency),
            AtCrisis(row),
            .. usersOwn.Select(method => TableText.Cell(row[method.Index], method.Item)),
        ];
    }

    private string AtCrisis(ScoreRow row)
    {
        var graded = 0;
        var atCrisis = 0;
        foreach (var method in counted)
        {
            var grade = row[method].Grade;
            graded += grade is null ? 0 : 1;
            atCrisis += grade?.Level == Level.Crisis ? 1 : 0;
        }

        return $"{atCrisis,2} of {graded}";
    }
}

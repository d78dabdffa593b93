using Monitoring.Analysis.Checks;
using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Ratings;
using Monitoring.Analysis.Ratios;
using Monitoring.Analysis.Scoring;

namespace Monitoring.Host.Assess;

/// <summary>Scores for a person to read: every method for a few enterprises, or a line each for many.</summary>
internal sealed class TableOutput(Results results, TextWriter output, int width, bool inColour)
{
    private const int MostInDetail = 5;
    private const int LabelWidth = 31;
    private const int ScoreWidth = 23;
    private const int UsualWidth = 125;

    /// <summary>With their places among the engine's. The rating leads, and the rest are the diagnosis behind it.</summary>
    private IEnumerable<(int Index, Method Item)> Methods => results.Engine.Methods.Index().OrderBy(method => method.Item is not Rating);

    public static void Write(Results results, Stream stream, bool isTerminal)
    {
        using var output = new StreamWriter(stream, isTerminal ? Console.Out.Encoding : null);
        var inColour = isTerminal && Spectre.Console.AnsiConsole.Profile.Capabilities is { Ansi: true, ColorSystem: > 0 };
        var table = new TableOutput(results, output, isTerminal && Console.WindowWidth > 0 ? Console.WindowWidth : UsualWidth, inColour);
        var enterprises = results.ByEnterprise();
        if (enterprises.Skip(MostInDetail).Any() && !results.AreChosen && !results.WithRatios)
        {
            new OverviewTable(results, output, inColour).Write(enterprises.Select(rows => rows[^1]));
            return;
        }

        foreach (var rows in enterprises)
            table.WriteInDetail([.. results.Completed(rows)]);
    }

    private void WriteInDetail(ScoreRow[] rows)
    {
        var latest = results.Explain(rows[^1]);
        var columnCount = Math.Max(1, (width - LabelWidth) / ScoreWidth);
        output.WriteLine($"{latest.Enterprise} {results.NameOf(latest.Enterprise)}".TrimEnd());
        WriteVerdict(latest);
        output.WriteLine($"Cohort: {latest.Cohort}; members in {latest.Period}: {latest.Peers}");
        foreach (var quarters in (results.AreChosen ? rows : rows.TakeLast(columnCount)).Chunk(columnCount))
        {
            output.WriteLine();
            GridCell[][] grid =
            [
                ["method", .. quarters.Select(row => row.Period.ToString())],
                .. Methods.Select(method => (GridCell[])
                    [TableText.Heading(method.Item), .. quarters.Select(row => TableText.Cell(row[method.Index], method.Item))]),
                .. (results.WithRatios ? Ratio.All : []).Select(
                    ratio => (GridCell[])[ratio.Id, .. quarters.Select(row => $"{TableText.Number(row.Member![ratio]),6}")]),
            ];
            TextGrid.Write(grid, output, inColour);
        }

        output.WriteLine();
        WriteRemarks(latest);
        if (!results.AreChosen && rows.Length > columnCount)
            output.WriteLine($"For all {rows.Length} quarters, add --show {latest.Enterprise}, or --format csv.");
        output.WriteLine();
    }

    private void WriteVerdict(Assessment latest)
    {
        if (latest.Risk is not { Rating: { Grade: { } grade, Level: { } level }, ChanceOfFailure: { } chance } risk)
            return;

        var trend = risk.Trend is null ? "" : $", {risk.Trend}";
        var money = risk.MoneyAtRisk is { } atRisk ? $" Money at risk: {TableText.Money(atRisk, results.Engine.HomeCurrency)}." : "";
        var state = $"{level}{trend}".ToLowerInvariant();
        output.WriteLine(
            $"Rating {grade} in {latest.Period} ({state}). Indicative chance of failure within a year: {TableText.Chance(chance)}.{money}");
        foreach (var reason in risk.Reasons ?? [])
            output.WriteLine($"  - {TableText.Plain(reason.Text)}");
    }

    private void WriteRemarks(Assessment latest)
    {
        foreach (var same in latest.Methods.Where(method => method.Value.Score is null).GroupBy(method => method.Value.Reason))
            output.WriteLine($"No {string.Join(", ", same.Select(method => method.Key))} in {latest.Period}: {same.Key}");
        foreach (var flag in latest.Flags)
            output.WriteLine($"Flag on {flag.Period} ({flag.Kind.Id()}): {flag.Message}");
        if (latest.Benchmark is { } used)
            output.WriteLine(
                $"Too few peers: compared with the benchmark '{used.Name}', cohort {used.Cohort} of {used.Period} ({used.Peers} members).");
        if (latest.Annualised.Count > 0)
            output.WriteLine($"Flows of {latest.Period} were scaled up to twelve months, as earlier quarters are missing.");
    }
}

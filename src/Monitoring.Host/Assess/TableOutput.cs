using System.Globalization;
using Monitoring.Analysis;
using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Ratios;
using Monitoring.Analysis.Scoring;

namespace Monitoring.Host.Assess;

/// <summary>Scores for a person to read: every method for a few enterprises, or a line each for many.</summary>
internal sealed class TableOutput(Results results, TextWriter output, int width, bool inColour)
{
    private const int MostInDetail = 5;
    private const int NameWidth = 28;
    private const int LabelWidth = 31;
    private const int ScoreWidth = 23;
    private const int UsualWidth = 125;

    private IReadOnlyList<Method> Methods => results.Engine.Methods;

    public static void Write(Results results, Stream stream, bool isTerminal)
    {
        using var output = new StreamWriter(stream, isTerminal ? Console.Out.Encoding : null);
        var inColour = isTerminal && Spectre.Console.AnsiConsole.Profile.Capabilities is { Ansi: true, ColorSystem: > 0 };
        var table = new TableOutput(results, output, isTerminal && Console.WindowWidth > 0 ? Console.WindowWidth : UsualWidth, inColour);
        var enterprises = results.Rows.GroupBy(row => row.Enterprise, (_, rows) => rows.ToArray()).ToList();
        if (enterprises.Count <= MostInDetail || results.AreChosen || results.WithRatios)
            enterprises.ForEach(table.WriteInDetail);
        else
            table.WriteOverview(enterprises.ConvertAll(rows => rows[^1]));
    }

    private static GridCell Cell(Verdict verdict) => new($"{Number(verdict.Score),6} {verdict.Grade?.Id}".TrimEnd(), verdict.Grade?.Level);

    private static string Number(double value) => value switch
    {
        double.NaN => "-",
        double.PositiveInfinity => "inf",
        double.NegativeInfinity => "-inf",
        _ => (value.Rounded() + 0.0).ToString(Math.Abs(value) < 100 ? "0.000" : "#,0", CultureInfo.InvariantCulture),
    };

    private void WriteInDetail(ScoreRow[] rows)
    {
        var latest = results.Explain(rows[^1]);
        var columnCount = Math.Max(1, (width - LabelWidth) / ScoreWidth);
        output.WriteLine($"{latest.Enterprise} {results.NameOf(latest.Enterprise)}".TrimEnd());
        output.WriteLine($"Cohort: {latest.Cohort}; members in {latest.Period}: {latest.Peers}");
        foreach (var quarters in (results.AreChosen ? rows : rows.TakeLast(columnCount)).Chunk(columnCount))
        {
            output.WriteLine();
            GridCell[][] grid =
            [
                ["method", .. quarters.Select(row => row.Period.ToString())],
                .. Methods.Select((method, index) => (GridCell[])[method.Id, .. quarters.Select(row => Cell(row[index]))]),
                .. (results.WithRatios ? Ratio.All : []).Select(
                    ratio => (GridCell[])[ratio.Id, .. quarters.Select(row => $"{Number(row.Member![ratio]),6}")]),
            ];
            TextGrid.Write(grid, output, inColour);
        }

        output.WriteLine();
        WriteRemarks(latest);
        if (!results.AreChosen && rows.Length > columnCount)
            output.WriteLine($"For all {rows.Length} quarters, add --show {latest.Enterprise}, or --format csv.");
        output.WriteLine();
    }

    private void WriteRemarks(Assessment latest)
    {
        foreach (var same in latest.Methods.Where(method => method.Value.Score is null).GroupBy(method => method.Value.Reason))
            output.WriteLine($"No {string.Join(", ", same.Select(method => method.Key))} in {latest.Period}: {same.Key}");
        if (latest.Benchmark is { } used)
            output.WriteLine(
                $"Too few peers: compared with the benchmark '{used.Name}', cohort {used.Cohort} of {used.Period} ({used.Peers} members).");
        if (latest.Annualised.Count > 0)
            output.WriteLine($"Flows of {latest.Period} were scaled up to twelve months, as earlier quarters are missing.");
    }

    private void WriteOverview(List<ScoreRow> latest)
    {
        var names = latest.ConvertAll(row => results.NameOf(row.Enterprise) ?? "");
        var labels = latest.Max(row => row.Enterprise.Length) + Math.Min(NameWidth, names.Max(name => name.Length)) + 28;

        // Those that the user brought are shown whatever the width; built-in ones fill the rest of it.
        var own = Methods.Index().Where(method => IsUsersOwn(method.Item)).ToList();
        var methods = Methods.Index().Except(own).Take(Math.Max(1, ((width - labels) / ScoreWidth) - own.Count)).Concat(own).ToList();
        GridCell[][] grid =
        [
            ["enterprise", "name", "period", "at crisis", .. methods.Select(method => method.Item.Id)],
            .. latest.Select((row, place) => (GridCell[])
            [
                row.Enterprise, names[place].Length > NameWidth ? names[place][..(NameWidth - 1)] + "…" : names[place],
                row.Period.ToString(),
                AtCrisis(row), .. methods.Select(method => Cell(row[method.Index])),
            ]),
        ];
        TextGrid.Write(grid, output, inColour);
        output.WriteLine();
        output.WriteLine("Each enterprise's latest quarter; 'at crisis' counts the methods that grade it so.");
        output.WriteLine("For every method and quarter, add --show CODE, or --format csv.");
    }

    private bool IsUsersOwn(Method method) =>
        method.Id == "early_warning" || results.Engine.Policy.Methods.Any(definition => definition.Id == method.Id);

    private string AtCrisis(ScoreRow row)
    {
        var grades = Methods.Select((method, index) => method.IsAdded ? null : row[index].Grade).OfType<Grade>().ToList();
        return $"{grades.Count(grade => grade.Level == Level.Crisis),2} of {grades.Count}";
    }
}

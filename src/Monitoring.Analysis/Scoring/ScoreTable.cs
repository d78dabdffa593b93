using System.Globalization;
using System.Text;
using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Ratios;

namespace Monitoring.Analysis.Scoring;

/// <summary>The columns of the score table, and its rows as CSV text.</summary>
public sealed class ScoreTable(IReadOnlyList<Method> methods, bool withRatios)
{
    public IReadOnlyList<string> Columns { get; } =
    [
        "enterprise", "period", .. methods.SelectMany(method => new[] { method.Id, $"{method.Id}_grade" }),
        .. withRatios ? Ratio.All.Select(ratio => ratio.Id) : [], "cohort", "peers", "benchmark",
    ];

    public string CsvHeader => string.Join(',', Columns) + "\n";

    /// <summary>Appends a user's text as one CSV cell. An apostrophe keeps a spreadsheet from running what starts like a formula.</summary>
    public static StringBuilder AppendText(StringBuilder csv, string text)
    {
        if (text is ['=' or '+' or '-' or '@' or '\t' or '\r', ..])
            text = $"'{text}";
        return text.AsSpan().ContainsAny(",;\"\r\n")
            ? csv.Append('"').Append(text.Replace("\"", "\"\"", StringComparison.Ordinal)).Append('"')
            : csv.Append(text);
    }

    public void AppendCsv(StringBuilder csv, ScoreRow row)
    {
        AppendText(csv, row.Enterprise).Append(',').Append(row.Period.ToString());
        for (var i = 0; i < methods.Count; i++)
            AppendNumber(csv.Append(','), row[i].Score).Append(',').Append(row[i].Grade?.Id);
        for (var i = 0; withRatios && i < Ratio.All.Count; i++)
            AppendNumber(csv.Append(','), row.Member!.Values[i]);
        AppendText(csv.Append(','), row.Cohort.Key.Cohort).Append(',').Append(row.Cohort.Norms.Peers);
        AppendText(csv.Append(','), row.Cohort.Benchmark?.Name ?? "").Append('\n');
    }

    private static StringBuilder AppendNumber(StringBuilder csv, double value) => value switch
    {
        double.NaN => csv,
        double.PositiveInfinity => csv.Append("inf"),
        double.NegativeInfinity => csv.Append("-inf"),
        0 => csv.Append('0'),
        _ => csv.Append(CultureInfo.InvariantCulture, $"{value:G12}"),
    };
}

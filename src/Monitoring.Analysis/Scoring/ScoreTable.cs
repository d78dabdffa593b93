using System.Globalization;
using System.Text;
using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Ratios;

namespace Monitoring.Analysis.Scoring;

/// <summary>The columns of the score table, and its rows as CSV text.</summary>
public sealed class ScoreTable(IReadOnlyList<Method> methods, bool withRatios)
{
    /// <summary>A ratio or other column whose name a tenant's own method has taken is called <c>built_in.NAME</c>.</summary>
    public IReadOnlyList<string> Columns { get; } = ColumnsOf(methods, withRatios);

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

    private static string[] ColumnsOf(IReadOnlyList<Method> methods, bool withRatios)
    {
        string[] scores = [.. methods.SelectMany(method => new[] { method.Id, $"{method.Id}_grade" })];
        string[] others = [.. withRatios ? Ratio.All.Select(ratio => ratio.Id) : [], "cohort", "peers", "benchmark"];

        // No method's id has a dot, so the longer name is always free.
        return ["enterprise", "period", .. scores, .. others.Select(name => scores.Contains(name) ? $"built_in.{name}" : name)];
    }

    private static StringBuilder AppendNumber(StringBuilder csv, double value) => value switch
    {
        double.NaN => csv,
        double.PositiveInfinity => csv.Append("inf"),
        double.NegativeInfinity => csv.Append("-inf"),
        0 => csv.Append('0'),
        _ when Math.Abs(value) is >= 0.001 and < 1000 => AppendUsual(csv, value),
        _ => csv.Append(CultureInfo.InvariantCulture, $"{value:G12}"),
    };

    /// <summary>Twelve digits as G12 writes them, but through a whole number, which is several times faster.</summary>
    private static StringBuilder AppendUsual(StringBuilder csv, double value)
    {
        var size = Math.Abs(value);
        var (decimals, scale) = (9, 1e9);
        while (size * scale < 1e11)
            (decimals, scale) = (decimals + 1, scale * 10);
        var (whole, fraction) = Math.DivRem((long)Math.Round(size * scale), (long)scale);

        // The leading 1 keeps the fraction's leading zeros, and then makes room for the point.
        Span<char> digits = stackalloc char[decimals + 1];
        (fraction + (long)scale).TryFormat(digits, out _, default, CultureInfo.InvariantCulture);
        digits[0] = '.';
        return csv.Append(value < 0 ? "-" : null).Append(whole).Append(fraction == 0 ? [] : digits.TrimEnd('0'));
    }
}

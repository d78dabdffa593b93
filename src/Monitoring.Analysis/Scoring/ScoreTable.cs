using System.Globalization;
using System.Text;
using Monitoring.Analysis.Custom;
using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Ratios;
using Monitoring.Analysis.Statements;

namespace Monitoring.Analysis.Scoring;

/// <summary>
/// The columns of the score table, and its rows as CSV text. Programs may read columns by position, so the methods and ratios that
/// were added after the first release come after all of its columns.
/// </summary>
public sealed class ScoreTable(IReadOnlyList<Method> methods, bool withRatios)
{
    /// <summary>The enterprise, period, cohort, peers and benchmark.</summary>
    private const int FixedReleasedCount = 5;

    private readonly Block released = BlockOf(methods, withRatios, isAdded: false);
    private readonly Block added = BlockOf(methods, withRatios, isAdded: true);

    /// <summary>The places of the methods whose value has a column of its own, since their score has the opposite sign.</summary>
    private readonly int[] negated = [.. Enumerable.Range(0, methods.Count).Where(method => methods[method].IsNegated)];

    /// <summary>Whether the chance of failure, the rating's trend and reasons, and the key amounts end each row.</summary>
    public bool WithMoney { get; init; }

    /// <summary>A ratio or other column whose name a tenant's own method has taken is called <c>built_in.NAME</c>.</summary>
    public IReadOnlyList<string> Columns => field ??= NameColumns();

    /// <summary>How many of <see cref="Columns"/>, from the first, the first release had.</summary>
    public int ReleasedCount => FixedReleasedCount + (2 * released.Methods.Length) + released.Ratios.Length;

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
        AppendCsv(csv, row, released);
        AppendText(csv.Append(','), row.Cohort.Key.Cohort).Append(',').Append(row.Cohort.Norms.Peers);
        AppendText(csv.Append(','), row.Cohort.Benchmark?.Name ?? "");
        AppendCsv(csv, row, added);
        foreach (var method in negated)
            AppendNumber(csv.Append(','), -row[method].Score);
        csv.Append(',').Append(row.Flags.ToString());
        if (WithMoney)
            AppendMoney(csv, row);
        csv.Append('\n');
    }

    /// <summary>A value for each of <see cref="Columns"/>: text, a number or null.</summary>
    public object?[] ValuesOf(ScoreRow row) =>
    [
        row.Enterprise, row.Period.ToString(), .. ValuesOf(row, released),
        row.Cohort.Key.Cohort, row.Cohort.Norms.Peers, row.Cohort.Benchmark?.Name, .. ValuesOf(row, added),
        .. negated.Select(method => 0 - row[method].Score),
        row.Flags.IsEmpty ? null : row.Flags.ToString(),
        .. WithMoney ? MoneyColumns.ValuesOf(row.RiskFigures) : [],
    ];

    private static object?[] ValuesOf(ScoreRow row, Block block) =>
    [
        .. block.Methods.SelectMany(method => new object?[] { row[method].Score, row[method].Grade?.Id }),
        .. block.Ratios.Select(ratio => row.Member![ratio]),
    ];

    private static void AppendCsv(StringBuilder csv, ScoreRow row, Block block)
    {
        foreach (var method in block.Methods)
        {
            var verdict = row[method];
            AppendNumber(csv.Append(','), verdict.Score).Append(',').Append(verdict.Grade?.Id);
        }

        foreach (var ratio in block.Ratios)
            AppendNumber(csv.Append(','), row.Member![ratio]);
    }

    private static void AppendMoney(StringBuilder csv, ScoreRow row)
    {
        foreach (var value in MoneyColumns.ValuesOf(row.RiskFigures))
        {
            csv.Append(',');

            // Twelve digits would cut a large amount short.
            if (value is double amount and (>= 1000 or <= -1000))
                csv.Append(CultureInfo.InvariantCulture, $"{amount:0.##}");
            else if (value is double number)
                AppendNumber(csv, number);
            else
                csv.Append(value);
        }
    }

    private static Block BlockOf(IReadOnlyList<Method> methods, bool withRatios, bool isAdded) => new(
        [.. Enumerable.Range(0, methods.Count).Where(method => methods[method].IsAdded == isAdded)],
        [.. Ratio.All.Where(ratio => withRatios && ReservedIds.IsAdded(ratio.Id) == isAdded)]);

    private string[] NameColumns()
    {
        var scores = ScoreColumns(released).Concat(ScoreColumns(added)).ToHashSet();
        var money = WithMoney ? MoneyColumns.Names.Select(Free) : [];
        var values = negated.Select(method => $"{methods[method].Id}.value");
        return
        [
            "enterprise", "period", .. Of(released), Free("cohort"), Free("peers"), Free("benchmark"), .. Of(added), .. values,
            Free("flags"), .. money,
        ];

        IEnumerable<string> Of(Block block) => ScoreColumns(block).Concat(block.Ratios.Select(ratio => Free(ratio.Id)));

        // No method's id has a dot, so the longer name is always free.
        string Free(string name) => scores.Contains(name) ? $"built_in.{name}" : name;
    }

    private IEnumerable<string> ScoreColumns(Block block) =>
        block.Methods.SelectMany(method => new[] { methods[method].Id, $"{methods[method].Id}_grade" });

    private static StringBuilder AppendNumber(StringBuilder csv, double value) => value switch
    {
        double.NaN => csv,
        double.PositiveInfinity => csv.Append("inf"),
        double.NegativeInfinity => csv.Append("-inf"),
        0 => csv.Append('0'),
        1 => csv.Append('1'),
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
        var digits = (long)Math.Round(value * scale);
        for (; decimals > 0 && digits % 10 == 0; decimals--)
            digits /= 10;

        Span<char> text = stackalloc char[PackedAmount.LongestText];
        var length = new PackedAmount(digits, decimals).WriteTo(text);
        return csv.Append(text[..length]);
    }

    /// <param name="Methods">Their places in the engine's list.</param>
    private sealed record Block(int[] Methods, Ratio[] Ratios);
}

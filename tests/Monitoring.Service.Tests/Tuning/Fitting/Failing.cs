using Monitoring.Host.Demo;
using Monitoring.Service.Tests.Host.Demo;

namespace Monitoring.Service.Tests.Tuning.Fitting;

/// <summary>Generated enterprises with three year-end statements, of which the loss-making and indebted mostly fail in 2025.</summary>
internal static class Failing
{
    private static readonly List<Row> Rows =
        [.. Generated.Rows(Dataset.Regulator(new(2024, 4), enterprises: 300, quarters: 9) with { Sectors = 3 })
            .Where(row => row.Period.Number == 4)];

    public static string Statements { get; } =
        string.Join('\n', [string.Join(',', Rows[0].Keys), .. Rows.Select(row => string.Join(',', row.Values))]);

    public static string[] Codes { get; } = Draw(row => row[Analysis.Statements.Item.NetProfit] < 0 ? 0.6 : 0.03);

    /// <summary>As many, with no regard to their statements.</summary>
    public static string[] ByChance { get; } = Draw(_ => 0.25);

    public static string Table(IEnumerable<string> codes) =>
        string.Join('\n', codes.Select(code => $"{code},2025-06-30").Prepend("enterprise,failed_on"));

    private static string[] Draw(Func<Row, double> chance)
    {
        var random = new Random(7);
        return [.. Rows.Where(row => row.Period.Year == 2024 && random.NextDouble() < chance(row)).Select(row => row.Enterprise)];
    }
}

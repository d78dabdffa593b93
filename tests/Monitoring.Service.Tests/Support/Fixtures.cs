using System.Globalization;
using Monitoring.Analysis;
using Monitoring.Host.Demo;

namespace Monitoring.Service.Tests.Support;

/// <summary>Statements to start from.</summary>
public static class Fixtures
{
    /// <summary>Its current ratio is 2.5, and no method puts it at crisis.</summary>
    public static IReadOnlyDictionary<string, decimal> Sound { get; } = new Dictionary<string, decimal>
    {
        ["total_assets"] = 8000,
        ["current_assets"] = 5000,
        ["inventories"] = 1200,
        ["receivables"] = 1500,
        ["cash"] = 2100,
        ["equity"] = 5200,
        ["current_liabilities"] = 2000,
        ["short_term_debt"] = 400,
        ["revenue"] = 12000,
        ["cost_of_sales"] = 7500,
        ["operating_profit"] = 3100,
        ["pretax_profit"] = 3000,
        ["net_profit"] = 2500,
    };

    /// <summary>Its current ratio is 0.1, and its bankruptcy warning is critical.</summary>
    public static IReadOnlyDictionary<string, decimal> Insolvent { get; } = Sound.With(
        ("current_assets", 1000), ("inventories", 900), ("receivables", 90), ("cash", 10), ("equity", -2500),
        ("current_liabilities", 10000), ("cost_of_sales", 15000), ("operating_profit", -4000), ("pretax_profit", -4500),
        ("net_profit", -4500));

    /// <summary>The insolvent statement, that many times as large. Its rating is the same, so its money at risk grows likewise.</summary>
    public static IReadOnlyDictionary<string, decimal> InsolventTimes(int times) =>
        Insolvent.ToDictionary(item => item.Key, item => item.Value * times);

    public static IReadOnlyDictionary<string, decimal> With(
        this IReadOnlyDictionary<string, decimal> items, params (string Item, decimal Amount)[] changes)
    {
        var changed = items.ToDictionary();
        foreach (var (item, amount) in changes)
            changed[item] = amount;
        return changed;
    }

    /// <summary>A table of twelve-month statements that all have the same items.</summary>
    public static string Csv(params IEnumerable<(string Code, string Period, IReadOnlyDictionary<string, decimal> Items)> statements)
    {
        var columns = statements.First().Items.Keys.ToList();
        var rows = statements.Select(row => $"{row.Code},{row.Period},12,10.71,"
            + string.Join(',', columns.Select(column => row.Items[column].ToString(CultureInfo.InvariantCulture))));
        return string.Join('\n', [$"enterprise,period,months,sector,{string.Join(',', columns)}", .. rows]);
    }

    /// <summary>A generated panel that ends in 2024Q4.</summary>
    public static string Panel(int enterprises, int quarters, int sectors = 2, int seed = 1)
    {
        using var csv = new StringWriter();
        var dataset = Dataset.Regulator(new Quarter(2024, 4), enterprises, quarters, seed);
        Generator.WriteCsv(dataset with { Sectors = sectors }, csv);
        return csv.ToString();
    }
}

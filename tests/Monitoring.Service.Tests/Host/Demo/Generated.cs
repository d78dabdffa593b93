using System.Globalization;
using Monitoring.Analysis;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;
using Monitoring.Host.Demo;

namespace Monitoring.Service.Tests.Host.Demo;

/// <summary>A row of the generator's CSV, by column.</summary>
internal sealed class Row(IEnumerable<(string Column, string Cell)> cells) : Dictionary<string, string>(cells.ToDictionary())
{
    public string Enterprise => this["enterprise"];

    public Quarter Period => Quarter.Parse(this["period"]);

    /// <summary>In thousands.</summary>
    public long this[Item item] => long.Parse(this[item.Id], CultureInfo.InvariantCulture);

    public Statement ToStatement()
    {
        var amounts = new AmountsBuilder();
        foreach (var item in Item.All)
        {
            if (this[item.Id] != "")
                amounts.Set(item, this[item] * (item.IsMoney ? 1000 : 1), int.Parse(this["months"], CultureInfo.InvariantCulture));
        }

        return new(Period, amounts.Build()) { Currency = this["currency"], Sector = this["sector"], Name = this["name"] };
    }
}

internal static class Generated
{
    public static string Csv(Dataset dataset)
    {
        using var text = new StringWriter();
        Generator.WriteCsv(dataset, text);
        return text.ToString();
    }

    public static List<Row> Rows(Dataset dataset)
    {
        var lines = Csv(dataset).TrimEnd('\n').Split('\n').Select(line => line.Split(',')).ToList();
        Assert.All(lines, cells => Assert.Equal(lines[0].Length, cells.Length));
        return [.. lines.Skip(1).Select(cells => new Row(lines[0].Zip(cells)))];
    }

    /// <summary>Each enterprise's <c>bankruptcy_warning</c> scores, oldest first, with all the datasets in one tenant.</summary>
    public static ILookup<string, (string Cohort, double Score, bool InCrisis)> Warnings(params Dataset[] datasets)
    {
        var engine = new Engine(Policy.Default, Generator.Currency);
        var method = engine.IndexOf("bankruptcy_warning");
        var enterprises = datasets.SelectMany(Rows).GroupBy(row => row.Enterprise)
            .Select(rows => new Enterprise(rows.Key, Ledger.Of(rows.Select(row => row.ToStatement()))));
        return engine.ScoreAll(enterprises).ToLookup(
            row => row.Enterprise, row =>
                (row.Cohort.Key.Cohort, row[method].Score, row[method].Grade!.Level == Analysis.Methods.Level.Crisis));
    }
}

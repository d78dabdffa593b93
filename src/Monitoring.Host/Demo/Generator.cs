using System.Globalization;
using System.Text;
using Monitoring.Analysis;

namespace Monitoring.Host.Demo;

/// <summary>Writes a dataset's statements. The same dataset gives the same bytes everywhere.</summary>
public static class Generator
{
    public const string Tag = "generated";
    public const string Currency = "UAH";

    /// <summary>A CSV by item id, in thousands of hryvnias with year-to-date flows, an enterprise at a time.</summary>
    /// <exception cref="ArgumentException">The dataset has a <see cref="Dataset.Fault"/>.</exception>
    public static void WriteCsv(Dataset dataset, TextWriter output)
    {
        if (dataset.Fault() is { } fault)
            throw new ArgumentException(fault, nameof(dataset));

        output.Write("enterprise,name,sector,group,tags,period,months,unit,currency,");
        output.Write(string.Join(',', SimulatedAccounts.Columns.Select(column => column.Item.Id)) + "\n");
        var rows = new StringBuilder();
        for (var index = 0; index < dataset.Enterprises; index++)
        {
            AppendEnterprise(rows.Clear(), dataset, index);
            output.Write(rows);
        }
    }

    /// <inheritdoc cref="WriteCsv"/>
    internal static string CsvOf(Dataset dataset)
    {
        using var csv = new StringWriter();
        WriteCsv(dataset, csv);
        return csv.ToString();
    }

    private static void AppendEnterprise(StringBuilder rows, Dataset dataset, int index)
    {
        var random = new SeededRandom(dataset.Seed, KeyOf(dataset.Kind), index);
        var enterprise = EnterpriseFactory.Make(dataset, index, random);
        var simulation = new EnterpriseSimulation(enterprise, random);
        // No label has a comma or a quote, so none needs quoting.
        var labels = $"{enterprise.Code},{enterprise.Name},{enterprise.Sector.Code},{enterprise.Group},{Tag}"
            + (enterprise.FinancialProfile.PriceToBook is null ? "" : ";listed");

        // The simulation starts in a first quarter, because flows are year-to-date, and at least four years back, so distress can build up.
        var earliest = dataset.Last - Math.Max(dataset.Quarters, 16);
        for (var quarter = new Quarter(earliest.Year, 1); quarter <= dataset.Last; quarter += 1)
        {
            simulation.Run(quarter, dataset.Last - quarter);
            if (quarter < dataset.First)
                continue;

            rows.Append(CultureInfo.InvariantCulture, $"{labels},{quarter},{quarter.Number * 3},1000,{Currency}");
            foreach (var (_, read) in SimulatedAccounts.Columns)
            {
                rows.Append(',');
                if (read(simulation.Accounts) is { } amount)
                    rows.Append(CultureInfo.InvariantCulture, $"{amount}");
            }

            rows.Append('\n');
        }
    }

    private static int KeyOf(DatasetKind kind) => kind switch
    {
        DatasetKind.Holding => 'H',
        DatasetKind.HoldingPeers => 'P',
        _ => 'R',
    };
}

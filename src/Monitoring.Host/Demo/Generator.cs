using System.Globalization;
using System.Text;
using Monitoring.Analysis;

namespace Monitoring.Host.Demo;

/// <summary>Writes a scenario's statements. The same scenario gives the same bytes everywhere.</summary>
public static class Generator
{
    public const string Tag = "generated";
    public const string Currency = "UAH";

    /// <summary>A CSV by item id, in thousands of hryvnias with year-to-date flows, an enterprise at a time.</summary>
    /// <exception cref="ArgumentException">The scenario has a <see cref="Scenario.Fault"/>.</exception>
    public static void WriteCsv(Scenario scenario, TextWriter output)
    {
        if (scenario.Fault() is { } fault)
            throw new ArgumentException(fault, nameof(scenario));

        output.Write("enterprise,name,sector,group,tags,period,months,unit,currency,");
        output.Write(string.Join(',', Books.Columns.Select(column => column.Item.Id)) + "\n");
        var rows = new StringBuilder();
        for (var index = 0; index < scenario.Enterprises; index++)
        {
            AppendEnterprise(rows.Clear(), scenario, index);
            output.Write(rows);
        }
    }

    private static void AppendEnterprise(StringBuilder rows, Scenario scenario, int index)
    {
        var dice = new Dice(scenario.Seed, KeyOf(scenario.Kind), index);
        var company = Cast.Make(scenario, index, dice);
        var business = new Business(company, dice);
        // No label has a comma or a quote, so none needs quoting.
        var labels = $"{company.Code},{company.Name},{company.Sector.Code},{company.Group},{Tag}"
            + (company.Traits.PriceToBook is null ? "" : ";listed");

        // From a new year's day, for the year-to-date flows, and early enough for every story to have its beginning.
        var earliest = scenario.Last - Math.Max(scenario.Quarters, 16);
        for (var quarter = new Quarter(earliest.Year, 1); quarter <= scenario.Last; quarter += 1)
        {
            business.Run(quarter, scenario.Last - quarter);
            if (quarter < scenario.First)
                continue;

            rows.Append(CultureInfo.InvariantCulture, $"{labels},{quarter},{quarter.Number * 3},1000,{Currency}");
            foreach (var (_, read) in Books.Columns)
            {
                rows.Append(',');
                if (read(business.Books) is { } amount)
                    rows.Append(CultureInfo.InvariantCulture, $"{amount}");
            }

            rows.Append('\n');
        }
    }

    private static int KeyOf(ScenarioKind kind) => kind switch
    {
        ScenarioKind.Holding => 'H',
        ScenarioKind.HoldingPeers => 'P',
        _ => 'R',
    };
}

using System.Globalization;
using System.Text;
using Monitoring.Analysis;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Files;
using Monitoring.Platform.Filings;
using Monitoring.Platform.Filings.Imports;
using Monitoring.Platform.Filings.Rates;

namespace Monitoring.Host.Demo;

/// <summary>Passes the demo's files through the real import.</summary>
internal static class DemoImport
{
    /// <param name="peer">Whether the enterprises only fill cohorts.</param>
    public static async Task<ImportView> RunAsync(
        IServiceProvider services, Caller caller, string name, string csv, bool peer, CancellationToken cancellation)
    {
        var import = services.GetRequiredService<StartImport>();
        return DemoCommand.Succeeded(await import.HandleAsync(FileOf(name, csv), new(Peer: peer), caller, wait: true, cancellation));
    }

    /// <summary>Invented rates of the euro, one for the end of each quarter, in which the hryvnia slowly weakens.</summary>
    public static async Task RatesAsync(IServiceProvider services, Caller caller, Quarter last, CancellationToken cancellation)
    {
        string LineOf(int quartersBack) => string.Create(
            CultureInfo.InvariantCulture,
            $"{(last - quartersBack).LastDay:O},{DemoStatements.ForeignCurrency},{50 - (0.8m * quartersBack)}");

        // The average rate of the first statement looks back three more quarters.
        var lines = Enumerable.Range(0, Dataset.Holding(last).Quarters + 3).Select(LineOf);
        var file = FileOf("generated-rates.csv", string.Join('\n', lines.Prepend("date,currency,rate")));
        DemoCommand.Succeeded(await RateCommands.ImportAsync(
            file, caller, services.GetRequiredService<StoredRates>(), services.GetRequiredService<IScoringProgress>(),
            services.GetRequiredService<TimeProvider>(), cancellation, wait: true));
    }

    /// <summary>Adds a column of regions to a generated table, so that the review can be split by them.</summary>
    public static string WithRegions(string csv)
    {
        string[] regions = ["North", "East", "South", "West", "Centre"];
        string RegionOf(string row) => regions[row[..row.IndexOf(',', StringComparison.Ordinal)].Sum(letter => letter) % regions.Length];

        var lines = csv.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        return string.Join('\n', lines.Select((line, number) => $"{line},{(number == 0 ? "region" : RegionOf(line))}"));
    }

    private static IAsyncEnumerable<IncomingFile> FileOf(string name, string csv)
    {
        IncomingFile[] files = [new(name, new MemoryStream(Encoding.UTF8.GetBytes(csv)))];
        return files.ToAsyncEnumerable();
    }
}

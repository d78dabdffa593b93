using System.Globalization;
using Monitoring.Analysis;
using Monitoring.Analysis.Statements;

namespace Monitoring.Host.Demo;

/// <summary>
/// The statements of the demo's holding. They are those that <c>generate</c> gives, with a foreign subsidiary added, one statement made
/// doubtful, and one kept back for a submitter to file.
/// </summary>
internal sealed class DemoStatements
{
    public const string Foreign = "GEN-H16";
    public const string ForeignCurrency = "EUR";
    public const string Flagged = "GEN-H09";
    public const string Late = "GEN-H04";

    /// <summary>A steady bakery, whose figures under another seed become the foreign subsidiary's.</summary>
    private const string ModelOfForeign = "GEN-H07";

    /// <summary>As a share of total assets, enough for a rise in equity to be flagged.</summary>
    private const decimal Revaluation = 0.35m;

    private static readonly Item[] Revalued =
        [Item.FixedAssets, Item.FixedAssetsGross, Item.NoncurrentAssets, Item.TotalAssets, Item.Equity];

    private readonly string[] columns;

    public DemoStatements(Quarter last)
    {
        var table = Generate(Dataset.Holding(last));
        columns = table[0];
        var rows = table[1..];
        bool IsLastOf(string[] row, string code) => row[0] == code && row[PlaceOf("period")] == last.ToString();

        Revalue(rows.Single(row => IsLastOf(row, Flagged)));
        var foreign = Generate(Dataset.Holding(last, seed: 2)).Where(row => row[0] == ModelOfForeign).Select(AsForeign);
        InForce = CsvOf([.. rows.Where(row => !IsLastOf(row, Late)), .. foreign]);
        KeptBack = CsvOf(rows.Where(row => IsLastOf(row, Late)));
    }

    public string InForce { get; }

    /// <summary>The last statement of <see cref="Late"/>.</summary>
    public string KeptBack { get; }

    /// <summary>The generator quotes nothing, so a comma always ends a cell.</summary>
    private static List<string[]> Generate(Dataset dataset) =>
        [.. Generator.CsvOf(dataset).Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split(','))];

    private int PlaceOf(string column) => Array.IndexOf(columns, column);

    private string CsvOf(IEnumerable<string[]> rows) => string.Join('\n', rows.Prepend(columns).Select(row => string.Join(',', row)));

    private string[] AsForeign(string[] row)
    {
        string[] foreign = [.. row];
        foreign[PlaceOf("enterprise")] = Foreign;
        foreign[PlaceOf("name")] = "Demo Silver Swan Bäckerei";
        foreign[PlaceOf("currency")] = ForeignCurrency;

        // In tens of euros, where the others are in thousands of hryvnias, it is about half the size of its sisters.
        foreign[PlaceOf("unit")] = "10";
        return foreign;
    }

    private void Revalue(string[] row)
    {
        decimal AmountOf(Item item) => decimal.Parse(row[PlaceOf(item.Id)], CultureInfo.InvariantCulture);

        var rise = Math.Round(AmountOf(Item.TotalAssets) * Revaluation);
        foreach (var item in Revalued)
            row[PlaceOf(item.Id)] = (AmountOf(item) + rise).ToString(CultureInfo.InvariantCulture);
    }
}

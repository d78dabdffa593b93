using System.Text.Json;

namespace Monitoring.Import.Tests.Support;

/// <summary>Builds an invented company's SEC facts. Every <c>fy</c> and <c>fp</c> is wrong, as nothing may go by them.</summary>
internal sealed class Facts
{
    private readonly List<(string Taxonomy, string Tag, string Currency, Dictionary<string, object?> Fact)> facts = [];
    private Source source = new("2025-02-01", "10-K", "us-gaap", "USD");

    /// <summary>Starts another filing, to which the facts that follow belong.</summary>
    public Facts Filing(string filed, string form = "10-K", string taxonomy = "us-gaap", string currency = "USD")
    {
        source = new(filed, form, taxonomy, currency);
        return this;
    }

    public Facts Balance(string end, int equity = 500) => source.Taxonomy == "us-gaap"
        ? Tagged(null, end, $"Assets=1000 AssetsCurrent=600 StockholdersEquity={equity} LiabilitiesCurrent=200")
        : Tagged(null, end, $"Assets=1000 CurrentAssets=600 Equity={equity} CurrentLiabilities=200");

    /// <param name="amounts">Such as <c>Revenues=900 GrossProfit=360</c>.</param>
    public Facts Tagged(string? start, string end, string amounts)
    {
        foreach (var (tag, value) in Pairs(amounts))
            Flow(tag, start, end, value);
        return this;
    }

    public static IEnumerable<(string Name, int Value)> Pairs(string amounts) => amounts.Split(' ', StringSplitOptions.RemoveEmptyEntries)
        .Select(pair => pair.Split('='))
        .Select(pair => (pair[0], int.Parse(pair[1], System.Globalization.CultureInfo.InvariantCulture)));

    public Facts Instant(string tag, string end, object value) => Flow(tag, null, end, value);

    public Facts Flow(string tag, string? start, string end, object value)
    {
        var fact = new Dictionary<string, object?>
        {
            ["start"] = start,
            ["end"] = end,
            ["val"] = value,
            ["accn"] = $"4242-{source.Filed}",
            ["fy"] = 1999,
            ["fp"] = "Q2",
            ["form"] = source.Form,
            ["filed"] = source.Filed,
        };
        facts.Add((source.Taxonomy, tag, source.Currency, fact));
        return this;
    }

    public LoadedFiles Load(ReadOptions? options = null) => Files.Load(ToJson(), options);

    public string ToJson()
    {
        var taxonomies = facts.GroupBy(fact => fact.Taxonomy).ToDictionary(
            taxonomy => taxonomy.Key,
            taxonomy => taxonomy.GroupBy(fact => fact.Tag).ToDictionary(
                tag => tag.Key,
                tag => new { units = tag.GroupBy(fact => fact.Currency, fact => fact.Fact).ToDictionary(unit => unit.Key) }));
        return JsonSerializer.Serialize(new { cik = 4242, entityName = "Invented Inc.", facts = taxonomies });
    }

    private sealed record Source(string Filed, string Form, string Taxonomy, string Currency);
}

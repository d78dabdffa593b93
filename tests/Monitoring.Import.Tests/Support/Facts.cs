using System.Text.Json;

namespace Monitoring.Import.Tests.Support;

/// <summary>Builds an invented company's SEC facts. Every <c>fy</c> and <c>fp</c> is wrong, as nothing may go by them.</summary>
internal sealed class Facts
{
    private readonly List<(string Tag, Dictionary<string, object?> Fact)> facts = [];

    public Facts Balance(string end) =>
        Instant("Assets", end, 1000).Instant("AssetsCurrent", end, 600).Instant("StockholdersEquity", end, 500)
            .Instant("LiabilitiesCurrent", end, 200);

    public Facts Instant(string tag, string end, object value, string filed = "2025-02-01") => Flow(tag, null, end, value, filed);

    public Facts Flow(string tag, string? start, string end, object value, string filed = "2025-02-01", string form = "10-K")
    {
        facts.Add((tag,
            new() { ["start"] = start, ["end"] = end, ["val"] = value, ["fy"] = 1999, ["fp"] = "Q2", ["form"] = form, ["filed"] = filed }));
        return this;
    }

    public LoadedFiles Load(ReadOptions? options = null) => Files.Load(ToJson(), options);

    public string ToJson()
    {
        var tags = facts.GroupBy(fact => fact.Tag, fact => fact.Fact)
            .ToDictionary(tag => tag.Key, tag => new { units = new { USD = tag } });
        var company = new { cik = 4242, entityName = "Invented Inc.", facts = new Dictionary<string, object> { ["us-gaap"] = tags } };
        return JsonSerializer.Serialize(company);
    }
}

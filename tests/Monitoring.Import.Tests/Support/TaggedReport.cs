using System.Text.Json;
using static Monitoring.Import.Tests.Support.Files;

namespace Monitoring.Import.Tests.Support;

/// <summary>Builds an invented company's XBRL report in each syntax. Its prefixes are unusual, as nothing may go by them.</summary>
internal sealed class TaggedReport(string taxonomy, string scheme, string entity)
{
    public const string Lei = "549300INVENTED000042";
    public const string Inline2013 = "http://www.xbrl.org/2013/inlineXBRL";

    private static readonly Dictionary<string, (string? Start, string End)> Periods = new()
    {
        ["now"] = (null, "2024-12-31"),
        ["year"] = ("2024-01-01", "2024-12-31"),
        ["stub"] = ("2024-08-07", "2024-12-31"),
        ["before"] = (null, "2023-12-31"),
        ["year before"] = ("2023-01-01", "2023-12-31"),
        ["opening"] = (null, "2022-12-31"),
    };

    private readonly List<Entry> entries = [];

    private string Namespaces => $"""
        xmlns:t="{taxonomy}" xmlns:x="http://www.xbrl.org/2003/instance" xmlns:d="http://xbrl.org/2006/xbrldi"
        xmlns:money="http://www.xbrl.org/2003/iso4217" xmlns:own="http://example.org/own"
        xmlns:s="http://www.w3.org/2001/XMLSchema-instance" xmlns:f="http://www.xbrl.org/inlineXBRL/transformation/2020-02-12"
        """;

    /// <summary>It starts with a balance sheet of the four required items.</summary>
    public static TaggedReport Ifrs(string scheme = "http://standards.iso.org/iso/17442", string entity = Lei) =>
        EmptyIfrs(scheme, entity).Balance("now");

    public static TaggedReport EmptyIfrs(string scheme = "http://standards.iso.org/iso/17442", string entity = Lei) =>
        new("https://xbrl.ifrs.org/taxonomy/2024-03-27/ifrs-full", scheme, entity);

    public static TaggedReport Uk() => new("http://xbrl.frc.org.uk/fr/2025-01-01/core", "http://www.companieshouse.gov.uk/", "424242");

    /// <summary>The files of a package besides its reports.</summary>
    public static InputFile[] SupportFiles() =>
    [
        Of("""<taxonomyPackage xmlns="http://xbrl.org/2016/taxonomy-package"/>""", "acme/META-INF/taxonomyPackage.xml"),
        Of("""{"documentInfo": {"documentType": "https://xbrl.org/report-package/2023/xbri"}}""", "acme/META-INF/reportPackage.json"),
        Of("""<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog"/>""", "acme/META-INF/catalog.xml"),
        Of("""<schema xmlns="http://www.w3.org/2001/XMLSchema"/>""", "acme/example.org/acme.xsd"),
        Of("""<linkbase xmlns="http://www.xbrl.org/2003/linkbase"/>""", "acme/example.org/acme_cal.xml"),
    ];

    public static InputFile Package(params InputFile[] reports) => Zipped([.. SupportFiles(), .. reports]);

    public TaggedReport Balance(string period) => Tagged("Assets=1000 CurrentAssets=600 Equity=500 CurrentLiabilities=200", period);

    /// <param name="amounts">Such as <c>Equity=5 Creditors@WithinOneYear=2</c>, where each <c>@</c> starts a member.</param>
    public TaggedReport Tagged(string amounts, string period = "now", string currency = "EUR")
    {
        foreach (var (name, value) in Facts.Pairs(amounts))
        {
            var parts = name.Split('@');
            entries.Add(new(parts[0], parts[1..], Periods[period], currency, value));
        }

        return this;
    }

    /// <param name="markup">More of the page. Its facts can name the context <c>year</c> and the unit <c>EUR</c>.</param>
    public string AsInline(string markup = "", string inline = Inline2013)
    {
        var facts = entries.Select((entry, index) => $"""
            <p>(<i:nonFraction name="t:{entry.Concept}" contextRef="c{index}" unitRef="{entry.Currency}" decimals="0" scale="0"
              format="f:num-dot-decimal"{(entry.Value < 0 ? " sign='-'" : "")}>{Math.Abs(entry.Value)}</i:nonFraction>)</p>
            """);
        return Page($"{string.Concat(facts)}{markup}<i:header><i:resources>{Resources()}</i:resources></i:header>", inline);
    }

    public string Page(string body, string inline = Inline2013) => $"""
        <?xml version="1.0" encoding="UTF-8"?>
        <html xmlns="http://www.w3.org/1999/xhtml" xmlns:i="{inline}" {Namespaces}><body>{body}</body></html>
        """;

    public string AsInstance()
    {
        var facts = entries.Select((entry, index) => FormattableString.Invariant(
            $"""<t:{entry.Concept} contextRef="c{index}" unitRef="{entry.Currency}" decimals="-1">{entry.Value}</t:{entry.Concept}>"""));
        return $"<x:xbrl {Namespaces}>{Resources()}{string.Concat(facts)}</x:xbrl>";
    }

    public string AsJson(bool factsFirst = false)
    {
        var facts = entries.Index().ToDictionary(
            entry => $"f{entry.Index}",
            entry => new { value = JsonSerializer.Serialize(entry.Item.Value), decimals = -1, dimensions = Dimensions(entry.Item) });
        var namespaces = new { t = taxonomy, money = "http://www.xbrl.org/2003/iso4217", id = scheme };
        var documentInfo = new { documentType = "https://xbrl.org/2021/xbrl-json", namespaces };
        return factsFirst
            ? JsonSerializer.Serialize(new { facts, padding = new string(' ', 5_000), documentInfo })
            : JsonSerializer.Serialize(new { documentInfo, facts });
    }

    private Dictionary<string, string> Dimensions(Entry entry)
    {
        var dayAfter = DateOnly.ParseExact(entry.Period.End, "O").AddDays(1);
        var start = entry.Period.Start is null ? "" : $"{entry.Period.Start}T00:00:00/";
        var dimensions = entry.Members.ToDictionary(member => $"t:{member}Axis", member => $"t:{member}");
        dimensions["concept"] = $"t:{entry.Concept}";
        dimensions["entity"] = $"id:{entity}";
        dimensions["period"] = $"{start}{dayAfter:O}T00:00:00";
        dimensions["unit"] = $"money:{entry.Currency}";
        return dimensions;
    }

    private string Resources()
    {
        var contexts = entries.Select((entry, index) => Context($"c{index}", entry.Period, entry.Members));
        var units = entries.Select(entry => entry.Currency).Append("EUR").Distinct()
            .Select(currency => $"""<x:unit id="{currency}"><x:measure>money:{currency}</x:measure></x:unit>""");
        return string.Join('\n', [.. contexts, Context("year", Periods["year"], []), .. units]);
    }

    private string Context(string id, (string? Start, string End) period, string[] members)
    {
        var dates = period.Start is null
            ? $"<x:instant>{period.End}</x:instant>"
            : $"<x:startDate>{period.Start}</x:startDate><x:endDate>{period.End}</x:endDate>";
        var dimensions = members.Select(member => $"""<d:explicitMember dimension="t:{member}Axis">t:{member}</d:explicitMember>""");
        var scenario = members.Length == 0 ? "" : $"<x:scenario>{string.Concat(dimensions)}</x:scenario>";
        return $"""
            <x:context id="{id}"><x:entity><x:identifier scheme="{scheme}">{entity}</x:identifier></x:entity>
              <x:period>{dates}</x:period>{scenario}</x:context>
            """;
    }

    private sealed record Entry(string Concept, string[] Members, (string? Start, string End) Period, string Currency, int Value);
}

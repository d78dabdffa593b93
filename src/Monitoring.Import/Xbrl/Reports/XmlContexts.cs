using System.Xml;
using Monitoring.Analysis.Messages;
using Monitoring.Import.Xbrl.Facts;

namespace Monitoring.Import.Xbrl.Reports;

/// <summary>The contexts and units of a report in XML, which its facts name by id. They may come after the facts.</summary>
internal sealed class XmlContexts
{
    private readonly Dictionary<string, WrittenContext> contexts = [];
    private readonly Dictionary<string, string?> currencies = [];

    /// <summary>Null for a context that is for all time.</summary>
    public FactContext? ContextOf(string id)
    {
        var written = contexts.GetValueOrDefault(id) ?? throw Undefined(id);
        return written.BadPeriod is null ? written.Context : throw XbrlReport.BadPeriod(written.BadPeriod);
    }

    /// <summary>Null for a unit that is not money.</summary>
    public string? CurrencyOf(string id) => currencies.TryGetValue(id, out var currency) ? currency : throw Undefined(id);

    public void ReadContext(ReportXml xml)
    {
        var id = xml.Node.GetAttribute("id")?.Trim() ?? "";
        var texts = new Dictionary<string, string>();
        var members = new List<string>();
        for (var depth = xml.Node.Depth; xml.NextInside(depth);)
        {
            if (xml.Node.NodeType != XmlNodeType.Element)
                continue;
            var element = xml.Node.LocalName;
            if (element == "identifier")
                texts["scheme"] = xml.Node.GetAttribute("scheme") ?? "";
            if (element is "identifier" or "startDate" or "endDate" or "instant" or "forever")
                texts[element] = xml.ReadText();
            else if (element is "segment" or "scenario")
                ReadMembers(xml, members);
        }

        var start = texts.GetValueOrDefault("startDate");
        var end = texts.GetValueOrDefault("endDate") ?? texts.GetValueOrDefault("instant");
        if (FactPeriod.Parse(start, end) is { } period)
            contexts[id] = new(new(texts.GetValueOrDefault("identifier"), texts.GetValueOrDefault("scheme"), period, members), null);
        else
            contexts[id] = new(null, texts.ContainsKey("forever") ? null : $"{start} {end}".Trim());
    }

    public void ReadUnit(ReportXml xml)
    {
        var id = xml.Node.GetAttribute("id")?.Trim() ?? "";
        var measures = new List<string?>();
        for (var depth = xml.Node.Depth; xml.NextInside(depth);)
        {
            if (xml.Node is not { NodeType: XmlNodeType.Element, LocalName: "measure" })
                continue;
            var (localName, address) = xml.Resolve(xml.ReadText());
            measures.Add(XbrlReport.CurrencyOf(localName, address));
        }

        currencies[id] = measures is [var only] ? only : null;
    }

    private static void ReadMembers(ReportXml xml, List<string> members)
    {
        for (var depth = xml.Node.Depth; xml.NextInside(depth);)
        {
            if (xml.Node.NodeType != XmlNodeType.Element)
                continue;
            var isExplicit = xml.Node.LocalName == "explicitMember";
            var text = xml.ReadText();
            var (localName, address) = xml.Resolve(isExplicit ? text : null);
            if (members.Count < Limits.Nesting)
                members.Add(isExplicit ? XbrlReport.MemberOf(localName, address) : XbrlReport.OtherMember);
        }
    }

    private static UnreadableFileException Undefined(string id) => new(
        "bad-xbrl",
        UserMessage.Of(
            "xbrl-reference-undefined",
            $"A fact names the context or unit '{Excerpt.Of(id)}', which the report does not define. "
            + $"If the report is in several files, send its whole package."));

    /// <param name="BadPeriod">Its period as written, if that cannot be read. It matters only if a fact names the context.</param>
    private sealed record WrittenContext(FactContext? Context, string? BadPeriod);
}

using System.Text;
using System.Xml;
using Monitoring.Analysis.Messages;
using Monitoring.Import.Xbrl.Facts;
using Monitoring.Import.Xbrl.Taxonomies;

namespace Monitoring.Import.Xbrl.Reports;

/// <summary>Gathers the facts of a plain instance, or of one or several inline documents that make one report.</summary>
internal sealed class XmlFacts
{
    private const string Instance = "http://www.xbrl.org/2003/instance";
    private const string SchemaInstance = "http://www.w3.org/2001/XMLSchema-instance";

    private readonly XbrlReport report = new();
    private readonly XmlContexts contexts = new();
    private readonly List<WrittenNumber> numbers = [];
    private readonly HashSet<string> ids = [];

    /// <summary>The text of the facts that the reader is inside. A fact that holds another shares its text.</summary>
    private readonly StringBuilder text = new();

    private readonly Stack<OpenFact> open = new();

    /// <summary>Whether anything so far was XBRL, and not only a page.</summary>
    public bool HasXbrl { get; private set; }

    /// <summary>Reads on from the root element.</summary>
    public void Read(ReportXml xml)
    {
        var node = xml.Node;
        do
        {
            if (node.NodeType == XmlNodeType.Element)
                ReadElement(xml);
            else if (open.Count > 0 && xml.IsText)
                xml.AppendText(text);
            if (open.TryPeek(out var fact) && fact.Depth == node.Depth && (node.NodeType == XmlNodeType.EndElement || node.IsEmptyElement))
                Close();
        }
        while (xml.Next());
    }

    public XbrlReport ToReport()
    {
        foreach (var number in numbers)
        {
            if (contexts.ContextOf(number.Context) is not { } context)
                continue;

            // An empty fact is not given, like an empty cell.
            if (number.Text.Length > 0 || number.Format == NumberFormat.FixedZero)
                report.Add(new(number.Taxonomy, context, contexts.CurrencyOf(number.Unit), number.ToFact(context.Period.End)));
        }

        return report;
    }

    private static bool IsInline(string address) =>
        address is "http://www.xbrl.org/2013/inlineXBRL" or "http://www.xbrl.org/2008/inlineXBRL";

    private void ReadElement(ReportXml xml)
    {
        var node = xml.Node;
        if (node.NamespaceURI == Instance)
        {
            HasXbrl = true;
            ReadResource(xml);
        }
        else if (IsInline(node.NamespaceURI))
        {
            HasXbrl = true;
            if (node.LocalName is "nonFraction" or "nonNumeric")
                Open(xml, xml.Resolve(node.GetAttribute("name")));
            else if (node.LocalName == "exclude" && open.Count > 0)
                xml.ReadText();
        }
        else if (node.HasAttributes && node.GetAttribute("contextRef") is not null)
        {
            Open(xml, (node.LocalName, node.NamespaceURI));
        }
    }

    private void ReadResource(ReportXml xml)
    {
        report.CountEntry();
        if (xml.Node.LocalName == "context")
            contexts.ReadContext(xml);
        else if (xml.Node.LocalName == "unit")
            contexts.ReadUnit(xml);
    }

    private void Open(ReportXml xml, (string LocalName, string? Address) concept)
    {
        var node = xml.Node;
        report.CountEntry();
        if (XbrlReport.IsName(concept.LocalName, concept.Address))
        {
            open.Push(new(node.Depth, text.Length, null));
            return;
        }

        var unit = node.GetAttribute("unitRef");
        if ((unit is null && node.LocalName != "nonFraction") || node.GetAttribute("nil", SchemaInstance) is "true" or "1")
            return;
        if (report.TaxonomyOf(concept.Address) is not { } taxonomy)
            return;

        // Some programs give a headcount the scale of a percentage, which would make three people 0.03.
        var scale = NumberFormats.Integer(node.GetAttribute("scale") ?? "0");
        if (scale < 0 && taxonomy.HeadcountConcepts.Contains(concept.LocalName))
            scale = 0;

        var format = node.GetAttribute("format");
        var (formatName, formatAddress) = xml.Resolve(format);
        var number = new WrittenNumber(taxonomy, concept.LocalName, Shared(node.GetAttribute("contextRef")), Shared(unit))
        {
            Format = format is null ? NumberFormat.Plain : NumberFormats.Named(formatName, formatAddress),
            FormatName = formatName,
            Scale = scale,
            IsNegated = node.GetAttribute("sign")?.Trim() == "-",
            Decimals = NumberFormats.Integer(node.GetAttribute("decimals")),
        };
        open.Push(new(node.Depth, text.Length, number));
    }

    private void Close()
    {
        var (_, start, number) = open.Pop();
        var written = text.ToString(start, text.Length - start).Trim();
        if (open.Count == 0)
            text.Clear();
        if (number is null)
        {
            report.OfferName(written);
            return;
        }

        number.Text = written;
        numbers.Add(number);
    }

    /// <summary>Thousands of facts name each context, so one copy of its id is kept.</summary>
    private string Shared(string? id)
    {
        id = id?.Trim() ?? "";
        if (ids.TryGetValue(id, out var known))
            return known;
        ids.Add(id);
        return id;
    }

    /// <param name="Start">Where its own text starts.</param>
    /// <param name="Number">Null for the enterprise's name.</param>
    private readonly record struct OpenFact(int Depth, int Start, WrittenNumber? Number);

    private sealed record WrittenNumber(Taxonomy Taxonomy, string Concept, string Context, string Unit)
    {
        public string Text { get; set; } = "";

        public required NumberFormat Format { get; init; }

        public required string FormatName { get; init; }

        /// <summary>Null if it is not a whole number.</summary>
        public required int? Scale { get; init; }

        public required bool IsNegated { get; init; }

        public required int? Decimals { get; init; }

        public Fact ToFact(DateOnly end)
        {
            if (Format == NumberFormat.Unknown)
            {
                var message = UserMessage.Of(
                    "xbrl-format-unknown", $"The number is written in the format '{Excerpt.Of(FormatName)}', which is not known.");
                return new(Concept, 0) { Fault = new("unknown-number-format", message, Excerpt.Of(Text)) };
            }

            // A minus in both the text and the attribute could mean either sign.
            var value = Scale is { } scale ? NumberFormats.Parse(Text, Format, scale) : null;
            if (value is null || (value < 0 && IsNegated))
                return new(Concept, 0) { Fault = FactFault.NotANumber(end, Text) };
            return new(Concept, IsNegated ? -value.Value : value.Value) { Decimals = Decimals };
        }
    }
}

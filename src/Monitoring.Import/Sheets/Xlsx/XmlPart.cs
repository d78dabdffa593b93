using System.Text;
using System.Xml;

namespace Monitoring.Import.Sheets.Xlsx;

/// <summary>
/// One XML file of an XLSX, read forwards in bounded memory. Elements are known by their local names, because strict and
/// transitional XLSX differ only in their namespaces.
/// </summary>
internal sealed class XmlPart : IDisposable
{
    /// <summary>The XML reader holds each tag or text whole. This is room for the longest cell with every character escaped.</summary>
    private const int MaxNodeBytes = 1 << 20;

    private readonly XmlReader xml;
    private readonly CancellationToken cancellation;
    private readonly StringBuilder pieces = new();
    private int nodeBytes;

    public XmlPart(Stream part, CancellationToken cancellation)
    {
        this.cancellation = cancellation;
        var settings = new XmlReaderSettings { DtdProcessing = DtdProcessing.Prohibit, CloseInput = true, NameTable = new BoundedNames() };
        xml = XmlReader.Create(new GuardedStream(part, CountBytes), settings);
    }

    /// <summary>The current element's local name.</summary>
    public string Name => xml.LocalName;

    public int Depth => xml.Depth;

    public string? this[string attribute] => xml.GetAttribute(attribute);

    /// <summary>Null if the attribute is missing, or is not a whole number.</summary>
    public int? Integer(string attribute) => int.TryParse(this[attribute], out var number) ? number : null;

    /// <summary>The value of <c>r:id</c>.</summary>
    public string? RelationshipId() =>
        xml.GetAttribute("id", "http://schemas.openxmlformats.org/officeDocument/2006/relationships")
        ?? xml.GetAttribute("id", "http://purl.oclc.org/ooxml/officeDocument/relationships");

    /// <summary>Moves to the next element at any depth.</summary>
    public bool NextElement()
    {
        while (NextNode())
        {
            if (xml.NodeType == XmlNodeType.Element)
                return true;
        }

        return false;
    }

    /// <summary>Moves to the next child of the element at that depth, or else to that element's end.</summary>
    public bool NextChild(int parentDepth)
    {
        if (xml.Depth == parentDepth && xml.IsEmptyElement)
            return false;
        while (NextNode() && xml.Depth > parentDepth)
        {
            if (xml.NodeType == XmlNodeType.Element && xml.Depth == parentDepth + 1)
                return true;
        }

        return false;
    }

    /// <summary>Reads the current element's text.</summary>
    public string ReadText()
    {
        if (xml.IsEmptyElement)
            return "";

        var depth = xml.Depth;
        string? first = null;
        pieces.Clear();
        while (NextNode() && xml.Depth > depth)
        {
            if (xml.NodeType is XmlNodeType.Element or XmlNodeType.Comment or XmlNodeType.ProcessingInstruction)
                continue;
            if (first is null)
                first = xml.Value;
            else
                pieces.Append(xml.Value);
            if (first.Length + pieces.Length > MaxNodeBytes)
                throw WorkbookLimits.CellTooLong();
        }

        return pieces.Length == 0 ? first ?? "" : first + pieces;
    }

    public void Dispose() => xml.Dispose();

    private bool NextNode()
    {
        if (xml.Depth > Limits.Nesting)
            throw Limits.TooDeep();
        nodeBytes = 0;
        return xml.Read();
    }

    private void CountBytes(int count)
    {
        cancellation.ThrowIfCancellationRequested();
        nodeBytes += count;
        if (nodeBytes > MaxNodeBytes)
            throw WorkbookLimits.CellTooLong();
    }

    /// <summary>The XML reader remembers every different name. A real part has a few hundred.</summary>
    private sealed class BoundedNames : NameTable
    {
        private const int MaxCharacters = 1 << 20;

        private int characters;

        public override string Add(string key) => Get(key) ?? Counted(base.Add(key));

        public override string Add(char[] key, int start, int len) => Get(key, start, len) ?? Counted(base.Add(key, start, len));

        private string Counted(string name)
        {
            characters += name.Length;
            return characters <= MaxCharacters ? name : throw new InvalidDataException();
        }
    }
}

using System.Text;
using System.Xml;
using Monitoring.Analysis.Messages;
using Monitoring.Import.Values;
using Monitoring.Import.Xml;

namespace Monitoring.Import.Xbrl.Reports;

/// <summary>One XML or XHTML file of a report, read forwards in bounded memory. No DTD is read, and nothing is fetched.</summary>
internal sealed class ReportXml : IDisposable
{
    /// <summary>Pages that were converted from PDF nest far deeper than data does.</summary>
    private const int MaxDepth = 1_000;

    private static readonly XmlReaderSettings Settings = new()
    {
        DtdProcessing = DtdProcessing.Ignore,
        XmlResolver = null,
        IgnoreComments = true,
        IgnoreProcessingInstructions = true,
        CheckCharacters = false,
    };

    private readonly StreamReader text;
    private readonly MarkupFilter filter;
    private readonly char[] piece = new char[256];
    private readonly Dictionary<string, (string Prefix, string LocalName)> names = [];

    public ReportXml(InputFile file)
    {
        text = file.OpenText(Declaration.EncodingOf(file, FileHead.Of(file)));
        while (text.Peek() is ' ' or '\t' or '\r' or '\n')
            text.Read();
        filter = new(text);
        Node = XmlReader.Create(filter, Settings);
    }

    /// <summary>The current node. Move on with <see cref="Next"/>.</summary>
    public XmlReader Node { get; }

    public bool IsText => Node.NodeType
        is XmlNodeType.Text or XmlNodeType.CDATA or XmlNodeType.Whitespace or XmlNodeType.SignificantWhitespace;

    public bool Next()
    {
        if (Node.Depth > MaxDepth)
            throw new UnreadableFileException(
                "too-deep", UserMessage.Of("xbrl-nested-too-deep", "The report is nested more than 1,000 levels deep."));
        filter.StartNode();
        return Node.Read();
    }

    /// <summary>Moves to the next node inside the element at that depth, or else to that element's end.</summary>
    public bool NextInside(int depth) => !(Node.Depth == depth && Node.IsEmptyElement) && Next() && Node.Depth > depth;

    /// <summary>Reads the text of the current element, which must be a short one, such as a date.</summary>
    public string ReadText()
    {
        var all = new StringBuilder();
        for (var depth = Node.Depth; NextInside(depth);)
        {
            if (IsText)
                AppendText(all);
        }

        return all.ToString().Trim();
    }

    /// <summary>Appends the current text node, with each run of spaces as one, until the text is longer than any name or number.</summary>
    public void AppendText(StringBuilder target)
    {
        const int MaxLength = 2_000;
        for (int count; target.Length < MaxLength && (count = Node.ReadValueChunk(piece, 0, piece.Length)) > 0;)
        {
            foreach (var letter in piece.AsSpan(0, count))
            {
                if (!char.IsWhiteSpace(letter))
                    target.Append(letter);
                else if (target.Length > 0 && target[^1] != ' ')
                    target.Append(' ');
            }
        }
    }

    /// <summary>Resolves a prefixed name by the namespaces that are in scope at the current node.</summary>
    public (string LocalName, string? Address) Resolve(string? name)
    {
        name ??= "";
        if (!names.TryGetValue(name, out var parts))
            names[name] = parts = name.Trim().Split(':', 2) is [var prefix, var localName] ? (prefix, localName) : ("", name.Trim());
        return (parts.LocalName, Node.LookupNamespace(parts.Prefix));
    }

    public void Dispose()
    {
        Node.Dispose();
        filter.Dispose();
        text.Dispose();
    }
}

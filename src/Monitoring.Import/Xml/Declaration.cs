using System.Text;
using System.Text.RegularExpressions;
using System.Xml;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;
using Monitoring.Import.Values;

namespace Monitoring.Import.Xml;

/// <summary>The elements of a <c>DECLAR</c> document that hold no other elements.</summary>
internal sealed partial class Declaration
{
    /// <summary>A form is a few kilobytes.</summary>
    private const long MaxBytes = 16 << 20;

    private static readonly XmlReaderSettings Settings = new() { DtdProcessing = DtdProcessing.Prohibit, IgnoreWhitespace = true };

    private Declaration()
    {
    }

    /// <summary>By name, in upper case; "" for an empty one.</summary>
    public Dictionary<string, string> Values { get; } = new(400);

    /// <summary>The elements that stand twice with different values.</summary>
    public HashSet<string> Contradicted { get; } = [];

    public static Declaration Of(InputFile file)
    {
        var head = FileHead.Of(file);
        if (head.Text.Contains("<!DOCTYPE", StringComparison.Ordinal))
            throw new UnreadableFileException(
                "dtd",
                UserMessage.Of(
                    "xml-has-dtd", "The XML has a DTD (<!DOCTYPE …>), which is not allowed. Export the form again."));
        if (head.Length > MaxBytes)
            throw new UnreadableFileException(
                "too-large",
                UserMessage.Of("xml-too-large", "The XML is larger than 16 MB, so it is not one statutory form."));

        using var text = file.OpenText(EncodingOf(file, head));
        while (text.Peek() is ' ' or '\t' or '\r' or '\n')
            text.Read();
        try
        {
            using var xml = XmlReader.Create(text, Settings);
            return Read(xml);
        }
        catch (XmlException error)
        {
            throw Broken(error);
        }
    }

    public static UnreadableFileException NotAForm() => new(
        Formats.Unknown,
        UserMessage.Of(
            "xml-not-a-form",
            "This is XML or HTML, but no statutory form (DECLAR). "
            + "If it is a spreadsheet, save it as XLSX or CSV."));

    /// <summary>Leaves out the error's own message, which could quote the file, and so name people.</summary>
    public static UnreadableFileException Broken(XmlException error) => new(
        "bad-xml",
        UserMessage.Of("xml-broken", $"The XML is broken or cut short at line {error.LineNumber}, position {error.LinePosition}."));

    /// <summary>The first of these elements that is not empty, with its name.</summary>
    public (string Name, string Value)? Find(params ReadOnlySpan<string> names)
    {
        foreach (var name in names)
        {
            if (Labels.Tidy(Values.GetValueOrDefault(name)) is { } value)
                return (name, value);
        }

        return null;
    }

    public int? Integer(string name) =>
        Numbers.TryParseInteger(Find(name)?.Value, out var value) && value is >= 0 and < 10_000 ? (int)value : null;

    /// <summary>A byte-order mark wins, since an editor that adds one leaves the declaration as it was.</summary>
    public static Encoding EncodingOf(InputFile file, FileHead head) =>
        Declared().Match(head.Text) is { Success: true } declared && !head.IsMarked
            && TextEncoding.Named(declared.Groups[1].Value) is { } named
            ? named
            : TextEncoding.Of(file);

    private static Declaration Read(XmlReader xml)
    {
        var declaration = new Declaration();
        var (name, value) = ((string?)null, "");
        while (xml.Read())
        {
            if (xml.NodeType == XmlNodeType.Element && xml.Depth >= Limits.Nesting)
                throw Limits.TooDeep();
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "LINKED_DOCS", IsEmptyElement: false })
                SkipLinks(xml);
            else if (xml.NodeType == XmlNodeType.Element)
                (name, value) = (xml.LocalName, "");
            else if (xml.NodeType is XmlNodeType.Text or XmlNodeType.CDATA && value.Length <= 2 * Labels.MaxLength)
                value += xml.Value;

            if (name is not null && (xml.NodeType == XmlNodeType.EndElement || xml.IsEmptyElement))
            {
                if (name == xml.LocalName)
                    declaration.Add(name.ToUpperInvariant(), value.Trim());
                name = null;
            }
        }

        return declaration;
    }

    /// <summary>They name other forms with the same elements that name this one.</summary>
    private static void SkipLinks(XmlReader xml)
    {
        for (var depth = xml.Depth; xml.Read() && xml.Depth > depth;)
        {
            if (xml.Depth > Limits.Nesting)
                throw Limits.TooDeep();
        }
    }

    [GeneratedRegex("""^<\?xml[^>]*encoding\s*=\s*["']([\w-]+)""")]
    private static partial Regex Declared();

    private void Add(string name, string value)
    {
        if (!Values.TryAdd(name, value) && Values[name] != value)
            Contradicted.Add(name);
    }
}

using System.Xml;
using Monitoring.Analysis.Messages;
using Monitoring.Import.Collecting;
using Monitoring.Import.Tables;
using Monitoring.Import.Values;

namespace Monitoring.Import.Rates;

/// <summary>
/// The banks' XML, as a table. The National Bank writes an element for each rate, with a child for each column. The European Central
/// Bank writes a <c>Cube</c> for each day, with a <c>Cube</c> for each currency inside it. A row's number is its line.
/// </summary>
internal sealed class RateXml(XmlReader xml, RowSpool spool, List<string> header)
{
    private const long MaxCharacters = 200_000_000;

    private static readonly XmlReaderSettings Settings = new()
    {
        DtdProcessing = DtdProcessing.Prohibit,
        IgnoreWhitespace = true,
        IgnoreComments = true,
        MaxCharactersInDocument = MaxCharacters,
    };

    private int Line => ((IXmlLineInfo)xml).LineNumber;

    public static Format FormatFor(RateCollector collector) =>
        new(head => head.Text.StartsWith('<'), (file, intake) => Read(file, collector, intake));

    private static void Read(InputFile file, RateCollector collector, Intake intake)
    {
        var header = new List<string>();
        using var spool = new RowSpool { Header = header };
        using var text = file.OpenText(TextEncoding.Of(file));
        while (text.Peek() is ' ' or '\t' or '\r' or '\n')
            text.Read();

        Quotation? bank;
        try
        {
            using var xml = XmlReader.Create(text, Settings);
            bank = new RateXml(xml, spool, header).ReadDocument();
        }
        catch (XmlException error)
        {
            throw new UnreadableFileException(
                "bad-xml",
                UserMessage.Of("rates-xml-broken", $"The XML is broken, is cut short or has a DTD, at line {error.LineNumber}."));
        }

        collector.Read(new Table(file.Name, spool.Open, ExpectsPoints: true), bank, intake);
    }

    /// <returns>Null if the columns are to say whose rates they are.</returns>
    private Quotation? ReadDocument()
    {
        xml.MoveToContent();
        if (xml.LocalName != "Envelope")
        {
            ReadRecords();
            return null;
        }

        ReadCubes();
        return Quotation.EuropeanCentralBank;
    }

    private void ReadCubes()
    {
        header.AddRange(["date", "currency", "rate"]);
        var date = "";
        while (Next())
        {
            if (xml is not { NodeType: XmlNodeType.Element, LocalName: "Cube" })
                continue;
            if (xml.GetAttribute("currency") is not { } currency)
            {
                date = Excerpt.Of(xml.GetAttribute("time")) ?? "";
                continue;
            }

            spool.Set(0, date);
            spool.Set(1, currency);
            spool.Set(2, xml.GetAttribute("rate") ?? "");
            spool.EndRow(Line);
        }
    }

    private void ReadRecords()
    {
        const int RecordDepth = 1;
        var line = 0;
        var column = 0;
        while (Next())
        {
            if (xml is { NodeType: XmlNodeType.Element, Depth: RecordDepth })
                line = Line;
            else if (xml is { NodeType: XmlNodeType.Element, Depth: RecordDepth + 1 })
                column = ColumnOf(xml.LocalName);
            else if (xml is { NodeType: XmlNodeType.Text or XmlNodeType.CDATA, Depth: RecordDepth + 2 })
                spool.Set(column, xml.Value);
            else if (xml is { NodeType: XmlNodeType.EndElement, Depth: RecordDepth })
                spool.EndRow(line);
        }
    }

    private bool Next()
    {
        if (xml.Depth >= Limits.Nesting)
            throw Limits.TooDeep();
        return xml.Read();
    }

    private int ColumnOf(string name)
    {
        if (header.IndexOf(name) is >= 0 and var column)
            return column;
        if (header.Count == Limits.Columns)
            throw Limits.TooManyColumns();
        header.Add(name);
        return header.Count - 1;
    }
}

using System.Text.RegularExpressions;
using System.Xml;
using Monitoring.Analysis.Messages;
using Monitoring.Import.Collecting;
using Monitoring.Import.Xml;

namespace Monitoring.Import.Xbrl.Reports;

/// <summary>A report in inline XBRL, or a plain XBRL instance.</summary>
internal static partial class XmlReport
{
    /// <summary>The largest real ones are about 100 MB.</summary>
    private const long MaxBytes = 256 << 20;

    public static Format Format { get; } = new(Recognises, Read);

    /// <summary>Adds one document to a report.</summary>
    /// <returns>False if it is only a file of the taxonomy or the package.</returns>
    public static bool ReadInto(XmlFacts facts, InputFile file)
    {
        var head = FileHead.Of(file);
        if (head.Length > MaxBytes)
            throw new UnreadableFileException("too-large", UserMessage.Of("xbrl-too-large", "The report is larger than 256 MB."));
        if (DoctypeWithDeclarations().IsMatch(head.Text))
            throw new UnreadableFileException(
                "dtd",
                UserMessage.Of("xbrl-has-dtd", "The report's <!DOCTYPE …> has declarations of its own, which are not allowed."));

        try
        {
            using var xml = new ReportXml(file);
            xml.Node.MoveToContent();
            if (IsSupportFile(xml.Node.NamespaceURI))
                return false;
            if (!IsReportRoot(xml.Node.LocalName))
                throw Declaration.NotAForm();
            facts.Read(xml);
            return true;
        }
        catch (XmlException error) when (facts.HasXbrl || XbrlNamespace().IsMatch(head.Text))
        {
            throw Declaration.Broken(error);
        }
        catch (XmlException)
        {
            // An ordinary page is seldom well-formed XML, and that is not what is wrong with it.
            throw head.Text.Contains("<html", StringComparison.OrdinalIgnoreCase) ? NoXbrl() : Declaration.NotAForm();
        }
    }

    public static void File(XmlFacts facts, string file, Intake intake) =>
        ReportStatements.File(facts.HasXbrl ? facts.ToReport() : throw NoXbrl(), file, intake);

    /// <summary>A report's root may come after a comment that is longer than the head. A statutory form's never does.</summary>
    private static bool Recognises(FileHead head)
    {
        if (head.Text is not ['<', '?' or '!' or (>= 'A' and <= 'z'), ..])
            return false;
        return !head.Text.Contains("DECLAR", StringComparison.Ordinal) || XbrlNamespace().IsMatch(head.Text)
            || head.Text.Contains("<html", StringComparison.OrdinalIgnoreCase);
    }

    private static void Read(InputFile file, Intake intake)
    {
        var facts = new XmlFacts();
        if (ReadInto(facts, file))
            File(facts, file.Name, intake);
        else
            ReportPackage.NoteSupportFile(file.Name, intake);
    }

    private static bool IsReportRoot(string localName) => localName.ToUpperInvariant() is "HTML" or "XBRL";

    private static bool IsSupportFile(string address) =>
        address is "http://www.w3.org/2001/XMLSchema" or "http://www.xbrl.org/2003/linkbase"
            or "urn:oasis:names:tc:entity:xmlns:xml:catalog"
        || address.EndsWith("/taxonomy-package", StringComparison.Ordinal);

    private static UnreadableFileException NoXbrl() => new(
        Formats.Unknown,
        UserMessage.Of(
            "html-without-xbrl",
            "This is an HTML page with no XBRL tags. Download the tagged report instead, or, if it is a spreadsheet, "
            + "save it as XLSX or CSV."));

    [GeneratedRegex(@"<!DOCTYPE[^>\[]*\[\s*[^\]\s]")]
    private static partial Regex DoctypeWithDeclarations();

    [GeneratedRegex(@"""http://www\.xbrl\.org/20|'http://www\.xbrl\.org/20")]
    private static partial Regex XbrlNamespace();
}

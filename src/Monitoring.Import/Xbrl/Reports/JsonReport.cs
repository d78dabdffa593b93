using System.Text.Json;
using System.Text.RegularExpressions;
using Monitoring.Analysis.Messages;
using Monitoring.Import.Collecting;
using Monitoring.Import.Json;
using Monitoring.Import.Xbrl.Facts;

namespace Monitoring.Import.Xbrl.Reports;

/// <summary>A report in xBRL-JSON. Its values are in full: <c>decimals</c> only says how exact they are.</summary>
internal sealed partial class JsonReport(JsonElement namespaces)
{
    private readonly XbrlReport report = new();

    public static Format Format { get; } = new(head => head.Text is ['{', ..] && DocumentInfo().IsMatch(head.Text), Read);

    public static bool IsReport(JsonElement root) => root.Member("documentInfo").ValueKind == JsonValueKind.Object;

    public static void Read(string file, JsonElement root, Intake intake)
    {
        var info = root.Member("documentInfo");
        var type = info.Text("documentType") ?? "";
        if (type.Contains("/report-package/", StringComparison.Ordinal))
        {
            ReportPackage.NoteSupportFile(file, intake);
            return;
        }

        if (root.Member("facts").ValueKind != JsonValueKind.Object)
            throw new UnreadableFileException(
                Formats.Unknown,
                UserMessage.Of(
                    "xbrl-json-without-facts",
                    "The file has no object 'facts', so it is not xBRL-JSON. xBRL-CSV cannot be read."));

        var reader = new JsonReport(info.Member("namespaces"));
        foreach (var fact in root.Member("facts").Members())
        {
            intake.Cancellation.ThrowIfCancellationRequested();
            reader.Add(fact.Value);
        }

        ReportStatements.File(reader.report, file, intake);
    }

    private static void Read(InputFile file, Intake intake)
    {
        if (FileHead.Of(file).Length > JsonFile.MaxBytes)
            throw new UnreadableFileException(
                "too-large",
                UserMessage.Of("xbrl-json-too-large", "The xBRL-JSON is larger than 64 MB. Send the inline report instead."));
        JsonFile.Read(file, root => Read(file.Name, root, intake));
    }

    private static FactPeriod PeriodOf(string written)
    {
        var period = written.Split('/') is [var start, var end] ? FactPeriod.Parse(start, end) : FactPeriod.Parse(null, written);
        return period ?? throw XbrlReport.BadPeriod(written);
    }

    [GeneratedRegex("""
        "documentInfo"\s*:\s*\{
        """)]
    private static partial Regex DocumentInfo();

    private void Add(JsonElement fact)
    {
        var dimensions = fact.Member("dimensions");
        var concept = Resolve(dimensions.Text("concept"));
        if (XbrlReport.IsName(concept.LocalName, concept.Address))
            report.OfferName(fact.Text("value"));

        // A number without a unit is a pure one, such as a headcount.
        var isNumber = dimensions.Text("unit") is not null || fact.Text("decimals") is not null;
        if (!isNumber || fact.Member("value").ValueKind is JsonValueKind.Null or JsonValueKind.Undefined)
            return;
        if (report.TaxonomyOf(concept.Address) is not { } taxonomy || dimensions.Text("period") is not { } period)
            return;

        report.CountEntry();
        var entity = Resolve(dimensions.Text("entity"));
        var context = new FactContext(entity.LocalName, entity.Address, PeriodOf(period), MembersOf(dimensions));
        var unit = Resolve(dimensions.Text("unit"));
        var text = fact.Text("value") ?? "";
        var parsed = NumberFormats.Parse(text, NumberFormat.Plain) is { } value
            ? new Fact(concept.LocalName, value) { Decimals = NumberFormats.Integer(fact.Text("decimals")) }
            : new Fact(concept.LocalName, 0) { Fault = FactFault.NotANumber(context.Period.End, text) };
        report.Add(new(taxonomy, context, XbrlReport.CurrencyOf(unit.LocalName, unit.Address), parsed));
    }

    /// <summary>The dimensions that a taxonomy defines have a prefix, and those that every fact may have do not.</summary>
    private string[] MembersOf(JsonElement dimensions) =>
    [
        .. dimensions.Members().Where(dimension => dimension.Name.Contains(':', StringComparison.Ordinal))
            .Select(dimension => Resolve(dimension.Value.ToString()))
            .Select(member => XbrlReport.MemberOf(member.LocalName, member.Address)),
    ];

    private (string LocalName, string? Address) Resolve(string? name) =>
        name?.Split(':', 2) is [var prefix, var localName] ? (localName, namespaces.Text(prefix)) : (name ?? "", null);
}

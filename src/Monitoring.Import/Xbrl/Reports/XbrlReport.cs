using System.Text.RegularExpressions;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;
using Monitoring.Import.Xbrl.Facts;
using Monitoring.Import.Xbrl.Taxonomies;

namespace Monitoring.Import.Xbrl.Reports;

/// <summary>Whom and when a fact is about.</summary>
/// <param name="Entity">Its identifier as written.</param>
/// <param name="Members">The members of its dimensions, as <see cref="XbrlReport.MemberOf"/> names them.</param>
internal sealed record FactContext(string? Entity, string? Scheme, FactPeriod Period, IReadOnlyList<string> Members);

/// <param name="Currency">Null if its unit is not money.</param>
internal sealed record ReportedFact(Taxonomy Taxonomy, FactContext Context, string? Currency, Fact Fact);

/// <summary>What is kept of an XBRL report, whatever its syntax: its numbers, and of all its text only the enterprise's name.</summary>
internal sealed partial class XbrlReport
{
    /// <summary>Stands for any member that is the filer's own, which may be named after a person.</summary>
    public const string OtherMember = "?";

    /// <summary>The largest real reports have a few tens of thousands.</summary>
    private const int MaxEntries = 1_000_000;

    private readonly List<ReportedFact> facts = [];
    private readonly Dictionary<string, Taxonomy?> taxonomies = [];
    private int entries;

    public IReadOnlyList<ReportedFact> Facts => facts;

    public string? Name { get; private set; }

    /// <summary>The namespace of the first number that belongs to no taxonomy that can be read.</summary>
    public string? UnknownNamespace { get; private set; }

    public static bool IsName(ReadOnlySpan<char> concept, string? address) =>
        concept is "NameOfReportingEntityOrOtherMeansOfIdentification" or "EntityCurrentLegalOrRegisteredName" or "EntityRegistrantName"
        && address is not null && StandardNamespace().IsMatch(address);

    public static string MemberOf(string localName, string? address) =>
        address is not null && StandardNamespace().IsMatch(address) ? localName : OtherMember;

    public static string? CurrencyOf(string localName, string? address) =>
        address == "http://www.xbrl.org/2003/iso4217" && Labels.IsCurrency(localName) ? localName : null;

    public static UnreadableFileException BadPeriod(string? written) => new(
        "bad-period",
        UserMessage.Of("xbrl-bad-period", $"A fact has the period '{Excerpt.Of(written)}'. Its dates must be written like 2024-12-31."));

    /// <summary>The taxonomy of a number's concept, or null if it is not one that can be read.</summary>
    public Taxonomy? TaxonomyOf(string? address)
    {
        if (address is null)
            return null;
        if (!taxonomies.TryGetValue(address, out var taxonomy))
            taxonomies[address] = taxonomy = Taxonomy.OfNamespace(address);
        if (taxonomy is null)
            UnknownNamespace ??= address;
        return taxonomy;
    }

    public void Add(ReportedFact fact) => facts.Add(fact);

    public void OfferName(string? name) => Name ??= Labels.Tidy(Spaces().Replace(name ?? "", " "));

    /// <summary>Counts a fact, a context or a unit that is about to be held in memory.</summary>
    public void CountEntry()
    {
        if (++entries > MaxEntries)
            throw new UnreadableFileException(
                "too-large",
                UserMessage.Of("xbrl-too-many-facts", "The report has more than a million facts, so it is not one company's."));
    }

    [GeneratedRegex(@"^https?://xbrl\.(?:ifrs\.org|frc\.org\.uk|sec\.gov|us)/")]
    private static partial Regex StandardNamespace();

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();
}

using System.Text.RegularExpressions;
using Monitoring.Analysis.Statements;
using Monitoring.Import.Xbrl.Facts;

namespace Monitoring.Import.Xbrl.Taxonomies;

/// <summary>Works out one item from a column of facts. Null if the column does not give it.</summary>
internal delegate TaggedAmount? Recipe(FactColumn facts);

/// <summary>
/// A vocabulary of concepts, and how each item is made of them. The two non-current totals are always left to be derived: few filers
/// tag them, and those that do may leave mezzanine equity or assets held for sale outside both.
/// </summary>
internal sealed partial class Taxonomy(string name, Dictionary<Item, Recipe> recipes)
{
    public string Name => name;

    public IEnumerable<Item> Items => recipes.Keys;

    /// <summary>
    /// The members that mark a whole set of statements, such as the group's, in order of preference. "" stands for no member.
    /// </summary>
    public IReadOnlyList<string> Scopes { get; init; } = [""];

    /// <summary>They are not money, and are usually tagged over the year, though headcount is a balance.</summary>
    public IReadOnlyList<string> HeadcountConcepts { get; init; } = [];

    /// <summary>Each taxonomy has a new namespace every year.</summary>
    public static Taxonomy? OfNamespace(string address)
    {
        if (IfrsNamespace().IsMatch(address))
            return Ifrs.Taxonomy;
        if (UkNamespace().IsMatch(address))
            return UkCore.Taxonomy;
        return UsGaapNamespace().IsMatch(address) ? UsGaap.Taxonomy : null;
    }

    public TaggedAmount? Find(Item item, FactColumn facts) => recipes[item](facts);

    [GeneratedRegex(@"^https?://xbrl\.ifrs\.org/taxonomy/[0-9-]+/ifrs(?:-full)?/?$")]
    private static partial Regex IfrsNamespace();

    [GeneratedRegex(@"^https?://xbrl\.frc\.org\.uk/fr/[0-9-]+/core/?$")]
    private static partial Regex UkNamespace();

    [GeneratedRegex(@"^https?://(?:fasb\.org|xbrl\.us)/us-gaap/[0-9-]+/?$")]
    private static partial Regex UsGaapNamespace();
}

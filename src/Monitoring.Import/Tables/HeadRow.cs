using Monitoring.Import.Forms;
using Monitoring.Import.Mappings;

namespace Monitoring.Import.Tables;

/// <summary>One of a table's first rows, and how much it looks like the header.</summary>
internal sealed class HeadRow
{
    private readonly int figures;
    private readonly bool hasEnterprise;
    private readonly bool hasPeriod;

    public HeadRow(int number, string[] cells, MappingIndex mapping)
    {
        (Number, Cells) = (number, cells);
        foreach (var heading in cells.Select(cell => mapping.HeaderOf(cell).Heading).Distinct())
        {
            var isFigure = heading is ItemHeading || (heading is LineHeading line && Lines.IsMapped(line.Line));
            figures += isFigure ? 1 : 0;
            NamedItems += heading is ItemHeading ? 1 : 0;
            Known += isFigure || heading is FieldHeading ? 1 : 0;
            hasEnterprise |= heading is FieldHeading { Field: Field.Enterprise };
            hasPeriod |= heading is FieldHeading { Field: Field.Period or Field.Year };
        }
    }

    public int Number { get; }

    public string[] Cells { get; }

    /// <summary>How many different things its cells name.</summary>
    public int Known { get; }

    /// <summary>How many items it names in words, which amounts cannot do by chance.</summary>
    public int NamedItems { get; }

    /// <summary>Amounts can look like line codes, but not beside a column of enterprises or periods.</summary>
    public bool IsKeyedHeader => (hasEnterprise && figures >= 1) || (hasPeriod && figures >= 2);

    public bool HasKeys => hasEnterprise && hasPeriod;

    public bool IsHeader => IsKeyedHeader || figures >= 3;

    /// <summary>Whether there is no need to look further down.</summary>
    public bool IsSurelyHeader => hasEnterprise && hasPeriod && figures >= 20;

    public bool HasBareOldCodes => Known > 0 && Cells.Any(cell => Heading.KeyOf(Excerpt.Of(cell) ?? "") is "280" or "р280" or "r280");
}

using Monitoring.Import.Forms;
using Monitoring.Import.Mappings;
using Monitoring.Import.Values;

namespace Monitoring.Import.Tables;

/// <summary>The header of a <see cref="LongTable"/>. A column that it lacks is −1.</summary>
/// <param name="Layout">The table as if each row were a statement with one amount, which reads its labels as any table's are read.</param>
/// <param name="HasCodes">Whether the items are lines of the statutory forms.</param>
internal sealed record LongHeader(HeadRow Row, Layout Layout, int Item, int Value, bool HasCodes)
{
    /// <summary>The surest name first.</summary>
    private static readonly string[] ItemNames = KeysOf(
        "код рядка|рядок|line code|item|line item|indicator|metric|measure|caption|account name|account|concept|tag|"
        + "variable|field|attribute|"
        + "label|line|показник|стаття|назва показника|найменування показника");

    private static readonly string[] ValueNames = KeysOf("value|amount|val|значення|сума");
    private static readonly string[] SectionNames = KeysOf("section|statement|statement type|report|розділ|звіт");
    private static readonly string[] ScenarioNames = KeysOf("scenario|version|type|сценарій|версія|тип");

    /// <summary>The column that names each row's statement or section.</summary>
    public int Section { get; } = Find(Row.Cells, SectionNames);

    /// <summary>The column that tells actual figures from planned ones.</summary>
    public int Scenario { get; } = Find(Row.Cells, ScenarioNames);

    public IEnumerable<int> UnusedCells => Layout.UnusedCells.Except([Item, Section, Scenario]).Where(cell => Row.Cells[cell].Length > 0);

    public static LongHeader? In(List<HeadRow> head, MappingIndex mapping, ReadOptions options)
    {
        foreach (var row in head.Where(row => row.NamedItems == 0))
        {
            var value = Array.FindIndex(row.Cells, IsValue);
            var items = ItemNames.Select(name => Find(row.Cells, [name])).Where(column => column >= 0).ToList();
            if (value < 0 || items.Count == 0 || !row.Cells.Any(cell => IsKey(cell, mapping)))
                continue;

            var below = head.FindAll(other => other.Number > row.Number);
            var codes = items.FindIndex(column => HoldsCodes(below, column));
            var item = items[Math.Max(0, codes)];
            return new(row, LayoutOf(row.Cells, item, value, codes >= 0, mapping, options), item, value, codes >= 0);
        }

        return null;
    }

    private static string[] KeysOf(string names) => Array.ConvertAll(names.Split('|'), Mapping.KeyOf);

    private static int Find(string[] cells, string[] keys) => Array.FindIndex(cells, cell => keys.Contains(Mapping.KeyOf(cell)));

    private static bool IsValue(string cell)
    {
        Measure.Ending(cell, out var name);
        return ValueNames.Contains(Mapping.KeyOf(name));
    }

    /// <summary>"Code" beside an item is its line's, so it does not show a table to be a long one.</summary>
    private static bool IsKey(string cell, MappingIndex mapping) => Mapping.KeyOf(cell) is "company" or "компанiя"
        || (mapping.HeaderOf(cell).Heading is FieldHeading { Field: Field.Enterprise or Field.Period or Field.Year }
            && Mapping.KeyOf(cell) is not ("code" or "код"));

    /// <summary>A ledger's own account numbers look like line codes, but few of them are lines that are read.</summary>
    private static bool HoldsCodes(List<HeadRow> rows, int column)
    {
        var lines = rows.Select(row => Heading.Of(row.Cells.ElementAtOrDefault(column) ?? "")).OfType<LineHeading>().ToList();
        return lines.Count * 10 >= rows.Count * 9 && lines.Exists(line => Lines.IsMapped(line.Line));
    }

    private static Layout LayoutOf(string[] written, int item, int value, bool hasCodes, MappingIndex mapping, ReadOptions options)
    {
        var cells = Array.ConvertAll(written, cell => cell.Length == 0 || mapping.HeaderOf(cell).Heading is FieldHeading ? cell : "?");
        var measure = Measure.Ending(written[value], out var rest) is null ? "" : written[value][rest.Length..];
        cells[item] = "?";
        cells[value] = (hasCodes ? "1300" : Analysis.Statements.Item.TotalAssets.Id) + measure;

        // A company's name stands for its code where there is no other.
        var layout = new Layout(cells, mapping);
        if (layout[Field.Enterprise] >= 0 || layout[Field.Name] < 0 || options.Enterprise is not null)
            return layout;
        cells[layout[Field.Name]] = ColumnNames.IdOf(Field.Enterprise);
        return new(cells, mapping);
    }
}

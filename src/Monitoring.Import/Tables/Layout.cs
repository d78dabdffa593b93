using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;
using Monitoring.Import.Captions;
using Monitoring.Import.Forms;
using Monitoring.Import.Mappings;
using Monitoring.Import.Values;

namespace Monitoring.Import.Tables;

/// <summary>Which column of a table holds what, according to its header.</summary>
internal sealed class Layout
{
    private readonly Heading?[] headings;
    private readonly int[] fields = [.. Enumerable.Repeat(-1, (int)Field.Currency + 1)];

    public Layout(string[] headers, MappingIndex mapping)
    {
        Headers = headers[..(Array.FindLastIndex(headers, header => header.Length > 0) + 1)];
        var read = Array.ConvertAll(Headers, mapping.HeaderOf);

        // Beside "Revenue", "Revenue, USD" is a conversion, and is left unused.
        headings = Array.ConvertAll(read, cell => cell.Measure is not null && read.Contains((cell.Heading, null)) ? null : cell.Heading);
        Measures = Array.ConvertAll(read, cell => cell.Measure);
        var (items, lines) = (new List<ItemCell>(), new List<LineCell>());
        var hasOutflowColumns = Array.Exists(headings, heading => heading is LineHeading { Line: 3195, Graph: > 4 });
        for (var column = 0; column < headings.Length; column++)
        {
            if (headings[column] is FieldHeading field)
                Take(field, column);
            else if (headings[column] is ItemHeading { Item: var item })
                items.Add(new(item, column));
            else if (headings[column] is LineHeading line && line.Place(column, hasOutflowColumns) is { } cell)
                lines.Add(cell);
        }

        if (this[Field.Year] >= 0 && this[Field.Period] >= 0 && headings[this[Field.Period]] is FieldHeading { YieldsToYear: true })
            fields[(int)Field.Period] = -1;

        var captioned = Captioned(items, mapping);
        HasCaptions = captioned is not null;
        items = captioned ?? items;
        Items = [.. items];

        // Beside items by name, a column called 2010 is a year or a note, not a line.
        if (lines.Exists(cell => Lines.IsMapped(cell.Line)) && !items.Exists(cell => cell.Item == Item.TotalAssets))
        {
            RefuseRepeats(lines.GroupBy(cell => cell.IsPrior ? -cell.Line : cell.Line, cell => cell.Cell));
            Forms = new(lines, isWholeForm: false) { IsIndirect = hasOutflowColumns ? true : null };
        }

        AmountCells = [.. items.Select(cell => cell.Cell).Concat(Forms?.UsedCells ?? []).Distinct()];
    }

    /// <summary>As written, up to the last that is not empty.</summary>
    public string[] Headers { get; }

    /// <summary>By column, the unit that its header ends in.</summary>
    public Measure?[] Measures { get; }

    public ItemCell[] Items { get; }

    /// <summary>Whether the items must be made by <see cref="ItemSums"/>, because they are not simply one to a column.</summary>
    public bool HasCaptions { get; }

    /// <summary>Null unless the columns are line codes.</summary>
    public FormSet? Forms { get; }

    public int[] AmountCells { get; }

    public bool HasEdrpou => this[Field.Enterprise] >= 0 && headings[this[Field.Enterprise]] is FieldHeading { IsEdrpou: true };

    public IEnumerable<int> UnusedCells => Enumerable.Range(0, Headers.Length).Except(AmountCells).Except(fields);

    /// <summary>The field's column, or −1.</summary>
    public int this[Field field] => fields[(int)field];

    /// <summary>From an item's id or a field's to the headers that gave it.</summary>
    public string? ColumnOf(string id)
    {
        var cells = Item.Find(id) is { } item
            ? Items.Where(cell => cell.Item == item).Select(cell => cell.Cell).Concat(Forms?.CellsOf(item) ?? [])
            : Enum.GetValues<Field>().Where(field => ColumnNames.IdOf(field) == id)
                .Select(field => field == Field.Period && this[field] < 0 ? this[Field.Year] : this[field]);
        return Labels.Tidy(string.Join(", ", cells.Where(cell => cell >= 0).Select(cell => Headers[cell])));
    }

    /// <summary>Whether a row only repeats the header, as where files were strung together, or captions stand over codes.</summary>
    public bool IsRepeatedBy(Cells row)
    {
        var named = fields.Concat(Items.Select(cell => cell.Cell)).Where(cell => cell >= 0 && !row.IsBlank(cell)).ToList();
        return named.Count > 0 && named.TrueForAll(cell => (Heading.Of(row[cell].Trim().ToString()), headings[cell]) switch
        {
            _ when row[cell].Trim().SequenceEqual(Headers[cell]) => true,
            (null, _) => false,
            (FieldHeading again, FieldHeading first) => again.Field == first.Field,
            var (again, first) => again == first,
        });
    }

    /// <summary>Two columns that mean the same, and differ.</summary>
    public UnreadableFileException Repeated(int first, int second) => new(
        "repeated-column",
        UserMessage.Of(
            "column-repeated",
            $"Column {first + 1}, '{Excerpt.Of(Headers[first])}', and column {second + 1}, "
            + $"'{Excerpt.Of(Headers[second])}', mean the same. Remove or rename one."));

    /// <summary>
    /// The columns as the captions of reports are read. Null for a table that is whole without them: reading more of its columns would
    /// restate every statement that has been imported from it.
    /// </summary>
    private List<ItemCell>? Captioned(List<ItemCell> plain, MappingIndex mapping)
    {
        var hasTwins = plain.DistinctBy(cell => cell.Item).Count() < plain.Count;
        var isMapped = plain.Exists(cell => mapping.FindCaption(Headers[cell.Cell]) is not null);
        var hasMinority = Array.Exists(Headers, IsMinorityInterest);
        var isPlain = !hasTwins && !isMapped && !hasMinority;
        if (plain.Count == 0 || (isPlain && IsWhole(plain)))
            return null;

        var cells = new List<ItemCell>();
        for (var column = 0; column < Headers.Length; column++)
        {
            if (MeaningOf(column, mapping) is { } meaning)
                cells.Add(new(meaning.Item, column) { Meaning = meaning });
        }

        if (isPlain && !IsWhole(cells))
            return null;
        foreach (var cell in cells)
            Measures[cell.Cell] ??= cell.Meaning!.Measure;
        return cells;

        static bool IsWhole(List<ItemCell> cells) =>
            Item.All.ToArray().All(item => !item.IsRequired || cells.Exists(cell => cell.Item == item));
    }

    /// <summary>The words are sought first, so that a plain table does not wait for the captions to be indexed.</summary>
    private static bool IsMinorityInterest(string header) =>
        Array.Exists(
            ["minority", "controlling", "неконтрольован", "меншост"], word => header.Contains(word, StringComparison.OrdinalIgnoreCase))
        && CaptionNames.Find(header)?.Companion == Companion.MinorityInterest;

    private CaptionMeaning? MeaningOf(int column, MappingIndex mapping)
    {
        if (mapping.FindCaption(Headers[column]) is { } mapped)
            return CaptionMeaning.Of(mapped);
        return headings[column] switch
        {
            ItemHeading { Item: var item } => CaptionNames.Find(Headers[column]) ?? new(item, Precedence.Substitute),
            null when Measures[column] is null => CaptionNames.Find(Headers[column]),
            _ => null,
        };
    }

    private void Take(FieldHeading heading, int column)
    {
        var taken = this[heading.Field];
        if (taken >= 0 && headings[taken] == heading)
            throw Repeated(taken, column);
        if (taken < 0 || heading.Rank < ((FieldHeading)headings[taken]!).Rank)
            fields[(int)heading.Field] = column;
    }

    private void RefuseRepeats(IEnumerable<IGrouping<int, int>> columnsByMeaning)
    {
        if (columnsByMeaning.FirstOrDefault(columns => columns.Count() > 1) is { } repeated)
            throw Repeated(repeated.First(), repeated.Last());
    }
}

internal sealed record ItemCell(Item Item, int Cell)
{
    /// <summary>Set if the layout <see cref="Layout.HasCaptions"/>.</summary>
    public CaptionMeaning? Meaning { get; init; }
}

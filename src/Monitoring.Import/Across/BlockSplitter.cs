using System.Globalization;
using System.Text.RegularExpressions;
using Monitoring.Import.Captions;
using Monitoring.Import.Mappings;
using Monitoring.Import.Printed;
using Monitoring.Import.Tables;

namespace Monitoring.Import.Across;

/// <summary>Tells a sheet's titles, headers and amounts apart.</summary>
internal sealed partial class BlockSplitter
{
    private const int MaxBlocks = 100;
    private const int MaxHeaderRows = 8;

    private readonly SheetGrid grid;
    private readonly MappingIndex mapping;
    private readonly DateStyle dates;
    private readonly DecimalMark mark;
    private readonly HashSet<string> headings = [];

    /// <summary>Each row's sample comes from the same column if it can, and so not from one of notes.</summary>
    private readonly int[] fullestFirst;

    /// <summary>What has come since the last row of amounts. It becomes a block if another such row follows.</summary>
    private SheetBlock pending = new();

    /// <param name="mark">By which to read <c>1,234</c> when rows are added up.</param>
    public BlockSplitter(SheetGrid grid, MappingIndex mapping, DateStyle dates, DecimalMark mark, CancellationToken cancellation)
    {
        this.grid = grid;
        this.mapping = mapping;
        this.dates = dates;
        this.mark = mark;
        fullestFirst = [.. grid.AmountColumns.OrderByDescending(column => grid.Rows.Count(row => row[column].Length > 0))];
        foreach (var row in grid.Rows)
        {
            cancellation.ThrowIfCancellationRequested();
            Take(row);
        }
    }

    public List<SheetBlock> Blocks { get; } = [];

    /// <summary>The rows with amounts and the headings between them, in their order.</summary>
    public List<CaptionRow> Outline { get; } = [];

    /// <summary>The text under the last amounts.</summary>
    public List<GridRow> Footnotes => pending.Titles;

    /// <summary>Years follow each other, and amounts that happen to be near 2000 do not.</summary>
    private static bool AreYears(List<decimal> numbers)
    {
        var years = numbers.Distinct().Order().ToList();
        return years.TrueForAll(year => year is >= 1980 and < 2100 && decimal.IsInteger(year))
            && years.Zip(years.Skip(1), (earlier, later) => later - earlier).All(step => step <= 5);
    }

    /// <summary>A printed form numbers its columns under their headings.</summary>
    private static bool NumbersColumns(GridRow row) => row.Cells.Count(cell => cell.Length > 0) > 2
        && row.Cells.Where(cell => cell.Length > 0).Index()
            .All(cell => cell.Item == (cell.Index + 1).ToString(CultureInfo.InvariantCulture));

    [GeneratedRegex(@"^(?:(?:fil+ing|accepted|publish) ?date|filed|calendar ?year|cik|(?:final ?)?link)$", RegexOptions.IgnoreCase)]
    private static partial Regex AboutTheFiling();

    private void Take(GridRow row)
    {
        var caption = grid.CaptionOf(row);
        var cells = grid.AmountColumns.Select(column => row[column]).Where(cell => cell.Length > 0).ToList();
        if (NumbersColumns(row) || AboutTheFiling().IsMatch(caption))
            return;

        var isKnown = grid.LineOf(row) is not null || mapping.FindCaption(caption) is not null || CaptionNames.Find(caption) is not null;
        if (row.Cells.Any(Titles.IsCaption) && !isKnown && Heading.Of(caption) is not FieldHeading)
            AddTitle(row, caption);
        else if (cells.Count > 0 && TakeLabels(row, caption, cells))
            return;
        else if (AloneIn(row) is { } text && IsTitle(text))
            AddTitle(row, text);
        else if (grid.LineOf(row) is null && IsHeader(row, caption, cells, isKnown))
            AddHeader(row, caption);
        else if (grid.LineOf(row) is not null || (cells.Count > 0 && (isKnown || cells.Exists(SheetGrid.LooksLikeAmount))))
            AddAmounts(row, caption);
        else if (cells.Count == 0 || caption.Length == 0)
            AddTitle(row, caption);
    }

    private bool TakeLabels(GridRow row, string caption, List<string> cells)
    {
        if (mapping.HeaderOf(caption).Heading is not FieldHeading heading)
            return false;

        // "Name" or "Code" in the corner heads the captions under it, and not the cells beside it.
        var field = Heading.KeyOf(caption) is "company" or "компанiя" ? Field.Enterprise : heading.Field;

        // "Units" may be those sold, and "Enterprise" a kind of customer, so their numbers must fit.
        var isInHeader = pending.Header.Count > 0 || Blocks.Count == 0;
        var numbers = cells.Select(cell => SheetGrid.NumberIn(cell, DecimalMark.Comma)).OfType<decimal>().ToList();
        var isLabel = field switch
        {
            Field.Enterprise => isInHeader && Heading.KeyOf(caption) is not ("code" or "код") && cells.TrueForAll(IsCode),
            Field.Name => pending.Labels.ContainsKey(Field.Enterprise),
            _ when cells.Exists(cell => Words(cell).Period?.End is not null) => false,
            Field.Sector => isInHeader,
            Field.Months => numbers.TrueForAll(number => number <= 12),
            Field.Unit => numbers.TrueForAll(number => number is 1 or 1_000 or 1_000_000) && (isInHeader || numbers.Count == 0),
            Field.Currency => numbers.Count == 0,
            _ => false,
        };
        if (!isLabel)
            return false;

        var block = isInHeader ? pending : Blocks[^1];
        if (block.Labels.TryAdd(field, row))
            block.HasEdrpou |= heading.IsEdrpou;
        return true;

        bool IsCode(string cell) => heading.IsEdrpou || (Words(cell).Period is null && (numbers.Count == 0 || pending.Header.Count == 0));
    }

    /// <summary>A title may be centred over the amounts, and is then the only cell of its row.</summary>
    private static string? AloneIn(GridRow row) => Array.FindAll(row.Cells, cell => cell.Length > 0) is [var only] ? only : null;

    private static bool AnnouncesStatement(GridRow title) =>
        title.Cells.Any(cell => ReportSections.Titled(cell) is not (ReportSection.None or ReportSection.Ratios));

    private bool IsTitle(string text) =>
        SheetGrid.IsWords(text) && Words(text) is { Period: null, Enterprise: null, Side: SideColumn.None };

    private bool NamesYears(GridRow row) =>
        grid.AmountColumns.Any(column => Words(row[column]).Period is { End: not null } or { Year: not null });

    private HeadingWords Words(string cell) => HeadingWords.Of(cell, mapping, dates);

    private bool IsHeader(GridRow row, string caption, List<string> cells, bool isKnown)
    {
        var hasStarted = Blocks.Exists(block => block.Rows.Exists(amounts => amounts.IsRead || block.Header.Count > 0));
        if (cells.Count == 0)
            return !hasStarted && Enumerable.Range(0, grid.AmountColumns.Length).Any(place => IsPeriodAt(row, place));
        if (cells.TrueForAll(cell => !SheetGrid.IsAmount(cell)))
            return IsHeaderOfWords(caption, cells, isKnown, hasStarted);

        var isCorner = caption.Length == 0 || Heading.Of(caption) is FieldHeading;
        var numbers = cells.FindAll(SheetGrid.IsAmount);
        if (numbers.TrueForAll(cell => Words(cell) is { Period.Day: not null } or { Enterprise: not null }))
            return hasStarted || isKnown ? IsRepeat(cells) : isCorner || (numbers.Count > 1 && pending.Header.Count == 0);

        var values = numbers.ConvertAll(cell => SheetGrid.NumberIn(cell) ?? 0);
        if (!AreYears(values))
            return false;
        var hasSeveral = values.Distinct().Count() > 1;
        if (!hasStarted)
        {
            var isUnderYears = pending.Header.Exists(above => AloneIn(above) is null && NamesYears(above));
            return isKnown
                ? hasSeveral && !isUnderYears && ReportSections.HeadedBy(caption) != ReportSection.None
                : isCorner || (!isUnderYears && (hasSeveral || pending.Header.Count == 0 || cells.Count == 1));
        }

        var namesSection = caption.Length == 0 || ReportSections.HeadedBy(caption) != ReportSection.None;
        var isAnnounced = pending.Titles.Exists(AnnouncesStatement);
        return (IsRepeat(cells) && (hasSeveral || !isKnown)) || (!isKnown && (isAnnounced || (namesSection && hasSeveral)));
    }

    private bool IsHeaderOfWords(string caption, List<string> cells, bool isKnown, bool hasStarted)
    {
        // Shares, and amounts such as "1.5 bn", have words of headings in them.
        if (cells.TrueForAll(cell => cell.Any(char.IsAsciiDigit) && Words(cell).Period is null && (cell[^1] == '%' || IsOfItem(cell))))
            return false;

        var isTelling = cells.Exists(cell => Words(cell) is { IsTelling: true } words && (words.Side != SideColumn.Remark || !hasStarted));
        if (isTelling || IsRepeat(cells))
            return true;
        if (cells.Exists(SheetGrid.LooksLikeAmount) && isKnown)
            return false;
        if (!hasStarted)
            return !isKnown || ReportSections.HeadedBy(caption) != ReportSection.None;
        var namesSection = caption.Length == 0 || ReportSections.Titled(caption) != ReportSection.None;
        return cells.Count > 1 && (namesSection || grid.HasCodes);

        bool IsOfItem(string cell) => isKnown && char.IsAsciiDigit(cell[0]);
    }

    private bool IsPeriodAt(GridRow row, int place) => grid.HeadingOf(row, place) is [_, ..] text && Words(text).Period is not null;

    private bool IsRepeat(List<string> cells) => cells.TrueForAll(headings.Contains);

    private void AddHeader(GridRow row, string caption)
    {
        if (pending.Header.Count == MaxHeaderRows)
        {
            pending.Titles.Add(pending.Header[0]);
            pending.Header.RemoveAt(0);
        }

        // "As at 31 December 2024" over "2024" and "2023" is the report's title, and not the date of each column.
        var titles = pending.Header.FindAll(above => AloneIn(above) is { } text && Words(text).Period?.End is not null && NamesYears(row));
        pending.Titles.AddRange(titles);
        pending.Header.RemoveAll(titles.Contains);
        pending.Header.Add(row);
        headings.UnionWith(grid.AmountColumns.Select(column => row[column]));
        if (ReportSections.HeadedBy(caption) != ReportSection.None)
            Outline.Add(new(row.Number, caption, []));
    }

    private void AddTitle(GridRow row, string caption)
    {
        pending.Titles.Add(row);
        Outline.Add(new(row.Number, caption.Length > 0 ? caption : row.Cells.FirstOrDefault(SheetGrid.IsWords) ?? "", []));
    }

    private void AddAmounts(GridRow row, string caption)
    {
        if (Blocks.Count == 0 || pending.Header.Count > 0)
            StartBlock(pending);
        else if (pending.Titles.Exists(AnnouncesStatement))
            StartBlock(Blocks[^1].ContinuedUnder(pending.Titles));
        pending = new();

        var texts = Array.ConvertAll(grid.AmountColumns, column => SheetGrid.AmountOf(row, column));
        var amounts =
            texts.Select((text, place) => SheetGrid.NumberIn(text, row.IsNumber(grid.AmountColumns[place]) ? DecimalMark.Point : mark));
        var captioned = new CaptionRow(row.Number, caption, [.. amounts])
        {
            Group = grid.GroupOf(row),
            Measure = grid.MeasureOf(row),
            Sample = fullestFirst.Select(column => SheetGrid.AmountOf(row, column)).FirstOrDefault(text => text.Length > 0),
        };
        Outline.Add(captioned);
        Blocks[^1].Rows.Add(new(row, captioned, grid.LineOf(row)));
    }

    private void StartBlock(SheetBlock block)
    {
        if (Blocks.Count == MaxBlocks)
            throw AcrossSheet.TooLong();
        Blocks.Add(block);
    }
}

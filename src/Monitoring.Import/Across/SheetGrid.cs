using Monitoring.Import.Captions;
using Monitoring.Import.Tables;
using Monitoring.Import.Values;

namespace Monitoring.Import.Across;

/// <param name="Width">How many cells the row has, with the empty ones at its end. Null in a workbook, where none can shift.</param>
internal sealed record GridRow(int Number, string[] Cells, bool[] AreNumbers, int? Width)
{
    public string this[int column] => column >= 0 && column < Cells.Length ? Cells[column] : "";

    public bool IsNumber(int column) => column < AreNumbers.Length && AreNumbers[column];
}

/// <summary>A sheet with items down the rows, held whole: which columns have its captions, and which its amounts.</summary>
internal sealed class SheetGrid
{
    public const int MaxRows = 5_000;

    /// <summary>Ledgers indent their captions over several columns.</summary>
    private const int MaxCaptionColumns = 8;

    private readonly int? codes;
    private readonly int captions;
    private readonly Dictionary<int, bool> holdsWords = [];

    /// <summary>The first column that cannot hold a caption.</summary>
    private readonly int captionsEnd;

    /// <param name="codes">The column of line codes, if it is a statutory form.</param>
    public SheetGrid(List<GridRow> rows, int? codes)
    {
        Rows = rows;
        this.codes = codes;
        captions = Enumerable.Range(0, MaxCaptionColumns).MaxBy(CaptionScore);
        var first = (codes ?? captions) + 1;
        var width = rows.Select(row => row.Cells.Length).DefaultIfEmpty().Max();

        // Numbers before the captions are usually those of rows or accounts.
        var candidates = Enumerable.Range(0, width).Where(column => column >= first || (column != codes && IsHeadedAsAmounts(column)));
        AmountColumns = [.. candidates.Where(HoldsAmounts)];
        captionsEnd = AmountColumns.FirstOrDefault(column => column >= first, width);
    }

    public List<GridRow> Rows { get; }

    public int[] AmountColumns { get; }

    public bool HasCodes => codes is not null;

    /// <summary>Whether there are captions among the amounts too, as where assets and liabilities stand side by side.</summary>
    public bool HasSecondCaptions =>
        AmountColumns.LastOrDefault() > captionsEnd && Enumerable.Range(captionsEnd, AmountColumns[^1] - captionsEnd)
            .Any(column => Rows.Count(row => IsWords(row[column]) && CaptionNames.Find(row[column]) is not null) > 1);

    /// <returns>Null if it has more than <see cref="MaxRows"/>.</returns>
    public static SheetGrid? Read(Table table, int? codes, CancellationToken cancellation)
    {
        var held = new HeldText();
        var read = new List<GridRow>();
        using var rows = table.Open();
        while (rows.NextFilled(cancellation))
        {
            if (read.Count == MaxRows)
                return null;
            if (!rows.IsBlankFrom(Limits.Columns))
                throw Limits.TooManyColumns();
            held.Count(rows);
            var cells = rows.ToArray();
            var filled = cells[..(Array.FindLastIndex(cells, cell => cell.Length > 0) + 1)];
            read.Add(
                new(rows.Number, filled, [.. filled.Select((_, column) => rows.IsNumber(column))], rows.CanShift ? cells.Length : null));
        }

        return new(read, codes);
    }

    /// <summary>Whether it is an amount, or was meant for one. A mistyped amount must be refused, and not pass for a heading.</summary>
    public static bool LooksLikeAmount(string text) => text.Length is > 0 and < 80
        && (IsPlaceholder(text) || text[0] == '#' || (text.Any(char.IsAsciiDigit) && text.Count(char.IsLetter) <= 3));

    public static bool IsAmount(string text) => IsPlaceholder(text) || NumberIn(text) is not null;

    /// <summary>Near enough to tell which rows add up. The amounts themselves are read by <see cref="CellReader"/>.</summary>
    public static decimal? NumberIn(string text, DecimalMark mark = DecimalMark.Point)
    {
        var kind = Numbers.Parse(text, mark, out var value);
        if (kind == NumberKind.NotANumber)
            kind = Numbers.Parse(CurrencySign.Without(text), mark, out value);
        return kind == NumberKind.Number && Math.Abs(value) <= Analysis.Statements.AmountsBuilder.Limit ? value : null;
    }

    public static bool IsWords(string text) => text.Any(char.IsLetter) && !IsAmount(text);

    public string CaptionOf(GridRow row) =>
        IsWords(row[captions]) ? row[captions] : row.Cells.Take(captionsEnd).FirstOrDefault(IsWords) ?? "";

    /// <summary>The section that a column to the left of the captions names.</summary>
    public string? GroupOf(GridRow row) => IsWords(row[captions]) ? row.Cells.Take(captions).LastOrDefault(IsWords) : null;

    /// <summary>
    /// The unit that a column of its own gives to the row. A currency's code alone says nothing against the title's unit.
    /// </summary>
    public Measure? MeasureOf(GridRow row)
    {
        foreach (var cell in row.Cells.Take(captionsEnd).Skip(captions + 1).Where(cell => cell.Length is > 0 and < 40))
        {
            if (Measure.Of(cell) is { } measure)
                return Analysis.Statements.Labels.IsCurrency(cell) ? measure with { Unit = null } : measure;
        }

        return null;
    }

    public int? LineOf(GridRow row) => codes is { } column && Codes.Line(row[column]) is >= 1000 and var line ? line : null;

    /// <summary>Printed reports put brackets in cells of their own.</summary>
    public static string AmountOf(GridRow row, int column)
    {
        var text = row[column];
        if (text.Length == 0)
            return text;
        var opened = row[column - 1] == "(" ? $"({text}" : text;
        return opened[0] == '(' && row[column + 1] == ")" ? $"{opened})" : opened;
    }

    /// <summary>A merged heading is in the first of its cells, which may be a column of brackets or currency signs.</summary>
    public string HeadingOf(GridRow row, int place)
    {
        var column = AmountColumns[place];
        var leftmost = place > 0 ? AmountColumns[place - 1] + 1 : (codes ?? captions) + 1;
        return row[column].Length == 0 && column > leftmost && !HoldsWords(column - 1) ? row[column - 1] : row[column];
    }

    private static bool IsPlaceholder(string text) =>
        text.Length > 0 && (NotGiven.IsAmount(text) || text is [var only] && Numbers.Dashes.Contains(only));

    private bool HoldsWords(int column)
    {
        if (!holdsWords.TryGetValue(column, out var holds))
        {
            holds = Rows.Where(row => IsWords(row[column])).Skip(3).Any();
            holdsWords[column] = holds;
        }

        return holds;
    }

    /// <summary>The captions are the column with the most different texts that have an amount beside them.</summary>
    private int CaptionScore(int column)
    {
        var texts = Rows.Where(row => IsWords(row[column]) && !LooksLikeAmount(row[column]) && row.Cells.Any(IsAmount))
            .Select(row => row[column]).Distinct().ToList();
        return texts.Count + texts.Count(text => CaptionNames.Find(text) is not null);
    }

    private bool IsHeadedAsAmounts(int column)
    {
        var top = Rows.Find(row => row[column].Length > 0 && row.Cells.Count(cell => cell.Length > 0) > 1);
        return top is not null && IsPeriodOrCompany(top[column]) && top.Cells.Count(IsPeriodOrCompany) > 1;

        static bool IsPeriodOrCompany(string cell) => HeadingWords.Of(cell, new(mapping: null), new()).NamesStatement;
    }

    private bool HoldsAmounts(int column)
    {
        var amounts = Rows.Count(row => LooksLikeAmount(row[column]));
        return amounts > 0 && amounts * 2 >= Rows.Count(row => IsWords(row[column]) && row.Cells.Any(IsAmount));
    }
}

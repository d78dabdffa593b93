using Monitoring.Analysis.Groups;
using Monitoring.Analysis.Statements;
using Monitoring.Import.Exports;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace Monitoring.Import.Groups;

/// <summary>
/// A group's worksheet as XLSX: a column for each member, one for the eliminations, and the group's as a formula that adds them. A second
/// sheet lists the eliminations in the form in which they can be imported. Users' text is only ever in text cells.
/// </summary>
/// <param name="sheet">One that has no gaps.</param>
public sealed class WorksheetBook(GroupAccounts group, GroupWorksheet sheet, WorksheetCaptions captions)
{
    /// <summary>A sheet has 16,384 columns, and four are not members'.</summary>
    public const int MostMembers = 16_380;

    private const int HeadRows = 3;

    /// <summary>After the item's name and id.</summary>
    private const int FirstMemberColumn = 3;

    public async Task WriteAsync(Stream output, CancellationToken cancellation)
    {
        await using var book = await Spreadsheet.CreateNewAsync(output, null, cancellation);
        var styles = new Styles(book);

        var options = new WorksheetOptions { FrozenRows = HeadRows, FrozenColumns = 1, DefaultColumnWidth = 20 };
        options.Column(1).Width = 42;
        await book.StartWorksheetAsync(captions.Worksheet, options, cancellation);
        foreach (var row in HeadOf(styles))
            await book.AddRowAsync(row, cancellation);
        foreach (var item in Item.All.ToArray())
            await book.AddRowAsync(LineOf(item, book.NextRowNumber, styles), cancellation);
        foreach (var row in FootOf(styles))
            await book.AddRowAsync(row, cancellation);

        await book.StartWorksheetAsync(captions.Eliminations, new WorksheetOptions { DefaultColumnWidth = 20 }, cancellation);
        await book.AddHeaderRowAsync(["kind", "from", "to", $"amount, {group.Currency}"], styles.Heading, cancellation);
        foreach (var entry in sheet.Eliminations)
        {
            var kind = EliminationWords.All.First(words => words.Kind == entry.Kind).Id;
            Cell[] row = [new(kind), new(entry.From, styles.Text), new(entry.To, styles.Text), new(entry.Amount, styles.Money)];
            await book.AddRowAsync(row, cancellation);
        }

        await book.FinishAsync(cancellation);
    }

    private IEnumerable<Cell[]> HeadOf(Styles styles)
    {
        yield return [new($"{group.Name} · {sheet.Period} · {group.Currency}", styles.Title)];
        yield return RowOf(null, position => new(position.Member.Name, styles.Heading));
        yield return
        [
            .. RowOf(null, position => new(position.Member.Code, styles.Heading)),
            new(captions.Eliminations, styles.Heading),
            new(captions.Group, styles.Heading),
        ];
    }

    private Cell[] LineOf(Item item, int row, Styles styles)
    {
        var first = SpreadsheetUtility.GetColumnName(FirstMemberColumn);
        var last = SpreadsheetUtility.GetColumnName(FirstMemberColumn + sheet.Consolidated.Count);
        var total = sheet[item] is { } sum ? new Cell(new Formula($"SUM({first}{row}:{last}{row})"), sum, styles.Total) : Unknown(styles);
        var members = sheet.Consolidated.Select(position => AmountOf(StatementOf(position)[item], styles.Money, styles));
        return [new(captions.ItemName(item)), new(item.Id), .. members, new(0 - sheet.Eliminated(item), styles.Money), total];
    }

    private IEnumerable<Cell[]> FootOf(Styles styles)
    {
        // The minorities are parts of the group's own amounts, so they stand in its column alone.
        var blanks = new Cell[sheet.Consolidated.Count + 1];
        Cell[] MinorityRow(string caption, string id, decimal? amount) =>
            [new(caption), new(id), .. blanks, AmountOf(amount, styles.Total, styles)];

        yield return MinorityRow(captions.MinorityEquity, Consolidation.MinorityEquityId, sheet.MinorityEquity);
        yield return MinorityRow(captions.MinorityProfit, Consolidation.MinorityProfitId, sheet.MinorityProfit);
        yield return [];
        yield return RowOf(captions.Currency, position => new(position.Member.Currency, styles.Word));
        yield return RowOf(captions.ClosingRate, position => new(StatementOf(position).Rates.Closing));
        yield return RowOf(captions.AverageRate, position => new(StatementOf(position).Rates.Average));
        yield return RowOf(captions.EffectiveStake, position => new(position.EffectiveStake, styles.Percent));
    }

    private Cell[] RowOf(string? caption, Func<MemberPosition, Cell> cellOf) =>
        [new(caption), default, .. sheet.Consolidated.Select(cellOf)];

    private MemberStatement StatementOf(MemberPosition position) => position.Member[sheet.Period]!;

    private Cell AmountOf(decimal? amount, StyleId style, Styles styles) => amount is { } known ? new(known, style) : Unknown(styles);

    /// <summary>An empty cell would count as 0 in a reader's own formulas.</summary>
    private Cell Unknown(Styles styles) => new(captions.Unknown, styles.Word);

    private sealed class Styles(Spreadsheet book)
    {
        private static readonly NumberFormat Amount = NumberFormat.Custom("#,##0.00");

        public StyleId Title { get; } = book.AddStyle(SheetWriter.Bold());

        public StyleId Text { get; } = book.AddStyle(SheetWriter.Text());

        public StyleId Heading { get; } =
            book.AddStyle(new() { Font = { Bold = true }, Alignment = { WrapText = true, Horizontal = HorizontalAlignment.Right } });

        public StyleId Word { get; } = book.AddStyle(new() { Alignment = { Horizontal = HorizontalAlignment.Right } });

        public StyleId Money { get; } = book.AddStyle(new() { Format = Amount });

        public StyleId Total { get; } = book.AddStyle(new() { Format = Amount, Font = { Bold = true } });

        public StyleId Percent { get; } = book.AddStyle(new() { Format = NumberFormat.Custom("0.00%") });
    }
}

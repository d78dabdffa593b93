using Monitoring.Analysis;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;
using Monitoring.Import.Collecting;
using Monitoring.Import.Forms;
using Monitoring.Import.Tables;

namespace Monitoring.Import.Captions;

/// <summary>An amount as it is written, with either the meaning of its caption or its line of a statutory form.</summary>
internal sealed record CaptionedCell(string Text, bool IsNumber, int Row, string Caption, CaptionMeaning? Meaning, int? Line);

/// <summary>Whose some amounts are, and what they are counted in.</summary>
/// <param name="Months">The span of the flows; 0 if it is not known.</param>
internal sealed record PartLabels(string Enterprise, Quarter Period, int Months, decimal Unit, string? Currency)
{
    public string? Name { get; init; }

    public string? Sector { get; init; }

    public string? Region { get; init; }

    public string? Group { get; init; }

    /// <summary>As one text, so that the rows of one statement have equal labels.</summary>
    public string? Tags { get; init; }

    public bool IsSpanAssumed { get; init; }
}

/// <summary>Reads the amounts that one sheet has for one enterprise and period.</summary>
internal sealed class PartReader(string file, Lazy<DecimalMarks> marks, Intake intake)
{
    /// <summary>Reports any faults in the cells, and then marks the part as faulty.</summary>
    /// <param name="heading">That of the column which the cells are in.</param>
    public StatementPart Read(IReadOnlyList<CaptionedCell> written, PartLabels labels, string? heading)
    {
        var cells = new GatheredCells([.. written.Select(cell => cell.Text)], cell => written[cell].IsNumber);
        var reader =
            new CellReader(cells, cell => (PlaceOf(written[cell], heading), written[cell].Row), marks) { TakesCurrencySigns = true };
        var builder = new AmountsBuilder();
        var places = written is [{ Line: not null }, ..]
            ? ReadLines(written, reader, labels, builder)
            : ReadCaptions(written, reader, labels, builder);
        var currency = reader.SettleCurrency(labels.Currency, cell => written[cell].Meaning?.Item == Item.MarketCap);

        var origin = intake.OriginOf(file, id => places.TryGetValue(id, out var cell) ? PlaceOf(cell, heading) : null);
        origin.HasAssumedSpan = labels.IsSpanAssumed;
        var part = new StatementPart(labels.Enterprise, labels.Period, origin)
        {
            Amounts = builder.Build(),
            IsFaulty = reader.HasFaults,
            Unit = labels.Unit,
            Currency = currency,
            Name = labels.Name,
            Sector = labels.Sector,
            Region = labels.Region,
            Group = labels.Group,
            Tags = RowLabels.SplitTags(labels.Tags),
        };
        reader.Report(intake, file, row: null, labels.Enterprise, labels.Period.ToString());
        return part;
    }

    private static string PlaceOf(CaptionedCell cell, string? heading) =>
        Excerpt.Of(heading) is { } column ? $"{column}: {Excerpt.Of(cell.Caption)}" : Excerpt.Of(cell.Caption) ?? "";

    private static UnreadableFileException SpanUnclear() => new(RowReader.AmbiguousSpan, RowReader.SpanAdvice);

    /// <returns>By an item's id, the cell that gave it.</returns>
    private static Dictionary<string, CaptionedCell> ReadCaptions(
        IReadOnlyList<CaptionedCell> written, CellReader reader, PartLabels labels, AmountsBuilder builder)
    {
        var amounts =
            written.Select((cell, index) => ItemSums.Read(reader, index, cell.Meaning!, cell.Meaning!.Measure?.Unit ?? labels.Unit));
        var sums = new ItemSums([.. amounts.OfType<CaptionAmount>()]);
        if (sums.Conflict is var (first, second))
        {
            var message = UserMessage.Of(
                "captions-differ",
                $"Row {written[first.Cell].Row}, '{Excerpt.Of(written[first.Cell].Caption)}', and row {written[second.Cell].Row}, "
                + $"'{Excerpt.Of(written[second.Cell].Caption)}', both give {first.Meaning.Item}, and differ. "
                + $"In the mapping, ignore one of them, or map both to the item to add them up.");
            reader.Fault("repeated-caption", message, second.Cell);
        }

        foreach (var (item, sum) in sums.Items)
        {
            if (item.IsFlow && labels.Months == 0)
                throw SpanUnclear();
            if (sum.Meaning.Measure?.Currency is { } named)
                reader.NoteCurrency(sum.Cell, named);
            reader.Set(builder, item, sum.Amount, unit: 1, labels.Months, sum.Cell);
        }

        return sums.Items.ToDictionary(sum => sum.Key.Id, sum => written[sum.Value.Cell]);
    }

    /// <inheritdoc cref="ReadCaptions"/>
    private static Dictionary<string, CaptionedCell> ReadLines(
        IReadOnlyList<CaptionedCell> written, CellReader reader, PartLabels labels, AmountsBuilder builder)
    {
        var lines = new Dictionary<int, LineCell>();
        foreach (var (index, cell) in written.Index())
        {
            var line = cell.Line!.Value;
            if (lines.TryAdd(line, new(line, IsPrior: false, index)) || !Lines.IsMapped(line))
                continue;
            var message = UserMessage.Of(
                "form-line-repeated",
                $"Line {Lines.CodeOf(line)} is in row {written[lines[line].Cell].Row} and again in row {cell.Row}. "
                + $"Put each form on a sheet of its own.");
            reader.Fault("unclear-form", message, index);
        }

        var forms = new FormSet([.. lines.Values], isWholeForm: false);
        forms.Read(reader, labels.Period, new(labels.Months, labels.Months), labels.Unit, builder);
        return forms.Covered.Distinct().Where(item => forms.CellsOf(item).Any())
            .ToDictionary(item => item.Id, item => written[forms.CellsOf(item).First()]);
    }
}

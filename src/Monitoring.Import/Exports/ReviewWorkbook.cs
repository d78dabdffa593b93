using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Reviews;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace Monitoring.Import.Exports;

/// <summary>The language of a workbook.</summary>
/// <param name="NameOf">From an id and its English name.</param>
/// <param name="LabelOf">The caption of a cell's label, such as a sector's name.</param>
/// <param name="StateOf">The caption of a grade, or of another state of the transition matrix.</param>
public sealed record ReviewWording(
    Func<UserMessage, string> Say, Func<string, string, string> NameOf, Func<Dimension, string, string> LabelOf,
    Func<string, string> StateOf)
{
    public static ReviewWording English { get; } =
        new(message => message.Text, (_, english) => english, (_, label) => label, state => state);
}

/// <summary>A whole review as XLSX, with captions and its method. Its form for publication has the table alone.</summary>
public sealed class ReviewWorkbook
{
    private const int MostContributors = 50;

    private readonly Spreadsheet book;
    private readonly Review review;
    private readonly ReviewWording words;
    private readonly CancellationToken cancellation;
    private readonly StyleId heading;
    private readonly StyleId text;
    private readonly StyleId wrapped;
    private readonly StyleId whole;
    private readonly StyleId share;
    private readonly StyleId ratio;

    private ReviewWorkbook(Spreadsheet book, Review review, ReviewWording words, CancellationToken cancellation)
    {
        this.book = book;
        this.review = review;
        this.words = words;
        this.cancellation = cancellation;
        heading = book.AddStyle(new() { Font = { Bold = true }, Alignment = { WrapText = true, Vertical = VerticalAlignment.Top } });
        text = book.AddStyle(SheetWriter.Text());
        wrapped = book.AddStyle(new() { Alignment = { WrapText = true, Vertical = VerticalAlignment.Top } });
        whole = book.AddStyle(new() { Format = NumberFormat.Custom("#,##0") });
        share = book.AddStyle(new() { Format = NumberFormat.Custom("0.0%") });
        ratio = book.AddStyle(new() { Format = NumberFormat.Custom("0.000") });
    }

    /// <param name="sample">The one that the review was made from.</param>
    /// <param name="asOf">What makes the same review again, as the parameter <c>as_of</c>. Null where there is no database.</param>
    public static async Task WriteAsync(
        Stream output, Review review, ReviewSample sample, string? asOf, ReviewWording words, CancellationToken cancellation)
    {
        await using var book = await Spreadsheet.CreateNewAsync(output, null, cancellation);
        var workbook = new ReviewWorkbook(book, review, words, cancellation);
        await workbook.WriteTableAsync();

        // These two name enterprises, or have cells of one, and so are never published.
        var last = review.Terms.Periods.Count - 1;
        if (review.HiddenBy is null && last > 0)
        {
            await workbook.WriteTransitionsAsync(Transitions.Of(sample, from: 0, to: last, cancellation));
            var measure = ReviewMeasure.CrisisLiabilitiesShare;
            await workbook.WriteContributorsAsync(Contributions.Of(sample, measure, from: 0, to: last, MostContributors, cancellation));
        }

        await workbook.WriteMethodAsync(sample.Engine.Policy, asOf);
        await book.FinishAsync(cancellation);
    }

    private async Task WriteTableAsync()
    {
        var by = review.Terms.By;
        var columns = review.Columns;
        var options = new WorksheetOptions { FrozenRows = 1, FrozenColumns = 1 + by.Count, DefaultColumnWidth = 20 };
        await book.StartWorksheetAsync(words.Say(UserMessage.Of("review-sheet-table", "Review")), options, cancellation);
        await AddHeadingsAsync(
        [
            words.Say(UserMessage.Of("review-period", "Period")),
            .. by.Select(CaptionOf),
            .. columns.Select(CaptionOf),
        ]);

        var all = words.Say(UserMessage.Of("review-all", "All"));
        var hidden = new Cell(words.Say(UserMessage.Of("review-hidden", "hidden")), text);
        var totals = by.Count == 0 ? [] : review.Totals;
        foreach (var row in review.Cells.Concat(review.Subtotals).Concat(totals).OrderBy(row => row.Period))
        {
            var labels = by.Select(dimension => row.Cell.LabelOf(dimension) is { } label ? words.LabelOf(dimension, label) : all);
            await AddAsync(
            [
                Text(row.Period.ToString()),
                .. labels.Select(Text),
                .. columns.Select(column => row.Hidden ? hidden : new Cell(row.FigureOf(column.Id), StyleOf(column))),
            ]);
        }
    }

    private async Task WriteTransitionsAsync(Transitions transitions)
    {
        await StartSheetAsync(UserMessage.Of("review-sheet-transitions", "Transitions"), width: 20);
        var span =
            UserMessage.Of("review-transition-span", $"From the grade in {transitions.From} (down) to that in {transitions.To} (across)");
        await AddAsync([Text(words.Say(span))]);

        await WriteMatrixAsync(transitions, ReviewMeasure.Enterprises.Id, move => move.Enterprises);
        await WriteMatrixAsync(transitions, "liabilities", move => move.Liabilities);
    }

    private async Task WriteMatrixAsync(Transitions transitions, string measure, Func<GradeTransition, double?> valueOf)
    {
        var from = transitions.FromStates();
        var to = transitions.ToStates();
        var moves = transitions.Moves.ToDictionary(move => (move.From, move.To), valueOf);

        await AddAsync([]);
        await AddHeadingsAsync([CaptionOf(review.Columns.First(column => column.Id == measure)), .. to.Select(words.StateOf)]);
        foreach (var start in from)
            await AddAsync([Text(words.StateOf(start)), .. to.Select(end => new Cell(moves.GetValueOrDefault((start, end), 0), whole))]);
    }

    private async Task WriteContributorsAsync(Contributions contributions)
    {
        await StartSheetAsync(UserMessage.Of("review-sheet-contributors", "Contributors"), width: 28);
        var title = UserMessage.Of(
            "review-contributors-title",
            $"Who accounts for the change in the share of liabilities at crisis from {contributions.From} to {contributions.To}");
        await AddAsync([Text(words.Say(title))]);
        await AddHeadingsAsync(
        [
            words.Say(UserMessage.Of("review-code", "Code")),
            words.Say(UserMessage.Of("review-name", "Name")),
            contributions.From.ToString(),
            contributions.To.ToString(),
            words.Say(UserMessage.Of("review-contribution", "Contribution")),
        ]);

        var precise = book.AddStyle(new() { Format = NumberFormat.Custom("0.00%") });
        foreach (var (code, name, contribution, from, to) in contributions.Largest)
            await AddAsync([Text(code), Text(name), Text(words.StateOf(from)), Text(words.StateOf(to)), new Cell(contribution, precise)]);
        var others = words.Say(UserMessage.Of("review-others", "All others"));
        await AddAsync([Text(others), default, default, default, new Cell(contributions.Others, precise)]);
    }

    private async Task WriteMethodAsync(Policy policy, string? asOf)
    {
        await StartSheetAsync(UserMessage.Of("review-sheet-method", "Method"), width: 120);
        var notes = ReviewNotes.Of(review, policy).ToList();
        foreach (var dimension in Dimensions.All)
        {
            if (review.Terms.Within.LabelOf(dimension) is { } label)
                notes.Add(UserMessage.Of("review-note-within", $"Only: {CaptionOf(dimension)} {words.LabelOf(dimension, label)}."));
        }

        if (asOf is not null)
            notes.Add(UserMessage.Of("review-note-as-of", $"To make the same review again, ask for it with as_of={asOf}."));
        foreach (var note in notes)
            await AddAsync([new Cell(words.Say(note), wrapped)]);
    }

    private string CaptionOf(Dimension dimension) => words.Say(dimension switch
    {
        Dimension.Sector => UserMessage.Of("review-by-sector", "Sector"),
        Dimension.Section => UserMessage.Of("review-by-section", "Section"),
        Dimension.Size => UserMessage.Of("review-by-size", "Size"),
        Dimension.Region => UserMessage.Of("review-by-region", "Region"),
        _ => UserMessage.Of("review-by-group", "Group"),
    });

    private string CaptionOf(ReviewColumn column)
    {
        var name = words.NameOf(column.NameId, column.Name);
        if (column.Ratio is { } of)
            return $"{words.NameOf(of.Id, of.Name)}: {name}";
        return column.Kind == MeasureKind.Money ? $"{name}, {review.Currency}" : name;
    }

    private StyleId StyleOf(ReviewColumn column) => column.Kind switch
    {
        null => ratio,
        MeasureKind.Share => share,
        _ => whole,
    };

    private Cell Text(string? value) => new(value, text);

    private ValueTask StartSheetAsync(UserMessage name, int width) =>
        book.StartWorksheetAsync(words.Say(name), new WorksheetOptions { DefaultColumnWidth = width }, cancellation);

    private ValueTask AddHeadingsAsync(string[] captions) => book.AddHeaderRowAsync(captions, heading, cancellation);

    private ValueTask AddAsync(Cell[] cells) => book.AddRowAsync(cells, cancellation);
}

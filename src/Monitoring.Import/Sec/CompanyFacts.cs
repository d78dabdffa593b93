using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using Monitoring.Analysis;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;
using Monitoring.Import.Collecting;
using Monitoring.Import.Json;
using Monitoring.Import.Xbrl.Facts;
using Monitoring.Import.Xbrl.Reports;

namespace Monitoring.Import.Sec;

/// <summary>The SEC's <c>CIK##########.json</c>: a statement for each date that has total and current assets.</summary>
internal sealed partial class CompanyFacts(string file, string enterprise, string? name, FilingHistory history, Intake intake)
{
    private readonly Dictionary<Quarter, TaggedStatement> statements = [];

    public static Format Format { get; } = new(head => head.Text is ['{', ..] && FactsMember().IsMatch(head.Text), Read);

    private static void Read(InputFile file, Intake intake)
    {
        if (FileHead.Of(file).Length > JsonFile.MaxBytes)
            throw new UnreadableFileException(
                "too-large",
                UserMessage.Of("facts-too-large", "The file is larger than 64 MB, so it is not one company's facts."));
        JsonFile.Read(file, root =>
        {
            // xBRL-JSON has facts too, and may say what it is only after them.
            if (JsonReport.IsReport(root))
                JsonReport.Read(file.Name, root, intake);
            else
                Read(file.Name, root, intake);
        });
    }

    private static void Read(string file, JsonElement company, Intake intake)
    {
        var enterprise = CikOf(company) ?? intake.Options.Enterprise ?? throw new UnreadableFileException(
            "no-enterprise",
            UserMessage.Of("facts-without-cik", "The file has no number in 'cik'. Pass --enterprise."));
        var all = Submission.AllOf(company.Member("facts"), intake.Cancellation);
        var newest = NewestOf(all);
        var history = new FilingHistory(all.FindAll(submission => submission.Basis == newest.Basis));

        var reader = new CompanyFacts(file, enterprise, company.Text("entityName"), history, intake);
        foreach (var quarter in history.BalanceDates.GroupBy(Quarter.EndingNearest))
            reader.Read(quarter.Key, [.. quarter]);
        reader.NoteOtherBases(all, newest);
        reader.NoteLaterTotals(all, newest);
    }

    private static string? CikOf(JsonElement company) =>
        Values.Numbers.TryParseInteger(Values.Codes.WithoutZeroFraction(company.Text("cik") ?? ""), out var cik) && cik > 0
            ? cik.ToString("D10", CultureInfo.InvariantCulture)
            : null;

    /// <summary>A foreign filer may also translate its latest year into dollars, so its own currency is the one with more dates.</summary>
    private static Submission NewestOf(List<Submission> all)
    {
        var candidates = all.FindAll(submission => submission.BalanceDates.Count > 0);
        if (candidates.Count == 0)
            throw new UnreadableFileException(
                "no-balance",
                UserMessage.Of(
                    "facts-without-classified-balance",
                    "No date has both total and current assets, under US GAAP or IFRS. Banks and insurers do not report them."));

        var filingsOn = candidates.CountBy(submission => submission.Basis).ToDictionary();
        return candidates.MaxBy(submission =>
            (submission.BalanceDates[^1], submission.Filed, submission.BalanceDates.Count, filingsOn[submission.Basis]))!;
    }

    [GeneratedRegex("""
        "facts"\s*:\s*\{
        """)]
    private static partial Regex FactsMember();

    /// <param name="dates">More than one where a balance was restated for the first day of a year, or quarters are uneven.</param>
    private void Read(Quarter period, DateOnly[] dates)
    {
        intake.Cancellation.ThrowIfCancellationRequested();
        var (statement, sources) = dates.OrderBy(date => Math.Abs(date.DayNumber - period.LastDay.DayNumber))
            .Select(StatementAt).MaxBy(found => found.Statement.Items.Count);
        foreach (var other in dates.Where(date => date != statement.End))
        {
            var message = UserMessage.Of(
                "balance-of-same-quarter",
                $"Skipped the balance of {other:O}: that of {statement.End:O} is for the same quarter.");
            statement.Report(Severity.Notice, "same-quarter", message);
        }

        history.FlagUnitSlips(statement, sources);
        if (statements.TryGetValue(period.YearBefore, out var yearBefore))
            FilingHistory.FlagRecast(statement, sources[^1], yearBefore);
        statement.File(name, comparatives: []);
        statements[period] = statement;
    }

    private (TaggedStatement Statement, List<Submission> Sources) StatementAt(DateOnly date)
    {
        var sources = history.SourcesOf(date);
        var book = sources.Select(source => source.Book).Aggregate((original, amendment) => original.AmendedAt(date, amendment));
        return (new(file, enterprise, book, date, intake), sources);
    }

    private void NoteOtherBases(List<Submission> all, Submission newest)
    {
        foreach (var basis in all.GroupBy(submission => submission.Basis))
        {
            var periods = basis.SelectMany(submission => submission.BalanceDates).Select(Quarter.EndingNearest);
            var leftOut = periods.Where(period => !statements.ContainsKey(period)).ToList();
            if (leftOut.Count == 0)
                continue;

            var message = UserMessage.Of(
                "facts-on-other-basis",
                $"The statements of {leftOut.Min()} to {leftOut.Max()}, in {basis.Key.Currency} under {basis.Key.Taxonomy.Name}, "
                + $"were left out, because the newest are in {newest.Book.Currency} under {newest.Book.Taxonomy.Name}.");
            intake.Notice(file, "other-basis", message);
        }
    }

    /// <summary>Without this note, a company that stopped tagging its current assets would seem to have stopped filing.</summary>
    private void NoteLaterTotals(List<Submission> all, Submission newest)
    {
        var last = all.SelectMany(each => each.Book.Dates.Where(date => each.Book.Has(Item.TotalAssets, date))).Max();
        var lastRead = Quarter.EndingNearest(newest.BalanceDates[^1]);
        if (Quarter.EndingNearest(last) <= lastRead)
            return;

        var message = UserMessage.Of(
            "facts-without-later-current-assets",
            $"The balances after {lastRead}, up to {last:O}, were left out, because they do not give current assets.");
        intake.Notice(file, "no-current-assets", message);
    }
}

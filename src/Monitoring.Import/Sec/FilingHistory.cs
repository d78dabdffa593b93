using Monitoring.Analysis;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;
using Monitoring.Import.Values;
using Monitoring.Import.Xbrl.Facts;

namespace Monitoring.Import.Sec;

/// <summary>A company's filings on one basis. Later ones recast only some periods, so a statement takes its figures from one.</summary>
/// <param name="submissions">The oldest first.</param>
internal sealed class FilingHistory(IReadOnlyList<Submission> submissions)
{
    /// <summary>Smaller changes of last year's revenue are everyday reclassifications.</summary>
    private const decimal RecastShare = 0.05m;

    private readonly ILookup<DateOnly, Submission> byDate = submissions
        .SelectMany(submission => submission.Book.Dates, (submission, date) => (submission, date))
        .ToLookup(pair => pair.date, pair => pair.submission);

    public IEnumerable<DateOnly> BalanceDates => submissions.SelectMany(submission => submission.BalanceDates).Distinct().Order();

    /// <summary>The period's own filing and its amendments, or else the first later filing that repeats the period.</summary>
    public List<Submission> SourcesOf(DateOnly date)
    {
        var period = Quarter.EndingNearest(date);
        var original = byDate[date].Where(submission => submission.BalanceDates.Contains(date))
            .OrderByDescending(submission => submission.HasWholeBalance(date))
            .ThenByDescending(submission => submission.IsFor(period))
            .ThenByDescending(submission => submission.IsPeriodic)
            .ThenByDescending(submission => submission.Book.ItemsAt(date).Exists(found => found.Item.IsFlow))
            .First();
        var amendments = byDate[date].Where(
            other => other != original && other.IsAmendment && other.Filed >= original.Filed && other.IsFor(period)
                && (other.IsPeriodic || !original.IsPeriodic));
        return [original, .. amendments];
    }

    /// <summary>Flags each fact that another filing gives 100 times greater or smaller.</summary>
    public void FlagUnitSlips(TaggedStatement statement, List<Submission> sources)
    {
        var used = statement.Items.SelectMany(found => found.Amount.Facts, (found, fact) => (found.Period, fact)).Distinct();
        foreach (var (period, fact) in used)
        {
            decimal? ValueIn(Submission submission) => submission.Book[period]?[fact.Concept]?.Value;
            if (byDate[period.End].LastOrDefault(other => Units.LookSlipped(fact.Value, ValueIn(other))) is not { } rival)
                continue;

            var source = sources.Last(submission => ValueIn(submission) is not null);
            var message = UserMessage.Of(
                "facts-differ",
                $"It is {Show(fact.Value, source)}, which was used, but {Show(ValueIn(rival), rival)}. "
                + $"One of them may have the wrong unit.");
            statement.Report(Severity.Flagged, "unit-slip", message, fact.Concept);
        }
    }

    /// <summary>
    /// Flags a quarter whose filing recasts the revenue of a year before, as after a spin-off. Its twelve months then add the new
    /// business to the old, and no filing of that time gives the rest of the year on the new basis.
    /// </summary>
    public static void FlagRecast(TaggedStatement statement, Submission source, TaggedStatement yearBefore)
    {
        var filed = yearBefore.Items.FirstOrDefault(found => found.Item == Item.Revenue);
        if (filed is not { Period.Months: < 12, Amount.FaultyFact: null } || source.Book[filed.Period] is not { } column)
            return;
        if (source.Book.Taxonomy.Find(Item.Revenue, column) is not { FaultyFact: null } recast)
            return;
        if (Math.Abs(recast.Value - filed.Amount.Value) <= RecastShare * Math.Abs(filed.Amount.Value))
            return;

        var message = UserMessage.Of(
            "revenue-recast",
            $"Revenue for {yearBefore.Period} was filed as {filed.Amount.Value:#,0.##}, but is {Show(recast.Value, source)}. "
            + $"Until the year ends, twelve-month figures mix the old basis with the new.");
        statement.Report(Severity.Flagged, "recast", message, recast.Facts[0].Concept);
    }

    private static UserMessage Show(decimal? value, Submission submission) =>
        UserMessage.Of("fact-in-filing", $"{value:#,0.##} in the {submission.Form} of {submission.Filed:O}");
}

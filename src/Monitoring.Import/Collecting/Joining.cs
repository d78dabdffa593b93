using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;
using Monitoring.Import.Values;

namespace Monitoring.Import.Collecting;

/// <summary>What becomes of several filings for one enterprise and period. The order of the files never picks a winner.</summary>
internal static class Joining
{
    private static readonly MessageArgument NotGiven = Argument(UserMessage.Of("not-given", "not given"));

    private static readonly Finding Repeated = new(
        Severity.Notice, "repeated",
        UserMessage.Of("statement-repeated", "This statement is in the import more than once; it counts once."));

    /// <returns>Their forms joined, or null if they contradict each other.</returns>
    public static SourcedFiling? Resolve(IReadOnlyList<SourcedFiling> same, ProblemLog log)
    {
        var versioned = same.Where(filing => filing.Origin.Version is not null).OrderByDescending(filing => filing.Origin.Version).ToList();
        var distinct = new List<SourcedFiling>();
        var contradicted = false;
        foreach (var filing in same)
        {
            if (Successor(filing, versioned) is { } later)
                Report(filing, Superseded(filing, later), log);
            else if (!contradicted && distinct.Exists(kept => Repeats(filing, kept)))
                Report(filing, Repeated, log);
            else if (!contradicted)
                (contradicted, distinct) = (distinct.Exists(kept => Difference(filing, kept) is not null), [.. distinct, filing]);
        }

        if (!contradicted)
            return distinct.Count == 1 ? distinct[0] : Join(distinct);

        foreach (var filing in same.Where(filing => Successor(filing, versioned) is null))
            Refuse(filing, distinct, log);
        return null;
    }

    private static SourcedFiling? Successor(SourcedFiling filing, List<SourcedFiling> latestFirst) => latestFirst
        .TakeWhile(other => other.Origin.Version > filing.Origin.Version)
        .FirstOrDefault(other => other.Origin.Covers!.Overlaps(filing.Origin.Covers!));

    /// <summary>The later version stands even if its unit looks wrong, since it may be the one that mends it.</summary>
    private static Finding Superseded(SourcedFiling earlier, SourcedFiling later)
    {
        var (before, now) = (earlier.Filing.Statement.Amounts, later.Filing.Statement.Amounts);
        var skipped = UserMessage.Of("form-superseded", $"Skipped: {later.File} is a later version of this form.");
        var slipped = Array.Find(
            [Item.TotalAssets, Item.Revenue, Item.CashInflows], item => Units.LookSlipped(before[item], now[item]));
        if (slipped is null)
            return new(Severity.Notice, "superseded", skipped);

        var message = UserMessage.Of(
            "superseded-unit-slip",
            $"{skipped} But {slipped} is {Show(before, slipped)} here, and {Show(now, slipped)} there. "
            + $"Check the unit of both.");
        return new(Severity.Flagged, "unit-slip", message, slipped.Id);
    }

    private static bool Repeats(SourcedFiling filing, SourcedFiling kept) =>
        filing.Filing.Statement.HasSameFigures(kept.Filing.Statement) && Difference(filing, kept) is null
        && (filing.Origin.Covers is { } covers ? kept.Origin.Covers?.SetEquals(covers) == true : kept.Origin.Covers is null);

    /// <summary>The first thing that both speak for and disagree on.</summary>
    private static Disagreement? Difference(SourcedFiling own, SourcedFiling other)
    {
        var (left, right) = (own.Filing.Statement, other.Filing.Statement);
        foreach (var item in Item.All)
        {
            var differs = left.Amounts[item] != right.Amounts[item] || left.Amounts.MonthsOf(item) != right.Amounts.MonthsOf(item);
            if (differs && own.Origin.SpeaksFor(item) && other.Origin.SpeaksFor(item))
                return new(MessageArgument.From(item), Show(left.Amounts, item), Show(right.Amounts, item));
        }

        if (left.Currency != right.Currency && left.Currency is not null && right.Currency is not null)
        {
            var field = Argument(UserMessage.Of("currency-field", "currency"));
            return new(field, MessageArgument.From(left.Currency), MessageArgument.From(right.Currency));
        }

        if (!ReferenceEquals(own.Origin, other.Origin))
            return null;
        if (!string.Equals(left.Sector, right.Sector, StringComparison.OrdinalIgnoreCase))
            return new(Argument(UserMessage.Of("sector-field", "sector")), Show(left.Sector), Show(right.Sector));
        if (left.HasSameFigures(right))
            return null;
        foreach (var sum in Item.Stored)
        {
            if (left.Amounts[sum] != right.Amounts[sum])
                return new(MessageArgument.From(sum), Show(left.Amounts, sum), Show(right.Amounts, sum));
        }

        return new(
            Argument(UserMessage.Of("prior-period", "the prior period")),
            Argument(UserMessage.Of("one-thing", "one thing")),
            Argument(UserMessage.Of("another-thing", "another")));
    }

    private static MessageArgument Argument(UserMessage words) => MessageArgument.From(words);

    private static MessageArgument Show(string? label) => Excerpt.Of(label) is { } text ? MessageArgument.From(text) : NotGiven;

    private static MessageArgument Show(Amounts amounts, Item item) => amounts[item] switch
    {
        null => NotGiven,
        var amount when item.IsFlow =>
            Argument(UserMessage.Of("amount-over-months", $"{amount:#,0.####} over {amounts.MonthsOf(item)} months")),
        var amount => MessageArgument.From(amount, "#,0.####"),
    };

    private static void Refuse(SourcedFiling filing, List<SourcedFiling> rivals, ProblemLog log)
    {
        var rival = rivals.Find(rival => Difference(filing, rival) is not null);
        var finding = new Finding(
            Severity.Refused, "duplicate",
            UserMessage.Of("forms-contradict", "Other forms for this enterprise and period contradict each other."));
        if (rival is not null && Difference(filing, rival) is var (field, own, other))
        {
            var message = UserMessage.Of(
                "statements-differ",
                $"There are different statements for this enterprise and period: "
                + $"{field} is {own} here, but {other} in {PlaceOf(rival, filing)}. Keep the right one.");
            finding = new(Severity.Refused, "duplicate", message, field.Text);
        }

        Report(filing, finding, log);
        log.Refused++;
    }

    private static MessageArgument PlaceOf(SourcedFiling rival, SourcedFiling seenFrom)
    {
        if (rival.Row is null)
            return MessageArgument.From(rival.File);
        return rival.File == seenFrom.File
            ? Argument(UserMessage.Of("place-row", $"row {rival.Row}"))
            : Argument(UserMessage.Of("place-file-and-row", $"{rival.File}, row {rival.Row}"));
    }

    private static void Report(SourcedFiling filing, Finding finding, ProblemLog log) =>
        log.Add(filing.Origin.Order, filing.ToProblem(finding));

    private static SourcedFiling Join(List<SourcedFiling> forms)
    {
        forms =
            [.. forms.OrderByDescending(form => form.Origin.SpeaksFor(Item.TotalAssets)).ThenBy(form => form.File, StringComparer.Ordinal)];
        var covers = forms.Exists(form => form.Origin.Covers is null) ? null : forms.SelectMany(form => form.Origin.Covers!).ToHashSet();
        var origin = forms[0].Origin with { Covers = covers, Parts = [.. forms.Select(form => (form.Origin, form.Row))] };
        return new(forms.Select(form => form.Filing).Aggregate(Join) with { Covers = covers }, origin, forms[0].Row);
    }

    private static Filing Join(Filing first, Filing second)
    {
        var (left, right) = (first.Statement, second.Statement);
        var statement = new Statement(left.Period, right.Amounts.OverlaidWith(left.Amounts))
        {
            Currency = left.Currency ?? right.Currency,
            Name = left.Name ?? right.Name,
            Sector = left.Sector ?? right.Sector,
            Region = left.Region ?? right.Region,
            Comparatives = Comparatives.Merge(right.Comparatives.Concat(left.Comparatives)),
        };
        return first with { Statement = statement, Group = first.Group ?? second.Group, Tags = first.Tags ?? second.Tags };
    }

    /// <param name="Field">In English it is an item's id or a field's name.</param>
    private sealed record Disagreement(MessageArgument Field, MessageArgument Own, MessageArgument Other);
}

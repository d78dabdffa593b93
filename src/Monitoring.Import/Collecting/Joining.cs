using System.Globalization;
using Monitoring.Analysis.Statements;
using Monitoring.Import.Values;

namespace Monitoring.Import.Collecting;

/// <summary>What becomes of several filings for one enterprise and period. The order of the files never picks a winner.</summary>
internal static class Joining
{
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
                Report(filing, new(Severity.Notice, "repeated", "This statement is in the import more than once; it counts once."), log);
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
        var message = $"Skipped: {later.File} is a later version of this form.";
        return Array.Find(
            [Item.TotalAssets, Item.Revenue, Item.CashInflows], item => Units.LookSlipped(before[item], now[item])) is { } slipped
            ? new(
                Severity.Flagged, "unit-slip", $"{message} But {slipped} is {Show(before, slipped)} here, and {Show(now, slipped)} there. "
                + "Check the unit of both.", slipped.Id)
            : new(Severity.Notice, "superseded", message);
    }

    private static bool Repeats(SourcedFiling filing, SourcedFiling kept) =>
        filing.Filing.Statement.HasSameFigures(kept.Filing.Statement) && Difference(filing, kept) is null
        && (filing.Origin.Covers is { } covers ? kept.Origin.Covers?.SetEquals(covers) == true : kept.Origin.Covers is null);

    /// <summary>The first thing that both speak for and disagree on.</summary>
    private static (string Field, string Own, string Other)? Difference(SourcedFiling own, SourcedFiling other)
    {
        var (left, right) = (own.Filing.Statement, other.Filing.Statement);
        foreach (var item in Item.All)
        {
            var differs = left.Amounts[item] != right.Amounts[item] || left.Amounts.MonthsOf(item) != right.Amounts.MonthsOf(item);
            if (differs && own.Origin.SpeaksFor(item) && other.Origin.SpeaksFor(item))
                return (item.Id, Show(left.Amounts, item), Show(right.Amounts, item));
        }

        if (left.Currency != right.Currency && left.Currency is not null && right.Currency is not null)
            return ("currency", left.Currency, right.Currency);
        if (!ReferenceEquals(own.Origin, other.Origin))
            return null;
        if (!string.Equals(left.Sector, right.Sector, StringComparison.OrdinalIgnoreCase))
            return ("sector", Excerpt.Of(left.Sector) ?? "not given", Excerpt.Of(right.Sector) ?? "not given");
        return left.HasSameFigures(right) ? null : ("the prior period", "one thing", "another");
    }

    private static string Show(Amounts amounts, Item item) => amounts[item] is not { } amount
        ? "not given"
        : amount.ToString("#,0.####", CultureInfo.InvariantCulture) + (item.IsFlow ? $" over {amounts.MonthsOf(item)} months" : "");

    private static void Refuse(SourcedFiling filing, List<SourcedFiling> rivals, ProblemLog log)
    {
        var rival = rivals.Find(rival => Difference(filing, rival) is not null);
        var finding = new Finding(Severity.Refused, "duplicate", "Other forms for this enterprise and period contradict each other.");
        if (rival is not null && Difference(filing, rival) is var (field, own, other))
        {
            var place = rival.Row is null ? rival.File : rival.File == filing.File ? $"row {rival.Row}" : $"{rival.File}, row {rival.Row}";
            var message = $"There are different statements for this enterprise and period: {field} is {own} here, but {other} in {place}. "
                + "Keep the right one.";
            finding = finding with { Message = message, Field = field };
        }

        Report(filing, finding, log);
        log.Refused++;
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
            Comparatives = Comparatives.Merge(right.Comparatives.Concat(left.Comparatives)),
        };
        return first with { Statement = statement, Group = first.Group ?? second.Group, Tags = first.Tags ?? second.Tags };
    }
}

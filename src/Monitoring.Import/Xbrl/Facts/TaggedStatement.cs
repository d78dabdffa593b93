using Monitoring.Analysis;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;
using Monitoring.Import.Collecting;

namespace Monitoring.Import.Xbrl.Facts;

/// <summary>Turns the facts of one date into a statement, and reports what is wrong with them.</summary>
internal sealed class TaggedStatement(string file, string enterprise, FactBook book, DateOnly end, Intake intake)
{
    public DateOnly End => end;

    public Quarter Period => Quarter.EndingNearest(end);

    public IReadOnlyList<TaggedItem> Items { get; } = book.ItemsAt(end);

    /// <summary>Leaves out the items whose facts could not be read.</summary>
    public static Amounts AmountsOf(IEnumerable<TaggedItem> items)
    {
        var builder = new AmountsBuilder();
        foreach (var (item, amount, period) in items.Where(found => found.Amount.FaultyFact is null))
            builder.Set(item, amount.Value, period.Months.GetValueOrDefault());
        return builder.Build();
    }

    /// <summary>Adds the statement to the import, unless a fact refuses it.</summary>
    public void File(string? name, IReadOnlyList<Comparative> comparatives)
    {
        if (Items.FirstOrDefault(IsRefused)?.Amount.FaultyFact is { Fault: { } fault } refused)
        {
            Report(Severity.Refused, fault.Code, fault.Message, refused.Concept, fault.Text);
            intake.CountRefused();
            return;
        }

        ReportWhatIsLeftOut();
        var statement = new Statement(Period, AmountsOf(Items)) { Currency = book.Currency, Name = name, Comparatives = comparatives };
        var concepts = Items.ToDictionary(found => found.Item.Id, found => ConceptsOf(found.Amount));
        intake.Add(new(enterprise, statement), intake.OriginOf(file, concepts.GetValueOrDefault));
    }

    public void Report(Severity severity, string code, UserMessage message, string? concept = null, string? value = null) =>
        intake.Report(new(severity, code, message)
        {
            File = file,
            Column = Excerpt.Of(concept),
            Value = value,
            Enterprise = Excerpt.Of(enterprise),
            Period = Period.ToString(),
        });

    /// <summary>Notes often tag a part like its total. Such a conflict costs only its item, unless the item is a main one.</summary>
    private static bool IsRefused(TaggedItem found)
    {
        var isMain = found.Item.IsRequired || found.Item == Item.Revenue || found.Item == Item.NetProfit;
        return found.Amount.FaultyFact is { Fault: { } fault } && (isMain || fault.Code != FactFault.Conflict);
    }

    private static string ConceptsOf(TaggedAmount amount) => string.Join(" + ", amount.Facts.Select(fact => fact.Concept).Distinct());

    private void ReportWhatIsLeftOut()
    {
        foreach (var (item, amount, _) in Items)
        {
            if (amount.FaultyFact is not { Fault: { } fault } fact)
                continue;
            var message = UserMessage.Of("fact-left-out", $"{fault.Message} So {item} was left out.");
            Report(Severity.Flagged, fault.Code, message, fact.Concept);
        }

        if (!Items.Any(found => found.Item.IsFlow) && book.OddSpanAt(end) is { Start: { } start })
        {
            var message = UserMessage.Of(
                "flows-over-odd-span",
                $"The flows from {start:O} to {end:O} were left out, because they do not cover 3, 6, 9 or 12 months. "
                + $"The balance sheet was kept.");
            Report(Severity.Notice, "odd-span", message);
        }
    }
}

using System.Text.Json;
using Monitoring.Analysis;
using Monitoring.Analysis.Statements;
using Monitoring.Import.Json;
using Monitoring.Import.Xbrl.Facts;
using Monitoring.Import.Xbrl.Reports;
using Monitoring.Import.Xbrl.Taxonomies;

namespace Monitoring.Import.Sec;

/// <summary>
/// The facts of one filing with the SEC, under one taxonomy and in one currency. They go by their own dates, since <c>fy</c> and
/// <c>fp</c> describe the filing, and not the fact.
/// </summary>
internal sealed class Submission(string form, DateOnly filed, FactBook book)
{
    private static readonly (string Prefix, Taxonomy Taxonomy)[] Taxonomies = [("us-gaap", UsGaap.Taxonomy), ("ifrs-full", Ifrs.Taxonomy)];

    public string Form => form;

    public DateOnly Filed => filed;

    public FactBook Book => book;

    /// <summary>Statements on different bases cannot be added or compared.</summary>
    public (Taxonomy Taxonomy, string Currency) Basis => (book.Taxonomy, book.Currency);

    /// <summary>The dates that have total and current assets, the oldest first.</summary>
    public IReadOnlyList<DateOnly> BalanceDates =>
        field ??= [.. book.Dates.Where(date => book.Has(Item.TotalAssets, date) && book.Has(Item.CurrentAssets, date)).Order()];

    public bool IsAmendment => form.EndsWith("/A", StringComparison.Ordinal);

    /// <summary>Whether it is a yearly or quarterly report. Other forms, such as 8-K, repeat old periods on a new basis.</summary>
    public bool IsPeriodic => form is ['1', '0', '-', ..] or ['2' or '4', '0', '-', 'F', ..];

    /// <summary>All the filings in a company's <c>facts</c>, the oldest first.</summary>
    public static List<Submission> AllOf(JsonElement facts, CancellationToken cancellation)
    {
        var all = new Dictionary<(string? Number, string Form, DateOnly Filed, Taxonomy, string Currency), Submission>();
        string? badPeriod = null;
        foreach (var (taxonomy, concept, currency, fact) in Listed(facts))
        {
            cancellation.ThrowIfCancellationRequested();
            if (FactPeriod.Parse(fact.Text("start"), fact.Text("end")) is not { } period)
            {
                badPeriod ??= $"{fact.Text("start")} {fact.Text("end")}".Trim();
                continue;
            }

            var form = Excerpt.Of(fact.Text("form")) ?? "filing";
            var filed = FactPeriod.DayOf(fact.Text("filed")) ?? default;
            var key = (fact.Text("accn"), form, filed, taxonomy, currency);
            if (!all.TryGetValue(key, out var submission))
                all[key] = submission = new(form, filed, new(taxonomy, currency));
            submission.Book.Add(period, Parse(concept, fact.Text("val"), period));
        }

        // Real files have a few mistyped years, so a bad date is the file's fault only if no date can be read.
        if (all.Count == 0 && badPeriod is not null)
            throw XbrlReport.BadPeriod(badPeriod);
        return [.. all.OrderBy(each => each.Key.Filed).ThenBy(each => each.Key.Number, StringComparer.Ordinal).Select(each => each.Value)];
    }

    /// <summary>Whether the quarter is the one that it reports on, and not one that it repeats for comparison.</summary>
    public bool IsFor(Quarter period) => Quarter.EndingNearest(BalanceDates is [.., var last] ? last : book.Dates.Max()) == period;

    public bool HasWholeBalance(DateOnly date) => book.Has(Item.Equity, date) && book.Has(Item.CurrentLiabilities, date);

    private static IEnumerable<(Taxonomy, string Concept, string Currency, JsonElement Fact)> Listed(JsonElement facts) =>
        from known in Taxonomies
        from concept in facts.Member(known.Prefix).Members()
        from unit in concept.Value.Member("units").Members()
        let names = (Concept: concept.Name, Unit: unit.Name)
        where Labels.IsCurrency(names.Unit) && unit.Value.ValueKind == JsonValueKind.Array
        from fact in unit.Value.EnumerateArray()
        select (known.Taxonomy, names.Concept, names.Unit, fact);

    private static Fact Parse(string concept, string? text, FactPeriod period) =>
        NumberFormats.Parse(text ?? "", NumberFormat.Plain) is { } amount
            ? new(concept, amount)
            : new(concept, 0) { Fault = FactFault.NotANumber(period.End, text) };
}

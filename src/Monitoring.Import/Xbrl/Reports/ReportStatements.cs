using System.Text.RegularExpressions;
using Monitoring.Analysis;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;
using Monitoring.Import.Collecting;
using Monitoring.Import.Values;
using Monitoring.Import.Xbrl.Facts;
using Monitoring.Import.Xbrl.Taxonomies;

namespace Monitoring.Import.Xbrl.Reports;

/// <summary>Makes a report's statement from its latest balance sheet. Its earlier columns become comparatives.</summary>
internal static partial class ReportStatements
{
    public static void File(XbrlReport report, string file, Intake intake)
    {
        var entities = report.Facts.GroupBy(fact => fact.Context).GroupBy(facts => EnterpriseOf(facts.Key), facts => facts.AsEnumerable())
            .Select(entity => (Code: entity.Key, Sets: SetsOf([.. entity.SelectMany(facts => facts)])))
            .Where(entity => entity.Sets.Count > 0)
            .ToList();
        if (entities.Count == 0)
            throw NoBalance(report);

        foreach (var (code, sets) in entities)
        {
            var enterprise = code ?? intake.Options.Enterprise ?? throw new UnreadableFileException(
                "no-enterprise",
                UserMessage.Of("xbrl-without-entity", "The report does not identify its entity. Pass --enterprise."));
            File(sets, enterprise, entities.Count == 1 ? report.Name : null, file, intake);
        }
    }

    private static void File(List<StatementSet> sets, string enterprise, string? name, string file, Intake intake)
    {
        var chosen = sets.OrderByDescending(set => set.End).ThenByDescending(set => HasWholeBalance(set.Book, set.End))
            .ThenBy(set => set.ScopeRank).ThenByDescending(set => set.Size).First();
        var statement = new TaggedStatement(file, enterprise, chosen.Book, chosen.End, intake);
        if (!chosen.Book.Has(Item.CurrentAssets, chosen.End) && !chosen.Book.Has(Item.CurrentLiabilities, chosen.End))
        {
            var message = UserMessage.Of(
                "xbrl-balance-not-classified",
                "The balance sheet does not give current assets and current liabilities. Banks and insurers do not report them.");
            statement.Report(Severity.Refused, "no-balance", message);
            intake.CountRefused();
            return;
        }

        if (chosen.OtherCurrencies.Count > 0)
        {
            var message = UserMessage.Of(
                "xbrl-other-currencies",
                $"The amounts in {chosen.OtherCurrencies} were left out, because the balance sheet is in {chosen.Book.Currency}.");
            statement.Report(Severity.Notice, "other-basis", message);
        }

        statement.File(name, ComparativesOf(chosen.Book, statement.Period));
    }

    /// <summary>A report may hold the group's set and the parent's, or one in each of two currencies. They are never mixed.</summary>
    private static List<StatementSet> SetsOf(List<ReportedFact> facts)
    {
        var sets = new List<StatementSet>();
        foreach (var taxonomy in facts.GroupBy(fact => fact.Taxonomy))
        {
            var byScope = taxonomy.ToLookup(fact => ScopeOf(fact.Context, taxonomy.Key));
            foreach (var (rank, scope) in taxonomy.Key.Scopes.Index())
            {
                var books = BooksOf(byScope[scope], taxonomy.Key, scope);
                sets.AddRange(books.Select(book => SetOf(book, rank, books)).OfType<StatementSet>());
            }
        }

        return sets;
    }

    private static string ScopeOf(FactContext context, Taxonomy taxonomy) =>
        context.Members.FirstOrDefault(taxonomy.Scopes.Contains) ?? "";

    /// <summary>One book for each currency.</summary>
    private static List<FactBook> BooksOf(IEnumerable<ReportedFact> facts, Taxonomy taxonomy, string scope)
    {
        var books = new Dictionary<string, FactBook>();
        var headcounts = new List<ReportedFact>();
        foreach (var reported in facts)
        {
            var fact = WithMembers(reported, scope);
            if (taxonomy.HeadcountConcepts.Contains(fact.Concept))
            {
                headcounts.Add(reported);
            }
            else if (reported.Currency is { } currency)
            {
                if (!books.TryGetValue(currency, out var book))
                    books[currency] = book = new(taxonomy, currency);
                book.Add(reported.Context.Period, fact);
            }
        }

        foreach (var book in books.Values)
            headcounts.ForEach(headcount => book.Add(headcount.Context.Period with { Start = null }, headcount.Fact));
        return [.. books.Values];
    }

    private static Fact WithMembers(ReportedFact reported, string scope)
    {
        if (reported.Context.Members.Count == 0)
            return reported.Fact;
        var members = reported.Context.Members.Where(member => member != scope).Order(StringComparer.Ordinal);
        return reported.Fact with { Concept = string.Join('@', members.Prepend(reported.Fact.Concept)) };
    }

    /// <summary>Null if the book has no balance sheet.</summary>
    private static StatementSet? SetOf(FactBook book, int scopeRank, List<FactBook> inEachCurrency)
    {
        var dates = book.Dates.Where(date => HasBalance(book, date)).ToList();
        if (dates.Count == 0)
            return null;

        var end = dates.Max();
        var others = inEachCurrency.Where(other => other != book && other.ItemsAt(end).Exists(found => found.Item.IsMoney));
        return new(book, end, scopeRank, [.. others.Select(other => other.Currency)]);
    }

    /// <summary>A note may give one total for some other date, such as that of an acquisition.</summary>
    private static bool HasBalance(FactBook book, DateOnly date) =>
        book.Has(Item.TotalAssets, date) && (book.Has(Item.Equity, date) || book.Has(Item.CurrentLiabilities, date));

    private static bool HasWholeBalance(FactBook book, DateOnly date) =>
        book.Taxonomy.Items.All(item => !item.IsRequired || book.Has(item, date));

    /// <summary>Opening equity and cash stand at dates that have no balance sheet, and are left out.</summary>
    private static Comparative[] ComparativesOf(FactBook book, Quarter period)
    {
        // An opening balance that is restated for 1 January must not replace that of 31 December.
        var earlier = book.Dates.Where(date => Quarter.EndingNearest(date) < period).OrderDescending();
        return Comparatives.Merge(earlier.Select(date =>
        {
            var hasBalance = HasWholeBalance(book, date);
            var items = book.ItemsAt(date).Where(found => found.Item.IsFlow || hasBalance);
            return new Comparative(Quarter.EndingNearest(date), TaggedStatement.AmountsOf(items));
        }));
    }

    /// <summary>An LEI stays as it is. A CIK has 10 digits, and a UK company number or an EDRPOU code has 8 characters.</summary>
    private static string? EnterpriseOf(FactContext context)
    {
        if (Labels.Tidy(context.Entity) is not { } code)
            return null;
        var scheme = context.Scheme ?? "";
        if (scheme.Contains("sec.gov", StringComparison.OrdinalIgnoreCase))
            return code.PadLeft(10, '0');
        var isBritish = scheme.Contains("companieshouse", StringComparison.OrdinalIgnoreCase);
        if (isBritish && LetteredNumber().Match(code) is { Success: true } number)
            return number.Groups[1].Value.ToUpperInvariant() + number.Groups[2].Value.PadLeft(6, '0');
        return Codes.Edrpou(code);
    }

    private static UnreadableFileException NoBalance(XbrlReport report)
    {
        if (report.Facts.Count == 0 && report.UnknownNamespace is { } address)
            return new(
                "unknown-taxonomy",
                UserMessage.Of(
                    "xbrl-taxonomy-unknown",
                    $"The report's figures are tagged under {Excerpt.Of(address)}. "
                    + $"Only IFRS, US GAAP and the UK's FRC taxonomy can be read."));
        return new(
            "no-balance",
            UserMessage.Of(
                "xbrl-without-balance",
                "The report has no tagged balance sheet: no date has total assets with equity or current liabilities."));
    }

    [GeneratedRegex("^([A-Za-z]{2}) ?([0-9]{1,6})$")]
    private static partial Regex LetteredNumber();

    /// <param name="End">The date of its latest balance sheet.</param>
    /// <param name="ScopeRank">Its place among the taxonomy's <see cref="Taxonomy.Scopes"/>.</param>
    private sealed record StatementSet(FactBook Book, DateOnly End, int ScopeRank, IReadOnlyList<string> OtherCurrencies)
    {
        /// <summary>A translation for the reader's convenience covers fewer years and lines than the statements themselves.</summary>
        public int Size => Book.Dates.Sum(date => Book.ItemsAt(date).Count);
    }
}

using System.Text;
using Monitoring.Analysis.Statements;
using Monitoring.Import.Tests.Support;
using static Monitoring.Import.Tests.Support.Files;

namespace Monitoring.Import.Tests.Xbrl;

/// <summary>What becomes of a report, whatever its syntax or its wrapping.</summary>
public sealed class ReportTests
{
    private static readonly TaggedReport TwoYears = TaggedReport.Ifrs().Tagged("Revenue=900 ProfitLoss=-40", "year")
        .Tagged("Revenue@EuropeMember=300", "year").Tagged("Equity@RetainedEarningsMember=70")
        .Balance("before").Tagged("Revenue=800", "year before").Tagged("Equity=440", "opening");

    private static readonly Dictionary<string, InputFile[]> Wrappings = new()
    {
        ["inline"] = [Of(TwoYears.AsInline())],
        ["inline of 2008"] = [Of(TwoYears.AsInline(inline: "http://www.xbrl.org/2008/inlineXBRL"))],
        ["inline in UTF-16"] = [Of(TwoYears.AsInline().ReplaceLineEndings("\r\n"), Encoding.Unicode)],
        ["inline after a long comment"] =
            [Of(TwoYears.AsInline().Replace("<html", $"<!--{new string('x', 30_000)}--><html", StringComparison.Ordinal))],
        ["instance"] = [Of($"\n{TwoYears.AsInstance()}", Encoding.UTF8)],
        ["json"] = [Of(TwoYears.AsJson())],
        ["json with its facts first"] = [Of(TwoYears.AsJson(factsFirst: true), Encoding.BigEndianUnicode)],
        ["json with spaces in its times"] = [Of(TwoYears.AsJson().Replace("T00:", " 00:", StringComparison.Ordinal))],
        ["package"] = [TaggedReport.Package(Of(TwoYears.AsInline(), "acme/reports/a.xhtml"))],
        ["package in a zip"] = [Zipped([TaggedReport.Package(Of(TwoYears.AsJson(), "acme/reports/a.json"))])],
        ["unpacked package"] = [.. TaggedReport.SupportFiles(), Of(TwoYears.AsInline())],
        ["two syntaxes together"] = [Of(TwoYears.AsInline()).Gzipped(), Of(TwoYears.AsJson())],
    };

    public static TheoryData<string> WrappingNames => [.. Wrappings.Keys];

    [Theory]
    [MemberData(nameof(WrappingNames))]
    public void The_latest_year_is_the_statement_and_the_one_before_is_its_comparative(string wrapping)
    {
        var loaded = Load(Wrappings[wrapping]);

        const string Balance = "total_assets=1000 current_assets=600 equity=500 current_liabilities=200";
        var statement = loaded.Only();
        Assert.Equal((TaggedReport.Lei, "2024Q4", "EUR"), (loaded.Enterprises[0].Code, $"{statement.Period}", statement.Currency));
        Assert.Equal(Amounts.Parse($"{Balance} revenue=900/12 net_profit=-40/12"), statement.Amounts);
        Assert.Equal([new(new(2023, 4), Amounts.Parse($"{Balance} revenue=800/12"))], statement.Comparatives);
    }

    [Fact]
    public void The_documents_of_one_folder_in_a_package_make_one_report()
    {
        var report = TaggedReport.Ifrs();
        var income = report.Page("""<i:nonFraction name="t:Revenue" contextRef="year" unitRef="EUR">900</i:nonFraction>""");

        var loaded = Load(TaggedReport.Package(Of(income, "acme/reports/set/1.xhtml"), Of(report.AsInline(), "acme/reports/set/2.xhtml")));

        Assert.Equal(900, loaded.Only().Amounts[Item.Revenue]);
        Assert.Empty(loaded.Problems);
        Assert.Contains("send its whole package", Load(income).Refusal().Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("http://www.companieshouse.gov.uk/", " 5078 ", "00005078")]
    [InlineData("http://www.companieshouse.gov.uk/", "sc4242", "SC004242")]
    [InlineData("http://example.org/edrpou", "123456", "00123456")]
    [InlineData("http://www.sec.gov/CIK", "4242", "0000004242")]
    public void The_enterprise_is_the_entitys_identifier(string scheme, string entity, string code) =>
        Assert.Equal(code, Load(TaggedReport.Ifrs(scheme, entity).AsInline()).Enterprises[0].Code);

    [Theory]
    [InlineData("CurrentAssets@Consolidated=900 Creditors@WithinOneYear@Consolidated=300 Equity@Consolidated=600", 900, null)]
    [InlineData("Equity@Consolidated=600", 100, 7)]
    public void A_UK_group_is_taken_if_its_balance_is_tagged_and_never_mixed_with_its_parent(string group, int assets, int? profit)
    {
        var report = TaggedReport.Uk().Tagged("CurrentAssets=100 Creditors@WithinOneYear=40 Equity=60").Tagged("ProfitLoss=7", "year");

        var amounts = Load(report.Tagged(group).AsInline()).Only().Amounts;

        Assert.Equal((assets, profit), (amounts[Item.TotalAssets], amounts[Item.NetProfit]));
    }

    [Fact]
    public void Opening_cash_and_equity_are_no_balance_sheet()
    {
        var report = TaggedReport.Uk().Tagged("CurrentAssets=100 Creditors@WithinOneYear=40 Equity=60")
            .Tagged("CashCashEquivalents=9 Equity=50", "before");

        Assert.Empty(Load(report.AsInline()).Only().Comparatives);
    }

    [Fact]
    public void Flows_over_five_months_are_left_out_with_a_note()
    {
        var loaded = Load(TaggedReport.Ifrs().Tagged("Revenue=90 AverageNumberOfEmployees=3", "stub").AsInline());

        Assert.Equal((null, 3), (loaded.Only().Amounts[Item.Revenue], loaded.Only().Amounts[Item.Headcount]));
        Assert.Contains("from 2024-08-07 to 2024-12-31 were left out", Assert.Single(loaded.Problems).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Amounts_in_another_currency_are_left_out_with_a_note()
    {
        var loaded = Load(TaggedReport.Ifrs().Tagged("Revenue=900", "year", "USD").AsJson());

        Assert.Equal(("EUR", null), (loaded.Only().Currency, loaded.Only().Amounts[Item.Revenue]));
        Assert.Contains("in USD were left out", Assert.Single(loaded.Problems).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_conflict_refuses_a_main_item_and_costs_any_other_only_itself()
    {
        var refusal = Load(TaggedReport.Ifrs().Tagged("Assets=1100").AsInline()).Refusal();
        var flagged = Load(TaggedReport.Ifrs().Tagged("Inventories=70 Inventories=90 Goodwill=1 Goodwill=2").AsInline());

        Assert.Equal(("conflicting-facts", "Assets"), (refusal.Code, refusal.Column));
        Assert.Contains("as 1,000 and as 1,100", refusal.Message, StringComparison.Ordinal);
        Assert.Null(flagged.Only().Amounts[Item.Inventories]);
        Assert.Equal((Severity.Flagged, "Inventories"), (Assert.Single(flagged.Problems).Severity, flagged.Problems[0].Column));
    }

    [Theory]
    [InlineData("Revenue=900", "no tagged balance sheet")]
    [InlineData("Assets=1000 Equity=90", "Banks and insurers")]
    [InlineData("Assets=1000 Equity=90 CurrentLiabilities=5", "is required")]
    public void A_report_without_a_whole_balance_sheet_is_refused_with_the_reason(string facts, string reason) =>
        Assert.Contains(reason, Load(TaggedReport.EmptyIfrs().Tagged(facts).AsInstance()).Refusal().Message, StringComparison.Ordinal);

    [Fact]
    public void An_unknown_taxonomy_is_named()
    {
        var refusal = Load(new TaggedReport("http://example.org/gaap", "id", "1").Balance("now").AsInline()).Refusal();

        Assert.Contains("tagged under http://example.org/gaap", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_package_of_only_a_taxonomy_is_refused() => Assert.Equal("no-report", Load(TaggedReport.Package()).Refusal().Code);
}

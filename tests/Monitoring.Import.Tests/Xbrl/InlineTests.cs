using System.Globalization;
using Monitoring.Analysis.Statements;
using Monitoring.Analysis.Tests.Support;
using Monitoring.Import.Tests.Support;
using static Monitoring.Import.Tests.Support.Files;

namespace Monitoring.Import.Tests.Xbrl;

/// <summary>How the markup of an inline report is read.</summary>
public sealed class InlineTests
{
    [Theory]
    [InlineData("format='f:num-dot-decimal' scale='3'", "1,234.5", "1234500")]
    [InlineData("format='f:num-comma-decimal' scale='6' sign='-'", "1.234,5", "-1234500000")]
    [InlineData("format='f:numcommadecimal'", "1&nbsp;234&#160;567", "1234567")]
    [InlineData("format='f:numcommadot' scale='-2'", "\n 1,<b>2</b>34 ", "12.34")]
    [InlineData("format='f:num-dot-decimal-apos'", "1&rsquo;234", "1234")]
    [InlineData("format='f:num-unit-decimal'", "1.234 euro 5 cent", "1234.05")]
    [InlineData("format='f:zerodash'", "&ndash;", "0")]
    [InlineData("format='f:fixed-zero'", "nil", "0")]
    [InlineData("", "1234.5", "1234.5")]
    [InlineData("s:nil='true'", "", null)]
    public void A_number_obeys_its_format_scale_and_sign(string attributes, string text, string? expected)
    {
        var amounts = Load(TaggedReport.Ifrs().AsInline(Number("ProfitLoss", attributes, text))).Only().Amounts;

        Assert.Equal(expected is null ? null : decimal.Parse(expected, CultureInfo.InvariantCulture), amounts[Item.NetProfit]);
    }

    [Theory]
    [InlineData("format='f:num-roman'", "XII", "unknown-number-format")]
    [InlineData("format='own:num-dot-decimal'", "12", "unknown-number-format")]
    [InlineData("format='f:num-dot-decimal'", "1.234,5", "not-a-number")]
    [InlineData("format='f:num-dot-decimal'", "1,5", "not-a-number")]
    [InlineData("format='f:zerodash'", "12", "not-a-number")]
    [InlineData("", "1,234", "not-a-number")]
    [InlineData("sign='-'", "-12", "not-a-number")]
    [InlineData("scale='thousands'", "12", "not-a-number")]
    [InlineData("scale='20'", "12", "not-a-number")]
    public void A_number_that_cannot_be_read_refuses_the_statement_only_if_it_is_needed(string attributes, string text, string code)
    {
        var refusal = Load(TaggedReport.Ifrs().AsInline(Number("Revenue", attributes, text))).Refusal();

        Assert.Equal((code, "Revenue", text), (refusal.Code, refusal.Column, refusal.Value));
        Assert.Empty(Load(TaggedReport.Ifrs().AsInline(Number("AuditorsRemuneration", attributes, text))).Problems);
    }

    [Fact]
    public void Facts_may_be_nested_hidden_or_repeated_in_round_figures()
    {
        var nested = Number("ProfitLoss", "", Number("ProfitLossBeforeTax", "sign='-'", "40"));
        var markup = $"""
            <i:nonNumeric name="t:DisclosureOfRevenueExplanatory" contextRef="year">It was
            {Number("Revenue", "scale='6' decimals='-5'", "1.2")} million.</i:nonNumeric>
            {nested}<i:hidden>{Number("Revenue", "decimals='0'", "1234567")}</i:hidden>
            <i:nonFraction name="own:CostOfSales" contextRef="year" unitRef="EUR">5</i:nonFraction>
            """;

        var amounts = Load(TaggedReport.Ifrs().AsInline(markup)).Only().Amounts;

        Assert.Equal((1_234_567, 40, -40), (amounts[Item.Revenue], amounts[Item.NetProfit], amounts[Item.PretaxProfit]));
        Assert.Null(amounts[Item.CostOfSales]);
    }

    [Fact]
    public void A_headcount_is_not_scaled_like_a_percentage() => Assert.Equal(
        3, Load(TaggedReport.Ifrs().AsInline(Number("AverageNumberOfEmployees", "scale='-2'", "3"))).Only().Amounts[Item.Headcount]);

    [Fact]
    public void Of_the_text_only_the_enterprises_name_is_kept()
    {
        const string Markup = """
            <i:nonNumeric name="t:NameEntityOfficer" contextRef="year">Ann Director</i:nonNumeric>
            <i:nonNumeric name="t:NameOfReportingEntityOrOtherMeansOfIdentification" contextRef="year">Caf&eacute;
              <b>&amp; Co</b><i:exclude> signed by Ann Director</i:exclude></i:nonNumeric>
            """;
        const string Doctype = """<!DOCTYPE html PUBLIC "-//W3C//DTD XHTML 1.0 Strict//EN" "xhtml1-strict.dtd">""";

        var loaded = Load(TaggedReport.Ifrs().AsInline(Markup).Replace("<html", $"{Doctype}<html", StringComparison.Ordinal));

        Assert.Equal("Café & Co", loaded.Only().Name);
        Assert.Empty(loaded.Problems);
    }

    [Theory]
    [InlineData("<html", "<!DOCTYPE html [<!ENTITY a 'b'>]><html", "dtd")]
    [InlineData("</body></html>", "", "bad-xml")]
    [InlineData("2024-12-31", "31.12.2024", "bad-period")]
    [InlineData("<x:unit id=\"EUR\"", "<x:unit id=\"other\"", "bad-xbrl")]
    public void A_damaged_report_is_refused_with_its_cause(string sound, string damaged, string code) =>
        Assert.Equal(code, Load(TaggedReport.Ifrs().AsInline().Replace(sound, damaged, StringComparison.Ordinal)).Refusal().Code);

    [Theory]
    [InlineData("<!doctype html><html><body>Annual report<br></body></html>")]
    [InlineData("<html xmlns='http://www.w3.org/1999/xhtml'><title>DECLARATION</title></html>")]
    public void A_page_without_tags_is_refused_as_such(string page) =>
        Assert.Contains("HTML page with no XBRL tags", Load(page).Refusal().Message, StringComparison.Ordinal);

    [Fact]
    public void Nesting_may_be_deep_but_not_endless()
    {
        static string Nested(int depth) => string.Concat(Enumerable.Repeat("<b>", depth).Concat(Enumerable.Repeat("</b>", depth)));

        Assert.Equal(1, Load(TaggedReport.Ifrs().AsInline(Nested(200))).Accepted);
        Assert.Equal("too-deep", Load(TaggedReport.Ifrs().AsInline(Nested(2_000))).Refusal().Code);
    }

    [Fact]
    public void Pictures_and_fonts_are_not_held_in_memory()
    {
        var data = string.Concat(Enumerable.Repeat("QUJDREVGR0hJSktMTU5PUFFSU1RVVldY&#10;", 100_000));
        var markup = $"<img src='data:image/png;base64,{data}'/><style>{data}</style>{Number("Revenue", "", "9")}";
        var file = Of(TaggedReport.Ifrs().AsInline(markup));
        Load(TaggedReport.Ifrs().AsInline());

        var allocated = Fuzzer.Allocated(() => Assert.Equal(9, Load(file).Only().Amounts[Item.Revenue]));

        Assert.InRange(allocated, 0, data.Length);
    }

    /// <summary>The text is cut in blocks, and the seeds move their edges through each thing that a cut could break.</summary>
    [Fact]
    public Task Long_texts_are_cut_without_harm() => Fuzzer.Run(
        random =>
        {
            string Long(string piece) => string.Concat(Enumerable.Repeat(piece, random.Next(2_000, 6_000)));
            return $"<!--{Long("a-b-c")}--><p title='{Long("😀&nbsp;")}'><![CDATA[{Long("x]y]z")}]]>{Long("&amp;&#160;")}</p>";
        },
        markup => Assert.Equal(1, Load(TaggedReport.Ifrs().AsInline(markup)).Accepted),
        seeds: 100);

    private static string Number(string concept, string attributes, string text) =>
        $"<i:nonFraction name='t:{concept}' contextRef='year' unitRef='EUR' {attributes}>{text}</i:nonFraction>";
}

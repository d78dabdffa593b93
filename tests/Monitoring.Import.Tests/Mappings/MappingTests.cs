using System.Text;
using Monitoring.Analysis.Statements;
using Monitoring.Analysis.Tests.Support;
using Monitoring.Import.Mappings;
using Monitoring.Import.Previews;
using Monitoring.Import.Tests.Support;
using static Monitoring.Import.Tests.Support.Files;
using static Monitoring.Import.Tests.Support.Reports;

namespace Monitoring.Import.Tests.Mappings;

public sealed class MappingTests
{
    private const string Own = """
        ;Yr 1;Yr 2;Scratch
        All we own;100;200;1
        Quick things;60;120;1
        Ours;70;140;1
        Due soon
        Bank;5;6;1
        Total current liabilities;20;40;1
        Due later
        Bank;10;20;1
        Bread sold;50;70;1
        Cakes sold;45;60;1
        Returns;5;10;1
        Ovens;3;3;1
        """;

    private const string Json = """
        {
          "captions": [
            {"caption": "All we own", "item": "total_assets"},
            {"caption": "quick things", "item": "current_assets"},
            {"caption": "Ours", "item": "equity"},
            {"caption": "Bank", "under": "Due soon", "item": "short_term_debt"},
            {"caption": "Bank", "under": "Due later", "item": "long_term_debt"},
            {"caption": "Bread sold", "item": "revenue"},
            {"caption": "Cakes sold", "item": "revenue"},
            {"caption": "Returns", "item": "revenue", "subtract": true},
            {"caption": "Ovens", "ignore": true},
            {"caption": "Firm", "item": "enterprise"}
          ],
          "headings": [
            {"heading": "Yr 1", "period": "2023"},
            {"heading": "Yr 2", "period": "2024"},
            {"heading": "Scratch", "skip": true},
            {"heading": "Was", "period": "previous"},
            {"heading": "Now", "period": "current"},
            {"heading": "Oak", "enterprise": "001"},
            {"heading": "Elm", "enterprise": "002"}
          ]
        }
        """;

    private static readonly Mapping Mapped = Read(Json).Value!;

    [Fact]
    public void Own_captions_and_headings_are_previewed_and_then_read_by_the_mapping()
    {
        using var before = ImportReader.Read([Of(Own)], OfA with { Preview = true }, TestContext.Current.CancellationToken);
        var after = Load(Own, OfA with { Mapping = Mapped });

        var sheet = Assert.Single(before.Sheets);
        Assert.Equal((0, "unclear-form"), (before.Count, Assert.Single(before.Problems).Code));
        Assert.All(sheet.Columns, column => Assert.Equal((ColumnUse.Unknown, column.Heading), (column.Use, column.MapBy)));
        Assert.Equal(["Due soon", "Due later"], sheet.Captions.Where(row => row.Caption == "Bank").Select(row => row.Under));
        Assert.Equal("current_liabilities", Assert.Single(sheet.Captions, row => row.Use == CaptionUse.Read).Item);

        var amounts = after.In("2024Q4");
        Assert.Equal("A 2023Q4 100/12; A 2024Q4 200/12", after.Outline());
        Assert.Equal((120, 6, 20), (amounts[Item.Revenue], amounts[Item.ShortTermDebt], amounts[Item.LongTermDebt]));
        Assert.Equal("unused-columns", Assert.Single(after.Problems).Code);
    }

    [Fact]
    public void A_mapped_caption_does_not_displace_or_swell_a_total()
    {
        var loaded = Load($"{Under(";2024")}\nBread sold;50", OfA with { Mapping = Mapped });

        Assert.Equal((90, "mapping-not-used"), (loaded.In("2024Q4")[Item.Revenue], Assert.Single(loaded.Problems).Code));
    }

    [Fact]
    public void A_row_that_its_section_rules_out_is_read_once_it_is_mapped_there()
    {
        var report = $"{Under(";2024")}\nCash flow\nInventories;5";
        using var before = ImportReader.Read([Of(report)], OfA with { Preview = true }, TestContext.Current.CancellationToken);
        var row = before.Sheets[0].Captions[^1];

        var mapping = new Mapping { Captions = [new(row.Caption) { Under = row.Under, Item = "inventories" }] };

        Assert.Equal((CaptionUse.Ignored, "unused-captions"), (row.Use, Assert.Single(before.Problems).Code));
        Assert.Equal(5, Load(report, OfA with { Mapping = mapping }).In("2024Q4")[Item.Inventories]);
    }

    [Fact]
    public void It_names_the_enterprises_of_columns_and_of_sheets_and_the_columns_of_a_table()
    {
        var options = new ReadOptions { Mapping = Mapped, Period = new(2024, 4), PeriodMonths = 12 };
        const string Table = "Firm;year;All we own;Quick things;Ours;current_liabilities;Bread sold;Returns\n003;2024;100;60;70;20;50;5";

        Assert.Equal("001 2024Q4 100/12; 002 2024Q4 200/12", Load(Under(";Oak;Elm;Total"), options).Outline());
        Assert.Equal(
            "001 2024Q4 200/12; 002 2024Q4 100/12",
            Load(options, Book(("Oak", Under(";Was;Now")), ("Elm", Under(";Now;Was")), ("Scratch", Under(";2020")))).Outline());
        Assert.Equal(("003 2024Q4 100/12", 45), (Load(Table, options).Outline(), Load(Table, options).In("2024Q4")[Item.Revenue]));
    }

    [Theory]
    [InlineData("""{"captions": [{"caption": "A", "item": "turnover"}]}""", "captions[0].item")]
    [InlineData("""{"captions": [{"caption": "A"}]}""", "captions[0]")]
    [InlineData("""{"captions": [{"caption": "--", "ignore": true}]}""", "captions[0].caption")]
    [InlineData("""{"captions": [{"caption": "A", "ignore": true}, {"caption": "a:", "item": "cash"}]}""", "captions[1].caption")]
    [InlineData("""{"captions": [null]}""", "captions[0]")]
    [InlineData("""{"headings": [{"heading": "Y1", "period": "soon"}]}""", "headings[0].period")]
    [InlineData("""{"headings": [{"heading": "This year", "period": "2024"}]}""", "headings[0].period")]
    [InlineData("""{"headings": [{"heading": "Oak", "enterprise": "1", "skip": true}]}""", "headings[0]")]
    [InlineData("""{"rows": []}""", "rows")]
    [InlineData("""{"format": 2}""", "format")]
    public void A_fault_in_the_file_is_named_by_its_field(string json, string field) =>
        Assert.Equal(field, Assert.Single(Read(json).Findings).Field);

    [Fact]
    public void What_is_written_reads_back() => Assert.Equal(Mapped.Captions, Read(MappingJson.Write(Mapped)).Value!.Captions);

    [Fact]
    public Task A_damaged_mapping_is_refused_or_used() => Fuzzer.Run(Json, damaged =>
    {
        var read = Read(damaged);
        var loaded = Load(Own, OfA with { Mapping = read.Value });
        Assert.True(read.IsRefused ? read.Findings.Count > 0 : loaded.Accepted + loaded.Problems.Count > 0);
    });

    private static Analysis.Documents.Checked<Mapping> Read(string json) => MappingJson.Read(Encoding.UTF8.GetBytes(json));
}

using System.IO.Compression;
using Monitoring.Import.Tests.Support;
using static Monitoring.Import.Tests.Support.Files;

namespace Monitoring.Import.Tests;

public sealed class LimitTests
{
    private static readonly InputFile Sound = Of(Csv(Bakery.Table()), "sound.csv");

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(2000, 1)]
    [InlineData(2001, 0)]
    public void A_table_may_have_2000_columns(int columns, int accepted)
    {
        var table = Bakery.Table([.. Enumerable.Range(0, columns - Bakery.Table()[0].Length).Select(extra => ($"x{extra}", (object?)1))]);
        var json =
            $"[{{{string.Join(',', table[0].Zip(table[1], (name, value) => FormattableString.Invariant($"\"{name}\":\"{value}\"")))}}}]";

        Assert.All([Load(Csv(table)), Load(json), Load(Workbook.Xlsx(new Sheet("Wide", table)))], loaded =>
            Assert.Equal(
                (accepted, accepted == 0 ? "too-many-columns" : "unused-columns"), (loaded.Accepted, Assert.Single(loaded.Problems).Code)));
    }

    [Fact]
    public void Nesting_stops_at_64()
    {
        InputFile[] files =
        [
            Of($"[{{\"a\":{new string('[', 100)}{new string(']', 100)}}}]"),
            Of(Bakery.AsXml("S0100115", string.Concat(Enumerable.Repeat("<a>", 100)))),
            Enumerable.Range(0, 65).Aggregate(Sound, (file, level) => level % 2 == 0 ? file.Gzipped() : Zipped([file])),
        ];

        Assert.All(files, file => Assert.Equal("too-deep", Load(file).Refusal().Code));
        Assert.Equal(1, Load(Enumerable.Range(0, 64).Aggregate(Sound, (file, _) => file.Gzipped())).Accepted);
    }

    [Fact]
    public void Sizes_are_held_packed_and_unpacked()
    {
        var (limits, large) =
            (new Limits { FileBytes = 5_000, UnpackedBytes = 50_000 }, Of(Csv(Bakery.Table()) + new string('\n', 60_000)));

        Assert.All([large, large.Gzipped(), Zipped([large]), Zipped([large.Gzipped()])], file =>
        {
            using var contents = ImportReader.Read([Sound, file], new(), limits, TestContext.Current.CancellationToken);
            Assert.Equal((1, "too-large"), (contents.Count, Assert.Single(contents.Problems).Code));
        });
    }

    [Theory]
    [InlineData("enterprise,period\n", "\n")]
    [InlineData("", ",,\r\n")]
    [InlineData("{\"enterprise\":1}\n", "\n")]
    [InlineData("[", "][][")]
    public void Empty_lines_are_limited_and_cost_no_other_file(string start, string line)
    {
        var empty = Of(start + string.Concat(Enumerable.Repeat(line, 20_000))).Gzipped();
        var spaced = Of($"\n\n{Csv(Bakery.Table())}");

        using var contents = ImportReader.Read([empty, spaced], new(), new() { EmptyLines = 10_000 }, Cancellation);

        Assert.Equal(1, contents.Count);
        Assert.Equal("too-many-empty-lines", Assert.Single(contents.Problems).UserMessage!.Code);
    }

    [Fact]
    public void Empty_lines_are_counted_over_the_whole_archive()
    {
        var members = Enumerable.Range(0, 3).Select(number => Of(Csv(Bakery.Table()) + new string('\n', 4_000), $"{number}.csv"));

        using var contents = ImportReader.Read([Zipped(members)], new(), new() { EmptyLines = 10_000 }, Cancellation);

        Assert.Equal("all.zip/2.csv", Assert.Single(contents.Problems, problem => problem.Code == "too-large").File);
    }

    [Fact]
    public void The_lines_of_a_file_are_limited()
    {
        var file = Of(Csv(Bakery.Table()) + string.Concat(Enumerable.Repeat("\nx", 100)));

        using var contents = ImportReader.Read([file], new(), new() { Lines = 100 }, Cancellation);

        Assert.Equal("too-many-lines", Assert.Single(contents.Problems).UserMessage!.Code);
    }

    [Fact]
    public void Rows_above_a_header_cannot_fill_the_memory()
    {
        var file = Of(string.Concat(Enumerable.Repeat(new string('x', 1 << 20) + "\n", 20)) + Csv(Bakery.Table()));

        Assert.Equal("held-rows-too-large", Load(file).Refusal().UserMessage!.Code);
    }

    [Fact]
    public void No_problem_repeats_a_huge_value()
    {
        var huge = new string('9', 100_000);
        string[] columns = ["edrpou", "name", "kved", "group", "tags", "period", "months", "unit", "currency", "cash", huge];

        Assert.All(columns, column =>
        {
            var problems = Load(Csv(Bakery.Table((column, huge)))).Problems;
            Assert.NotEmpty(problems);
            Assert.All(problems, problem => Assert.InRange(problem.ToString().Length, 0, 5_000));
        });
    }

    [Fact]
    public void Problems_of_admission_past_the_limit_are_counted()
    {
        var rows = Enumerable.Range(0, 20_001).Select(code => $"E{code:00000},2024,9,5,4,4,-1,-1,-1,-1,-1");
        const string Header = "enterprise,period,total_assets,current_assets,equity,current_liabilities,"
            + "cash,inventories,receivables,fixed_assets,trade_payables";

        var problems = Load(string.Join('\n', rows.Prepend(Header))).Problems;

        Assert.Equal("E19999", problems[^2].Enterprise);
        Assert.Equal("There are 5 more problems, which are counted but not listed.", problems[^1].Message);
    }

    [Fact]
    public void An_archive_that_was_cut_short_or_changed_is_refused()
    {
        var stored = Zipped([Sound], CompressionLevel.NoCompression).Bytes();
        stored[stored.AsSpan().IndexOf("14000"u8)] = (byte)'9';

        Assert.All([Sound.Gzipped().Bytes()[..^12], Zipped([Sound]).Bytes()[..^30], stored], bytes =>
            Assert.Equal(("damaged-file", 0), (Load(Of(bytes)).Refusal().Code, Load(Of(bytes)).Accepted)));
    }

    [Fact]
    public void A_bad_member_is_named_and_costs_no_other()
    {
        var loaded = Load(Zipped([Of("<DECLAR>", "звіти/bad.xml"), Sound]));

        Assert.Equal((1, "all.zip/звіти/bad.xml"), (loaded.Accepted, loaded.Refusal().File));
    }

    [Fact]
    public void An_archive_with_no_statement_is_a_failure() => Assert.True(Load(Zipped([Of("%PDF-1.7", "scan.pdf")])).HasUnreadableFile);

    [Fact]
    public void Filings_parked_on_disk_come_back_the_same()
    {
        InputFile[] files =
        [
            Of(Csv(Bakery.Table(("period", "2022"), ("tags", "a;b"), ("group", "G")))), Bakery.Form("S0100215", "A#", Bakery.Income),
            Of(Bakery.AsXml("S0100115", Bakery.Elements("B#", Bakery.Balance) + Bakery.Elements("A#", Bakery.Balance, 0.5m))),
        ];

        Assert.Equal(Describe(Limits.Stated), Describe(new() { FilingsInMemory = 0 }));

        List<string> Describe(Limits limits)
        {
            using var contents = ImportReader.Read(files, new(), limits, TestContext.Current.CancellationToken);
            Assert.Equal(2, contents.Count);
            return [.. contents.Enterprises.Single().Filings.Select(sourced => sourced.Filing).Select(filing =>
                $"{filing.Statement with { Comparatives = [] }} {string.Concat(filing.Statement.Comparatives)} "
                + $"{filing.Group} {string.Concat(filing.Tags ?? [])}")];
        }
    }
}

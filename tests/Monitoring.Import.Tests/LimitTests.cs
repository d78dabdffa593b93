using System.IO.Compression;
using Monitoring.Import.Tests.Support;
using static Monitoring.Import.Tests.Support.Files;

namespace Monitoring.Import.Tests;

public sealed class LimitTests
{
    private static readonly InputFile Sound = Of(Csv(Bakery.Table()), "sound.csv");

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

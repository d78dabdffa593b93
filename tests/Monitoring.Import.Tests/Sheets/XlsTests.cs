using System.Text;
using Monitoring.Analysis.Statements;
using Monitoring.Import.Tests.Support;
using static Monitoring.Import.Tests.Support.Files;
using static Monitoring.Import.Tests.Support.Workbook;

namespace Monitoring.Import.Tests.Sheets;

public sealed class XlsTests
{
    private const int Dimensions = 0x200, MulRk = 0xBD, MergeCells = 0xE5, Sst = 0xFC, Continue = 0x3C, LabelSst = 0xFD;

    private static readonly Sheet[] Table = [new("A", Bakery.Table())];

    [Fact]
    public void Stated_sizes_are_not_trusted()
    {
        byte[] strings = Record(Sst, U32(int.MaxValue), U32(int.MaxValue));
        byte[] sizes =
        [
            .. Record(Dimensions, U32(0), U32(2_000_000_000), U16(0), U16(65_535), U16(0)),
            .. Record(MergeCells, U16(65_535), U16(0), U16(65_535), U16(0), U16(65_535)),
            .. Record(MulRk, U16(1), U16(5), U16(0), U32((100 << 2) | 2), U16(65_535)),
        ];

        Assert.Equal(900_050, Load(Xls(Table, strings, sizes)).Only().Amounts[Item.TotalAssets]);
    }

    [Fact]
    public void A_shared_string_may_change_its_width_where_it_is_continued()
    {
        byte[] strings =
        [
            .. Record(Sst, U32(2), U32(2), U16(1), [0x08], U16(1), "x"u8.ToArray(), U16(0)),
            .. Record(Continue, U16(0), U16(7), [0], "LLC "u8.ToArray()),
            .. Record(Continue, [1], Encoding.Unicode.GetBytes("Мак")),
        ];

        Assert.Equal("LLC Мак", Load(Xls(Table, strings, Record(LabelSst, U16(1), U16(1), U16(0), U32(1)))).Only().Name);
    }

    [Theory]
    [InlineData(32_768, 1, "workbook-value-too-long")]
    [InlineData(32_000, 2_200, "workbook-text-too-large")]
    public void Long_text_is_limited(int length, int cells, string message)
    {
        var strings = Record(Sst, U32(1), U32(1), U16(length), [0], Encoding.ASCII.GetBytes(new string('x', length)));
        var uses = Enumerable.Range(2, cells).SelectMany(row => Record(LabelSst, U16(row), U16(0), U16(0), U32(0)));

        Assert.Equal(message, Load(Xls([new("A", [])], strings, [.. uses])).Refusal().UserMessage!.Code);
    }

    [Theory]
    [InlineData(30, 31)] // The size of a sector is 2 to this power.
    [InlineData(512 + (4 * 2), 2)] // The sector of the small streams leads back to itself.
    [InlineData(1024 + 128 + 120, int.MaxValue)] // The workbook's length.
    public void A_damaged_container_is_refused(int offset, int value)
    {
        var bytes = Xls(Table).Bytes();
        U32(value).CopyTo(bytes, offset);

        Assert.Equal("damaged-file", Load(Of(bytes)).Refusal().Code);
    }
}

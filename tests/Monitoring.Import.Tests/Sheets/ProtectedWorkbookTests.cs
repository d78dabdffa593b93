using System.Text;
using ExcelDataReader;
using Monitoring.Import.Tests.Support;
using static Monitoring.Import.Tests.Support.Files;

namespace Monitoring.Import.Tests.Sheets;

/// <summary>A workbook whose structure is protected is encrypted under a published password, and must be read like any other.</summary>
public sealed class ProtectedWorkbookTests
{
    /// <summary>The hidden text packs badly, so the archive spans several segments of the encryption.</summary>
    private static readonly Sheet[] Sheets =
        [new("A", Bakery.Table(("name", "Пекарня"))), new("Notes", [[new Random(1).GetHexString(16_000)]], IsHidden: true)];

    private static readonly InputFile Plain = Workbook.Xlsx(Sheets);

    [Theory]
    [InlineData(128)]
    [InlineData(256)]
    public void An_xlsx_under_standard_encryption_is_read(int keyBits) => AssertRead(Protected.Standard(Plain, keyBits));

    [Theory]
    [InlineData("SHA512", 256, 100_000)] // Excel 2013 and later.
    [InlineData("SHA1", 128, 100)] // Excel 2010.
    [InlineData("SHA384", 192, 0)]
    public void An_xlsx_under_agile_encryption_is_read(string hash, int keyBits, int rounds) =>
        AssertRead(Protected.Agile(Plain, rounds, hash, keyBits));

    [Fact]
    public void An_xls_under_CryptoAPI_is_read() => AssertRead(Protected.CryptoApiXls(Sheets));

    /// <summary>ExcelDataReader and LibreOffice both refuse this file, so no other reader confirms it.</summary>
    [Fact]
    public void An_xls_under_a_key_of_40_bits_is_read() =>
        Assert.Equal("Пекарня", Load(Protected.CryptoApiXls(Sheets, 40)).Only().Name);

    [Fact]
    public void Any_other_password_is_refused()
    {
        InputFile[] locked =
        [
            Protected.Standard(Plain, password: "secret"),
            Protected.Agile(Plain, rounds: 10, password: "secret"),
            Protected.CryptoApiXls(Sheets, password: "secret"),
        ];

        Assert.All(locked, file => Assert.Equal("password", Load(file).Refusal().Code));
    }

    [Fact]
    public void The_limits_hold_inside_the_encryption()
    {
        var book = Protected.Agile(Plain.Replacing("<row r='2'>", "<row r='2000000000'>"), rounds: 10);

        Assert.Equal("sheet-row-too-high", Load(book).Refusal().UserMessage!.Code);
    }

    [Theory]
    [InlineData(int.MaxValue)]
    [InlineData(-1)]
    public void A_stated_length_is_not_trusted(int length)
    {
        var (description, package) = Protected.AgileStreams(Plain, rounds: 10);
        Workbook.U32(length).CopyTo(package, 0);

        Assert.Equal("damaged-file", Load(Protected.Packed(description, package)).Refusal().Code);
    }

    [Fact]
    public void More_rounds_than_the_format_allows_are_refused()
    {
        var (description, package) = Protected.AgileStreams(Plain, rounds: 10);
        var endless = Encoding.Latin1.GetString(description).Replace("spinCount='10'", "spinCount='2000000000'", StringComparison.Ordinal);

        Assert.Equal("damaged-file", Load(Protected.Packed(Encoding.Latin1.GetBytes(endless), package)).Refusal().Code);
    }

    private static void AssertRead(InputFile book)
    {
        // The tests wrote the file, so another reader must agree that it is a sound one.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using var other = ExcelReaderFactory.CreateReader(book.Open(), new() { Password = Protected.DefaultPassword });
        Assert.True(other.Read());
        Assert.Equal(Sheets[0].Rows.First().First(), other.GetValue(0));

        var statement = Load(book).Only();
        Assert.Equal("Пекарня", statement.Name);
        Assert.Equal(Load(Plain).Only().Amounts, statement.Amounts);
    }
}

using Monitoring.Import.Tests.Support;
using static Monitoring.Import.Tests.Support.Files;

namespace Monitoring.Import.Tests.Sheets;

/// <summary>Workbooks that a real LibreOffice saved. LibreOffice/README.md says how.</summary>
public sealed class LibreOfficeTests
{
    [Theory]
    [InlineData("1900.xlsx")]
    [InlineData("1904.xlsx")]
    [InlineData("1900.xls")]
    [InlineData("1904.xls")]
    [InlineData("protected.xls")]
    [InlineData("protected.xlsx")]
    public void Dates_codes_and_formulas_are_read_as_they_are_shown(string name)
    {
        var expected = Load(Samples.SavedByLibreOffice("statements.csv")).Ledger().Statements;

        var loaded = Load(Samples.SavedByLibreOffice(name));

        var enterprise = Assert.Single(loaded.Enterprises);
        Assert.Equal("00000001", enterprise.Code);
        Assert.Equal(["2024Q1", "2024Q2", "2024Q3", "2024Q4"], enterprise.Ledger.Statements.Select(statement => $"{statement.Period}"));
        Assert.Equal(
            expected.Select(statement => (statement.Name, statement.Sector, statement.Amounts)),
            enterprise.Ledger.Statements.Select(statement => (statement.Name, statement.Sector, statement.Amounts)));
        var refusal = loaded.Refusal();
        Assert.Equal(("not-a-number", 6, "total_assets"), (refusal.Code, refusal.Row, refusal.Column));
    }

    [Fact]
    public void An_xls_under_another_password_is_refused()
    {
        var bytes = Samples.SavedByLibreOffice("protected.xls").Bytes();
        var filePass = bytes.AsSpan().IndexOf<byte>([0x2F, 0, 0x36, 0]);
        bytes[filePass + 10] ^= 1;

        Assert.Equal("password", Load(Of(bytes)).Refusal().Code);
    }
}

using System.Text;
using ExcelDataReader;
using Monitoring.Analysis;
using Monitoring.Analysis.Groups;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;
using Monitoring.Import.Groups;
using Monitoring.Import.Tests.Support;

namespace Monitoring.Import.Tests.Groups;

public sealed class EliminationFileTests
{
    private const string Own =
        "total_assets=9000 current_assets=6000 receivables=3000 equity=5000 current_liabilities=4000 revenue=20000/12";

    private static readonly Quarter Now = new(2024, 4);
    private static readonly Elimination Trade = new(EliminationKind.Trade, "=P", "00131050", 1250.5m);

    private static readonly GroupAccounts Group = new(
        "Агро/Схід [1]", "UAH", [MemberOf("=P", $"{Own} cash=10"), MemberOf("00131050", Own)],
        new Dictionary<string, Ownership> { ["00131050"] = Ownership.None.With(null, "=P", 0.75m) },
        new Dictionary<Quarter, IReadOnlyList<Elimination>> { [Now] = [Trade] });

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("kind,from,to,amount\ntrade,=P,00131050,1250.5")]
    [InlineData("Елімінації\n\nСума;Вид;Від;Кому;Примітка\n1 250,50;Торгова заборгованість;=P;131050;будь-що\n")]
    [InlineData("Kind\tFrom\tTo\tAmount, thousand UAH\nTRADE\t=p\t131050\t1.2505")]
    [InlineData("Amounts in thousands of UAH\nkind,from,to,amount\ntrade,=P,131050,1.2505")]
    [InlineData("kind,from,to,amount,unit,currency\ntrade,=P,131050,1.2505,1000,грн")]
    [InlineData("period,kind,from,to,amount\n2024Q3,sales,=P,131050,7\n31.12.2024,trade,=P,131050,1250.5")]
    [InlineData("""[{"kind":"trade","from":"=P","to":"00131050","amount":1250.5}]""")]
    public void A_table_is_read_as_people_write_it(string text)
    {
        var table = Read(Files.Of(text));
        Assert.Empty(table.Problems);
        Assert.Equal(Trade, Assert.Single(table.Rows).Entry);
    }

    [Theory]
    [InlineData("kind,from,to,amount\ntrade,=P,131050,5\ngift,=P,131050,5", 3, "'gift' is not a kind")]
    [InlineData("kind,from,to,amount\ntrade,=P,OTHER,5", 2, "'OTHER' is not the code of a member")]
    [InlineData("kind,from,to,amount\ntrade,=P,131050,", 2, "The amount is missing")]
    [InlineData("kind;from;to;amount\ntrade;=P;131050;1,250", 2, "two ways")]
    [InlineData("kind,from,to,amount\ntrade,=P,131050,1,250", 2, "more cells than the header")]
    [InlineData("kind,from,to,amount (EUR)\ntrade,=P,131050,5", 2, "must be in UAH")]
    [InlineData("period,kind,from,to,amount\nsoon,trade,=P,131050,5", 2, "not a quarter")]
    [InlineData("period,kind,from,to,amount\n2023Q4,trade,=P,131050,5", null, "no eliminations for 2024Q4")]
    [InlineData("kind,from,to,amount,amount\ntrade,=P,131050,5,6", null, "Two columns")]
    [InlineData("enterprise,period,cash\nP,2024Q4,5", null, "No header was found")]
    public void A_fault_is_named_with_its_row(string text, int? row, string cause)
    {
        var problem = Assert.Single(Read(Files.Of(text)).Problems);
        Assert.Equal(row, problem.Row);
        Assert.Contains(cause, problem.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_template_has_a_header_that_is_found_and_its_other_sheets_are_passed_over()
    {
        using var written = new MemoryStream();
        await EliminationTemplate.WriteAsync(written, Group, Cancellation);
        Assert.Equal("no-eliminations", Assert.Single(Read(Files.Of(written.ToArray())).Problems).Code);
    }

    [Fact]
    public async Task The_worksheet_adds_up_keeps_text_as_text_and_its_eliminations_can_be_imported()
    {
        using var written = new MemoryStream();
        await new WorksheetBook(Group, Group.WorksheetAt(Now), new WorksheetCaptions()).WriteAsync(written, Cancellation);
        var file = Files.Of(written.ToArray());

        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using var book = ExcelReaderFactory.CreateReader(file.Open());
        var rows = new List<object?[]>();
        while (book.Read())
            rows.Add([.. Enumerable.Range(0, book.FieldCount).Select(book.GetValue)]);
        object?[] Line(string id) => rows.Single(row => id.Equals(row[1]))[2..];

        Assert.Equal("Агро/Схід [1] · 2024Q4 · UAH", rows[0][0]);
        Assert.Equal(["=P", "00131050", "Eliminations", "Group"], rows[2][2..]);
        Assert.Equal([9000.0, 9000.0, -1250.5, 16749.5], Line("total_assets"));
        Assert.Equal([10.0, "unknown", 0.0, "unknown"], Line("cash"));
        Assert.Equal(1250.0, Line("minority_equity")[^1]);
        var firstSheet = file.Unzipped().Single(part => part.Name.EndsWith("sheet1.xml", StringComparison.Ordinal));
        Assert.Contains("<f>SUM(C4:E4)</f>", firstSheet.Text(), StringComparison.Ordinal);
        Assert.Equal(Trade, Assert.Single(Read(file).Rows).Entry);
    }

    private static EliminationTable Read(InputFile file) => EliminationTable.Read([file], Group, Now, Cancellation);

    private static GroupMember MemberOf(string code, string amounts) =>
        new(new Enterprise(code, Ledger.Of([new Statement(Now, Amounts.Parse(amounts))])), new Engine(Policy.Default, "UAH"));
}

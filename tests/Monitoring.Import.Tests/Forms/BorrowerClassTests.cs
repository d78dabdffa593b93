using System.Data;
using System.Globalization;
using System.Text.RegularExpressions;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;
using Monitoring.Import.Tests.Support;
using static Monitoring.Import.Tests.Support.Bakery;
using static Monitoring.Import.Tests.Support.Files;

namespace Monitoring.Import.Tests.Forms;

/// <summary>The National Bank's class, from the lines of the forms to its explanation.</summary>
public sealed partial class BorrowerClassTests
{
    private static readonly (int Line, decimal Amount)[] FullForms = [.. Balance, .. Income];

    public static TheoryData<string, bool> Models { get; } =
        new MatrixTheoryData<string, bool>(["01.11", "10.71", "47.11", "68.20", "49.41"], [false, true]);

    /// <summary>
    /// By hand: K6 is 750%, K7 −2.0%, K8 42.2%, K12 1.4%, K20 127.8 days and K23 2.2%, so Z is
    /// 2.01 + 0.484 × 0.361 − 0.314 × 0.708 + 0.388 × 0.259 + 0.373 × 0.22 + 0.455 × 0.651 + 0.474 × 0.351.
    /// </summary>
    [Fact]
    public void The_bakery_is_in_class_3_from_a_table_from_XML_and_from_printed_forms()
    {
        LoadedFiles[] ways =
        [
            Table(FullForms), Load(Form("S0100115", "B#", Balance), Form("S0100215", "A#", Income)),
            Load(Of(Csv(AsPrinted(Balance, true), ";")), Of(Csv(AsPrinted(Income, false), ";"))),
        ];

        Assert.All(ways.Select(ClassOf), result =>
        {
            Assert.Equal((0.75, "class-3"), (result.Score, result.Grade));
            Assert.Equal(2.607543, result.Basis["z"]!.Value, 9);
            Assert.Equal((0.031, 0.052), (result.Basis["default_from"], result.Basis["default_to"]));
            Assert.Equal(["indicative-class"], result.Notes);
        });
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void Every_indicator_is_what_the_acts_formula_gives_on_the_lines(string kved, bool isSmall)
    {
        var random = new Random(kved.Sum(letter => letter));
        int[] income = isSmall
            ? [2000, 2050, 2120, 2160, 2165, 2180, 2240, 2270, 2280, 2290]
            : [2000, 2010, 2050, 2070, 2090, 2095, 2190, 2195, 2220, 2250, 2515];
        int[] balance =
        [
            1000, 1030, 1035, 1040, 1045, 1050, 1090, 1095, 1100, 1110, 1125, 1155, 1160, 1190, 1195, 1200, 1510, 1515, 1595, 1600, 1605,
            1610, 1615, 1690, 1695, 1700, 1800,
        ];
        var lines = balance.Concat(income).ToDictionary(line => line, _ => (decimal)random.Next(100, 999));

        // Little cash and large other expenses keep every denominator above 0.
        lines[1165] = 7;
        lines[2270] = 5000;
        lines[1300] = lines[1095] + lines[1195] + lines[1200];
        lines[1495] = lines[1300] - lines[1595] - lines[1800] - lines[1695] - lines[1700];

        var result = ClassOf(Table(lines.Select(line => (line.Key, line.Value)), kved));

        Assert.InRange(result.Parts.Count, 4, 6);
        Assert.All(result.Parts, part => Assert.Equal(isSmall, part.Id[0] == 'm'));
        Assert.All(result.Parts, part => Assert.Equal(Evaluate(part.Lines!, lines), part.Value!.Value, 9));
        Assert.Equal(result.Basis["z"]!.Value, (result.Basis["constant"] + result.Parts.Sum(part => part.Points))!.Value, 9);
    }

    [Theory]
    [InlineData(2250, "k6", 0)]
    [InlineData(2000, "k12", 0.373 * -1.713)]
    [InlineData(2000, "k20", 0.455 * -0.967)]
    public void The_act_fixes_the_points_of_an_indicator_with_no_denominator(int blank, string indicator, double points)
    {
        var result = ClassOf(Table(FullForms.Select(line => line.Line == blank ? (blank, 0) : line)));

        var part = result.Parts.Single(part => part.Id == indicator);
        Assert.Equal((null, points, "no-denominator"), (part.Value, part.Points, part.ReasonCode));
    }

    [Theory]
    [InlineData("bakeries")]
    [InlineData("40.11")]
    [InlineData("67.12")]
    public void A_sector_that_is_no_current_KVED_code_gives_no_class(string sector) =>
        Assert.Equal("no-kved", ClassOf(Table(FullForms, sector)).ReasonCode);

    [Fact]
    public void Without_the_forms_lines_there_is_no_class()
    {
        Assert.Equal("no-form-lines", ClassOf(Load(Csv(Bakery.Table()))).ReasonCode);
        Assert.Equal("no-income-form", ClassOf(Table(Balance)).ReasonCode);
        Assert.Equal("lines-not-given", ClassOf(Table(FullForms.Where(line => line.Line != 2250))).ReasonCode);
    }

    [Fact]
    public void Text_in_a_line_that_only_the_class_reads_costs_the_class_and_not_the_statement()
    {
        var table = LineTable(FullForms.Select(line => ($"{line.Line}", line.Amount)));

        var loaded = Load(Csv([[.. table[0], "1030"], [.. table[1], "see note 4"]], ";"));

        Assert.Equal(1, loaded.Accepted);
        Assert.Equal("lines-not-given", ClassOf(loaded).ReasonCode);
    }

    [Fact]
    public void A_statement_stored_without_the_sums_gains_them_and_keeps_them_when_its_items_come_again()
    {
        var read = Table(FullForms.Append((1120, -1))).Only();
        var bare = read with { Amounts = read.Amounts.WithoutLineSums() };

        var again = Decide(read, stored: bare);

        Assert.Equal((Outcome.Restated, read.Amounts), (again.Outcome, Amounts.ParseStored(again.Statement!.Amounts.ToString())));
        Assert.Empty(again.Findings);
        Assert.Equal(Outcome.Unchanged, Decide(bare, stored: read).Outcome);

        static Decision Decide(Statement statement, Statement stored) =>
            Admission.Decide(new(Code, statement), Analysis.Statements.Ledger.Of([stored]), "UAH", DateOnly.MaxValue);
    }

    private static LoadedFiles Table(IEnumerable<(int Line, decimal Amount)> lines, string kved = "10.71")
    {
        var table = LineTable(lines.Select(line => ($"{line.Line}", line.Amount)));
        table[1][1] = kved;
        return Load(Csv(table, ";"));
    }

    private static MethodResult ClassOf(LoadedFiles loaded) => loaded.Assess("2024Q4").Methods["nbu_351"];

    private static double Evaluate(string formula, Dictionary<int, decimal> lines)
    {
        var sum = LineCode().Replace(formula, code => FormattableString.Invariant($"({lines[int.Parse(code.Value, null)]}.0)"));
        using var calculator = new DataTable();
        return Convert.ToDouble(calculator.Compute(sum, null), CultureInfo.InvariantCulture);
    }

    [GeneratedRegex(@"\d{4}")]
    private static partial Regex LineCode();
}

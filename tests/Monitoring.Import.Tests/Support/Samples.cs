using static Monitoring.Import.Tests.Support.Files;

namespace Monitoring.Import.Tests.Support;

/// <summary>A small sound file for each reader.</summary>
internal static class Samples
{
    private static readonly string Json = """
        {"enterprise": "A", "tags": ["x", "y"], "period": "2024-06-30", "months": 6, "unit": "тис. грн", "items": {"total_assets": 9000.5,
         "current_assets": "5 000,5", "equity": 3800, "current_liabilities": 4e3, "revenue": 7100}}
        """.ReplaceLineEndings("");

    public static IReadOnlyDictionary<string, InputFile> ByFormat { get; } = new Dictionary<string, InputFile>
    {
        ["csv"] = Of(Csv(Bakery.Table(("name", "\"A, \"\"B\"\"\nC\""), ("tags", "a;b"), ("cash", "1 200.5")))),
        ["line codes"] = Of(Csv(Bakery.LineTable(Bakery.Balance.Concat(Bakery.Income).Select(line => ($"{line.Line}", line.Amount))), ";")),
        ["printed form"] = Of(
            Csv(Bakery.AsPrinted(Bakery.Balance, isBalance: true, 0.5m).Concat(Bakery.AsPrinted(Bakery.Income, false)), ";")),
        ["items down"] = Of($"ЄДРПОУ 123456\n{Reports.Balance}\n{Reports.Income}"),
        ["companies across"] = Of(Reports.Under("За 2024 рік\n;ТОВ Липа;;Ясен;Елімінації\n;31.12.2023;31.12.2024;Dec-24;2024")),
        ["months across"] = Of(Reports.Under("ЄДРПОУ 123456\n;Jan 2024;Feb 2024;Mar 2024;YTD Jun-24", hasRevenue: false)),
        ["form of several years"] = Of("ЄДРПОУ 123456\nСтаття;Код;2022;2023;2024\n" + Csv(
            Bakery.Balance.Concat(Bakery.Income)
                .Select(line => (object?[])["Стаття", line.Line, line.Amount, line.Amount, line.Amount]), ";")),
        ["long table"] = Of(Reports.Long.Replace("2024-06-30", "2024", StringComparison.Ordinal)),
        ["json"] = Of($"[{Json}]"),
        ["json lines"] = Of($"{Json}\n{Json}\n"),
        ["xml"] = Of(Bakery.AsXml("S0100115", Bakery.Elements("B#", Bakery.Balance) + Bakery.Elements("A#", Bakery.Balance, 0.5m))),
        ["sec"] = Of(new Facts().Balance("2024-12-31").Balance("2023-12-31").Flow("Revenues", "2024-01-01", "2024-12-31", 400).ToJson()),
        ["inline xbrl"] = Of(TaggedReport.Ifrs().Tagged("Revenue=900 Inventories=70", "year").Balance("before").AsInline()),
        ["uk accounts"] = Of(
            TaggedReport.Uk().Tagged("FixedAssets=400 CurrentAssets=600 Creditors@WithinOneYear=200 Equity=800").AsInline()),
        ["xbrl instance"] = Of(TaggedReport.Ifrs().Tagged("Revenue=900", "year").AsInstance()),
        ["xbrl-json"] = Of(TaggedReport.Ifrs().Tagged("Revenue=900", "year").Tagged("Equity@RetainedEarningsMember=5").AsJson()),
        ["report package"] = TaggedReport.Package(Of(TaggedReport.Ifrs().AsInline(), "acme/reports/report.xhtml")),
        ["gzip"] = Of(Csv(Bakery.Table())).Gzipped(),
        ["zip"] = Zipped([Of(Csv(Bakery.Table()), "a.csv"), Of(Json, "b.json")]),
        ["xlsx"] = SavedByLibreOffice("1904.xlsx"),
        ["xls"] = SavedByLibreOffice("1904.xls"),
        ["protected xls"] = SavedByLibreOffice("protected.xls"),
        ["protected xlsx"] = Protected.Agile(SavedByLibreOffice("1904.xlsx"), rounds: 10),
        ["xls under CryptoAPI"] = Protected.CryptoApiXls([new Sheet("A", Bakery.Table())]),
        ["xls of two sheets"] = Workbook.Xls(new Sheet("A", Bakery.Table()), new Sheet("B", Bakery.AsPrinted(Bakery.Balance, true))),
    };

    public static TheoryData<string> Formats => [.. ByFormat.Keys];

    public static InputFile SavedByLibreOffice(string name) =>
        Of(File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "Sheets", "LibreOffice", name)), name);
}

using Monitoring.Benchmarks.Harness;

namespace Monitoring.Benchmarks;

/// <summary>Times <c>monitoring assess</c>, as its own process, on inline reports whose bulk is of different kinds.</summary>
internal static class XbrlBenchmark
{
    private const int ReportBytes = 40 << 20;
    private const int Runs = 3;

    private const string Head = """
        <html xmlns="http://www.w3.org/1999/xhtml" xmlns:ix="http://www.xbrl.org/2013/inlineXBRL"
          xmlns:xbrli="http://www.xbrl.org/2003/instance" xmlns:iso4217="http://www.xbrl.org/2003/iso4217"
          xmlns:ixt="http://www.xbrl.org/inlineXBRL/transformation/2020-02-12"
          xmlns:ifrs-full="https://xbrl.ifrs.org/taxonomy/2024-03-27/ifrs-full"><body><ix:header><ix:resources>
        <xbrli:context id="now">
          <xbrli:entity><xbrli:identifier scheme="http://standards.iso.org/iso/17442">549300INVENTED000042</xbrli:identifier></xbrli:entity>
          <xbrli:period><xbrli:instant>2024-12-31</xbrli:instant></xbrli:period></xbrli:context>
        <xbrli:unit id="EUR"><xbrli:measure>iso4217:EUR</xbrli:measure></xbrli:unit></ix:resources></ix:header>
        """;

    public static async Task RunAsync(string program)
    {
        await MeasureAsync(program, "a font and a picture", FontAndPicture());
        await MeasureAsync(program, "markup", Markup());
    }

    private static IEnumerable<string> FontAndPicture()
    {
        var bytes = new byte[ReportBytes / 2 / 4 * 3];
        new Random(1).NextBytes(bytes);
        var data = Convert.ToBase64String(bytes);
        return ["<style>@font-face { src: url(data:font/woff;base64,", data, ") }</style><img src=\"data:image/png;base64,", data, "\"/>"];
    }

    /// <summary>As a converter from PDF writes it, with an element for every few words, and a fact in every 4 KB.</summary>
    private static IEnumerable<string> Markup()
    {
        const string Line = """<div class="t m0 x1 h2 y3"><span class="ff1">The&nbsp;group's</span> results<span class="_ _1"/></div>""";
        var paragraph = string.Join('\n', Enumerable.Repeat(Line, 38)) + Fact("Inventories", "70");
        return Enumerable.Repeat(paragraph, ReportBytes / paragraph.Length);
    }

    private static string Fact(string concept, string value) => $"""
        <ix:nonFraction name="ifrs-full:{concept}" contextRef="now" unitRef="EUR" decimals="-3" scale="3"
          format="ixt:num-dot-decimal">{value}</ix:nonFraction>
        """;

    private static async Task MeasureAsync(string program, string kind, IEnumerable<string> bulk)
    {
        var path = Path.GetTempFileName();
        try
        {
            string[] balance =
                [Fact("Assets", "1,000"), Fact("CurrentAssets", "600"), Fact("Equity", "500"), Fact("CurrentLiabilities", "200")];
            await File.WriteAllTextAsync(path, string.Concat([Head, .. bulk, .. balance, "</body></html>"]));
            for (var run = 0; run < Runs; run++)
            {
                var assessed = await AssessRun.OfAsync(program, path);
                var name = $"{new FileInfo(path).Length / 1e6:0} MB of {kind}";
                if (assessed.Rows != 1)
                    throw new InvalidOperationException($"{name} gave {assessed.Rows} assessments.");
                Report.Seconds(name, assessed.Seconds, atMost: 3);
                Report.Memory(name, assessed.PeakMegabytes, atMost: 300);
            }
        }
        finally
        {
            File.Delete(path);
        }
    }
}

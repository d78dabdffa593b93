using System.Text;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;

namespace Monitoring.Host.Assess;

/// <summary>
/// The runtime optimises code only once it has run often, which for the engine would be halfway through the real scoring. Reading files
/// takes one core, so meanwhile another scores made-up enterprises, and throws the scores away.
/// </summary>
internal static class WarmUp
{
    /// <summary>A little more than the CallCountThreshold of the project file.</summary>
    private const int Enterprises = 1_100;

    /// <summary>One thread optimises everything, and the reader's code must reach it first. A small file is done by then.</summary>
    private static readonly TimeSpan HeadStart = TimeSpan.FromMilliseconds(100);

    public static void Start(OfflineConfiguration configuration)
    {
        if (Environment.ProcessorCount > 1)
            new Thread(() => ScoreMadeUpEnterprises(configuration)) { IsBackground = true }.Start();
    }

    private static void ScoreMadeUpEnterprises(OfflineConfiguration configuration)
    {
        Thread.Sleep(HeadStart);
        var engine = configuration.EngineFor("UAH");
        var random = new Random(1);
        var table = new ScoreTable(engine.Methods, withRatios: false);
        var csv = new StringBuilder();
        var members = Enumerable.Range(0, Enterprises).Select(number => engine.Prepare(MadeUp($"{number}", engine, random))[^1]);
        var scores = engine.Score(members);
        for (var i = 0; i < Enterprises; i++)
            table.AppendCsv(csv.Clear(), scores.Row(i));
    }

    private static Enterprise MadeUp(string code, Engine engine, Random random)
    {
        var ledger = Ledger.Empty;
        for (var year = 2020; year <= 2021; year++)
        {
            var amounts = new AmountsBuilder();
            foreach (var item in Item.All)
                amounts.Set(item, random.Next(1, 20), 12);

            // Totals that balance, and hold any parts.
            amounts.Set(Item.TotalAssets, 300).Set(Item.NoncurrentAssets, 150).Set(Item.CurrentAssets, 150)
                .Set(Item.Equity, 100).Set(Item.NoncurrentLiabilities, 100).Set(Item.CurrentLiabilities, 100)
                .Set(Item.Receivables, 20).Set(Item.FixedAssetsGross, 20);
            var filing = new Filing(code, new(new(year, 4), amounts.Build()));
            ledger = ledger.With(Admission.Decide(filing, ledger, engine.HomeCurrency, DateOnly.MaxValue).Statement ?? filing.Statement);
        }

        return new(code, ledger);
    }
}

using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Scoring;
using static Monitoring.Import.Tests.Support.Files;

namespace Monitoring.Import.Tests;

public sealed class AdmittedFilesTests
{
    private const string Table = """
        enterprise,name,sector,region,currency,period,total_assets,current_assets,equity,current_liabilities,revenue,net_profit
        A,Пекарня,10.71,Київ,UAH,2022,1000.50,600,550,300,2000,100
        A,Пекарня,10.71,,UAH,2023,1200.25,700,650,0,2100.0000000000000000001,-5
        B,,10.51,Львів,EUR,2023,900,500,400,200,0,0
        C,Refused,10.51,,UAH,2023,-1,500,400,200,0,0
        D,Mill,,,UAH,2023,800,500,400,200,10,1
        """;

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void Statements_kept_on_disk_are_described_and_scored_as_those_in_memory_are(int inMemory)
    {
        var cancellation = TestContext.Current.CancellationToken;
        var today = new DateOnly(2025, 1, 1);
        var loaded = LoadedFiles.Load([Of(Table, "all.csv")], new(), today, cancellation);
        using var contents = ImportReader.Read([Of(Table, "all.csv")], new(), cancellation);
        using var admitted = AdmittedFiles.Of(contents, homeCurrency: null, today, inMemory, cancellation);

        Assert.Equal((4, 1, "UAH"), (admitted.Accepted, admitted.Refused, admitted.HomeCurrency));
        Assert.Equal(loaded.Problems, admitted.TakeProblems());
        Assert.Equal(
            loaded.Enterprises.SelectMany(enterprise => enterprise.Ledger.Statements).Select(statement => $"{statement}"),
            admitted.Enterprises.SelectMany(enterprise => enterprise.Load().Ledger.Statements).Select(statement => $"{statement}"));
        var bakery = admitted.Enterprises.Single(enterprise => enterprise.Code == "A");
        Assert.Equal(("Пекарня", "10.71", "Київ", "2023Q4"), (bakery.Name, bakery.Sector, bakery.Region, $"{bakery.Periods[^1]}"));

        var engine = new Engine(Policy.Default, "UAH");
        var table = new ScoreTable(engine.Methods, withRatios: false);
        var expected = engine.ScoreAll(loaded.Enterprises.Select(enterprise => new Enterprise(enterprise.Code, enterprise.Ledger)));
        Assert.Equal(expected.Select(table.ValuesOf), engine.ScoreSources(admitted.Enterprises).Select(table.ValuesOf));
    }
}

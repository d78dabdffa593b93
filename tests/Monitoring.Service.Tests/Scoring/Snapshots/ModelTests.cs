using System.Text;
using System.Text.Json.Nodes;
using Monitoring.Analysis;
using Monitoring.Analysis.Benchmarks;
using Monitoring.Analysis.Checks;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;
using Monitoring.Service.Tests.Reports.Groups;
using Monitoring.Service.Tests.Support;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Scoring.Snapshots;

/// <summary>Plays random changes on the platform and on a plain model, whose scores come straight from the engine.</summary>
public sealed class ModelTests(TestPostgres postgres)
{
    private const string Table = "/assessments?format=csv&ratios=true";
    private const int Steps = 80;

    [Fact]
    public async Task Live_scores_follow_every_step_and_as_of_and_a_rebuild_give_each_one_back()
    {
        await using var service = await TestService.StartAsync(await postgres.CreateDatabaseAsync());

        // Two tenants at once with the same codes, so that their events interleave.
        var games = await Task.WhenAll(Enumerable.Range(1, 2).Select(async seed =>
        {
            var game = new Game(await service.NewTenantAsync(), new Random(seed));
            var steps = new List<(DateTimeOffset At, string Table)>();
            while (steps.Count < Steps)
            {
                await game.PlayAsync();
                steps.Add((DateTimeOffset.UtcNow, game.Table()));
                Assert.Equal(steps[^1].Table, await game.Admin.TextAsync(Table));
            }

            Assert.Equal(["benchmark", "policy", "restated", "sector", "submitted", "withdrawn"], game.Played.Order());
            Assert.True(steps.DistinctBy(step => step.Table).Count() > Steps * 3 / 4);
            return (game.Admin, Steps: steps);
        }));

        async Task CheckAsync((ApiClient Admin, List<(DateTimeOffset At, string Table)> Steps) game)
        {
            Assert.Equal(game.Steps[^1].Table, await game.Admin.TextAsync(Table));
            foreach (var (at, table) in game.Steps)
            {
                Assert.Equal(table, await game.Admin.TextAsync($"{Table}&as_of={at.UtcDateTime:O}"));

                // One enterprise's rows come from the streams of its cohort alone.
                var own = table.Split('\n').Where((line, number) => number == 0 || line.StartsWith("E0,", StringComparison.Ordinal));
                Assert.Equal(own.Append(""), (await game.Admin.TextAsync($"{Table}&enterprise=E0&as_of={at.UtcDateTime:O}")).Split('\n'));
            }
        }

        var group = new GroupGame(await service.NewTenantAsync(), new Random(3));
        await group.PlayAsync();

        await Task.WhenAll(games.Select(CheckAsync));
        await service.Operator.PostAsync("/rebuilds?wait=true");
        await Task.WhenAll(games.Select(CheckAsync));
        await group.CheckAsync();
    }

    private sealed class Game(ApiClient admin, Random random)
    {
        private static readonly string[] Sectors = ["10.71", "10.71", "10.13", "11.05", "Retail"];
        private static readonly string[] Periods = ["2023Q3", "2023Q4", "2024Q3", "2024Q4"];

        private readonly Dictionary<(string Code, Quarter Period), Statement> statements = [];
        private readonly Dictionary<string, string?> sectors = [];
        private readonly Dictionary<string, FlagHistory> histories = [];
        private readonly List<(string Id, Benchmark File)> benchmarks = [];
        private Policy policy = Policy.Default;
        private int version;

        public ApiClient Admin => admin;

        public HashSet<string> Played { get; } = [];

        public async Task PlayAsync() => Played.Add(await (random.Next(100) switch
        {
            < 10 when statements.Count > 0 => WithdrawAsync(),
            < 20 when statements.Count > 0 => MoveAsync(),
            < 30 => ChangePolicyAsync(),
            < 35 => ToggleBenchmarkAsync(),
            _ => SubmitAsync(),
        }));

        public string Table()
        {
            var engine = new Engine(policy, "UAH", benchmarks.ConvertAll(benchmark => benchmark.File));
            var enterprises = statements.GroupBy(entry => entry.Key.Code, entry => entry.Value)
                .Select(own => new Enterprise(own.Key, Ledger.Of(own))
                {
                    Sector = sectors.GetValueOrDefault(own.Key),
                    FlagHistory = histories[own.Key],
                });
            var table = new ScoreTable(engine.Methods, withRatios: true);
            var csv = new StringBuilder(table.CsvHeader);
            foreach (var row in engine.ScoreAll(enterprises).OrderBy(row => row.Period)
                .ThenBy(row => row.Cohort.Key.Cohort, StringComparer.Ordinal))
                table.AppendCsv(csv, row);
            return csv.ToString();
        }

        private T Any<T>(IEnumerable<T> choices) => random.GetItems([.. choices], 1)[0];

        private void NoteChange(string code, Quarter period, Statement? filed)
        {
            var before = Ledger.Of(statements.Where(entry => entry.Key.Code == code).Select(entry => entry.Value));
            histories[code] = histories.GetValueOrDefault(code, FlagHistory.None).AfterChange(before, period, filed, version: 0);
        }

        private Statement NewStatement(Quarter period, string sector)
        {
            var amounts = new AmountsBuilder();
            foreach (var (id, usual) in random.Next(5) == 0 ? Insolvent : Sound)
                amounts.Set(
                    Item.Find(id)!, usual * (id == "total_assets" ? random.Next(101, 150) : random.Next(40, 101)) / 100, 3 * period.Number);
            return new(period, amounts.Build()) { Currency = "UAH", Sector = sector };
        }

        private async Task<string> SubmitAsync()
        {
            var (code, statement) = ($"E{random.Next(9)}", NewStatement(Quarter.Parse(Any(Periods)), Any(Sectors)));
            var items = Sound.Keys.ToDictionary(id => id, id => statement.Amounts[Item.Find(id)!]);
            await admin.PutAsync(
                $"/enterprises/{code}/statements/{statement.Period}?wait=true",
                new { months = 3 * statement.Period.Number, statement.Sector, items });
            var isNew = !statements.ContainsKey((code, statement.Period));
            NoteChange(code, statement.Period, statement);
            statements[(code, statement.Period)] = statement;
            return isNew ? "submitted" : "restated";
        }

        private async Task<string> WithdrawAsync()
        {
            var key = Any(statements.Keys);
            await admin.DeleteAsync($"/enterprises/{key.Code}/statements/{key.Period}?wait=true");
            NoteChange(key.Code, key.Period, filed: null);
            statements.Remove(key);
            return "withdrawn";
        }

        private async Task<string> MoveAsync()
        {
            var (code, sector) = (Any(statements.Keys).Code, Any([.. Sectors, ""]));
            await admin.PatchAsync($"/enterprises/{code}?wait=true", new { sector });
            sectors[code] = sector.Length == 0 ? null : sector;
            return "sector";
        }

        private async Task<string> ChangePolicyAsync()
        {
            policy = new()
            {
                CohortBy = Any(Enum.GetValues<CohortBy>()),
                MinPeers = random.Next(2, 5),
                Rates = new Dictionary<int, YearRates> { [random.Next(2023, 2025)] = new(random.NextDouble(), random.NextDouble()) },
                LifeCycle = new() { Trim = Any(Enum.GetValues<Trim>()), StageBounds = Any(Enum.GetValues<StageBounds>()) },
                FinancialPotential = new() { Tail = random.NextDouble() / 4 },
                BankruptcyWarning = new() { SectorMargins = [new(Any(Sectors), 2024, random.NextDouble() / 2)] },
                DynamicNormative = new() { Normatives = [new([.. Normative.Default.Items.Reverse()], Any(Sectors))] },
                BenDovbnia = new() { Mean = Any(Enum.GetValues<MeanKind>()) },
            };
            await admin.PutAsync("/policy?wait=true", new { version = version++, policy = JsonNode.Parse(PolicyJson.Write(policy)) });
            return "policy";
        }

        private async Task<string> ToggleBenchmarkAsync()
        {
            if (benchmarks.Count > 0 && random.Next(2) == 0)
            {
                await admin.DeleteAsync($"/benchmarks/{benchmarks[0].Id}?wait=true");
                benchmarks.RemoveAt(0);
                return "benchmark";
            }

            var (engine, period) = (new Engine(policy, "UAH"), Quarter.Parse(Any(Periods)));
            var members = Enumerable.Range(0, 20)
                .Select(i => engine.Prepare(new($"P{i}", Ledger.Of([NewStatement(period, "10.71")])), period));
            var file = Benchmark.Of($"Drawn for {period}", engine, [[.. members]]);
            benchmarks.Add(((await admin.PostAsync("/benchmarks?wait=true", BenchmarkJson.Write(file))).Text("id"), file));
            return "benchmark";
        }
    }
}

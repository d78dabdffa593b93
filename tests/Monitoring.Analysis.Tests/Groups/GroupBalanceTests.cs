using CsCheck;
using Monitoring.Analysis.Currencies;
using Monitoring.Analysis.Groups;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;
using Monitoring.Analysis.Tests.Support;
using static Monitoring.Analysis.Statements.Item;

namespace Monitoring.Analysis.Tests.Groups;

public sealed class GroupBalanceTests
{
    /// <summary>Each member's translated amount is cut to eight decimals.</summary>
    private const decimal Rounding = 0.000001m;

    private static readonly Quarter Now = new(2024, 4);
    private static readonly Engine Home = new(Policy.Default, "UAH");
    private static readonly string[] Currencies = ["UAH", "EUR", "JPY"];

    [Fact]
    public void The_balance_adds_up_for_any_members_rates_and_eliminations()
    {
        var kindsMade = new HashSet<EliminationKind>();
        Gen.Int.Holds(
            seed =>
            {
                var random = new Random(seed);
                var accounts = GroupOf(random);
                var sheet = accounts.WorksheetAt(Now);
                kindsMade.UnionWith(sheet.Eliminations.Select(entry => entry.Kind));

                Assert.Empty(sheet.Gaps);
                AssertNear(sheet[TotalAssets], sheet[NoncurrentAssets] + sheet[CurrentAssets]);
                AssertNear(sheet[TotalAssets], sheet[Equity] + sheet[NoncurrentLiabilities] + sheet[CurrentLiabilities]);
                Assert.All([NoncurrentAssets, CurrentAssets, CurrentLiabilities], item => Assert.True(sheet[item] >= 0));

                var shuffled = accounts with { Members = [.. accounts.Members.OrderBy(_ => random.Next())] };
                var again = shuffled.WorksheetAt(Now);
                foreach (var item in All.ToArray().Where(item => sheet[item] is not null))
                {
                    Assert.Equal(sheet[item], sheet.Consolidated.Sum(position => position.Member[Now]![item]) - sheet.Eliminated(item));
                    Assert.Equal(sheet[item], again[item]);
                }

                AssertEveryAmountOpens(new Consolidation(accounts, Home).Assess(Now)!, sheet);
            },
            cases: 200);
        Assert.Equal(Enum.GetValues<EliminationKind>(), kindsMade.Order());
    }

    private static void AssertEveryAmountOpens(Assessment assessment, GroupWorksheet sheet)
    {
        string[] ids = ["total_assets", "equity", "liabilities", "net_debt", "gross_profit", "minority_equity", "minority_profit"];
        foreach (var id in ids.Where(id => assessment.Figures[id] is not null))
        {
            var parts = AmountBreakdown.Of(sheet, id);
            Assert.Equal(assessment.Figures[id], parts.Members.Values.Sum() + parts.Eliminations.Values.Sum());
        }
    }

    private static void AssertNear(decimal? expected, decimal? actual) => Assert.InRange((expected - actual)!.Value, -Rounding, Rounding);

    /// <summary>Its eliminations are those of some random ones that the limits admit.</summary>
    private static GroupAccounts GroupOf(Random random)
    {
        var rates =
            from currency in Currencies[1..]
            from back in Enumerable.Range(0, 4)
            select new DatedRate((Now - back).LastDay, currency, random.Next(1, 100_000) / 997m);
        var engine = Home.WithRates(ExchangeRates.Of("UAH", rates));

        string[] codes = [.. Enumerable.Range(0, random.Next(1, 9)).Select(number => $"M{number}")];
        var members = Array.ConvertAll(codes, code => new GroupMember(Books.Firm(code, StatementOf(random)), engine));
        var ownerships = codes.Index().Skip(1).ToDictionary(
            member => member.Item, member => Ownership.None.With(null, codes[random.Next(member.Index)], random.Next(35, 101) / 100m));
        var accounts = new GroupAccounts("G", "UAH", members, ownerships, new Dictionary<Quarter, IReadOnlyList<Elimination>>());

        var entries = new List<Elimination>();
        for (var attempt = 0; attempt < 30; attempt++)
        {
            var parties = random.GetItems(codes, 2);
            var entry = new Elimination((EliminationKind)random.Next(7), parties[0], parties[1], random.Next(1, 300_000) / 100m);
            if (accounts.Check(Now, [.. entries, entry]) is [])
                entries.Add(entry);
        }

        return accounts with { Eliminations = new Dictionary<Quarter, IReadOnlyList<Elimination>> { [Now] = entries } };
    }

    /// <summary>It balances exactly, and leaves out some of the items that it may.</summary>
    private static Statement StatementOf(Random random)
    {
        decimal Any() => random.Next(0, 500_000) / 100m;

        var parts = new[]
        {
            FixedAssets, LongTermReceivables, TradeReceivables, CurrentInvestments, Cash, LongTermDebt, ShortTermDebt, TradePayables,
            Revenue, CostOfSales, FinanceIncome, FinanceCosts, InvestmentResult, PretaxProfit, NetProfit,
        }.ToDictionary(item => item, _ => Any());
        parts[Receivables] = parts[TradeReceivables] + Any();
        parts[NoncurrentAssets] = parts[FixedAssets] + parts[LongTermReceivables];
        parts[CurrentAssets] = parts[Receivables] + parts[CurrentInvestments] + parts[Cash];
        parts[TotalAssets] = parts[NoncurrentAssets] + parts[CurrentAssets];
        parts[NoncurrentLiabilities] = parts[LongTermDebt] + Any();
        parts[CurrentLiabilities] = parts[ShortTermDebt] + parts[TradePayables];
        parts[Equity] = parts[TotalAssets] - parts[NoncurrentLiabilities] - parts[CurrentLiabilities];

        var builder = new AmountsBuilder();
        foreach (var (item, amount) in parts.Where(part => part.Key.IsRequired || random.Next(6) > 0))
            builder.Set(item, amount, spanMonths: 12);
        return new Statement(Now, builder.Build()) { Currency = Currencies[random.Next(Currencies.Length)] };
    }
}

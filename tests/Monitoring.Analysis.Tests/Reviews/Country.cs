using Monitoring.Analysis.Currencies;
using Monitoring.Analysis.Figures;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Reviews;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;
using static Monitoring.Analysis.Tests.Support.Books;

namespace Monitoring.Analysis.Tests.Reviews;

/// <summary>Enterprises to review, with a euro at 40 throughout.</summary>
internal static class Country
{
    public static readonly Quarter[] Years = [new(2022, 4), new(2023, 4), new(2024, 4)];

    public static Engine Engine { get; } = EngineOf(Policy.Default);

    public static Engine EngineOf(Policy policy)
    {
        var days = Enumerable.Range(0, 12).Select(offset => (new Quarter(2022, 1) + offset).LastDay);
        return new Engine(policy, Currency).WithRates(ExchangeRates.Of(Currency, days.Select(day => new DatedRate(day, "EUR", 40))));
    }

    /// <summary>A sound statement has liabilities of 40% of its assets. A failing one is at crisis, and owes twice its assets.</summary>
    public static Statement Year(int year, long assets, long revenue, bool isFailing = false)
    {
        var standing = isFailing
            ? $"equity={-assets} current_liabilities={2 * assets} net_profit={-assets / 2}/12"
            : $"equity={assets * 6 / 10} current_liabilities={assets * 4 / 10} net_profit={assets / 5}/12";
        return At($"{year}Q4", $"total_assets={assets} current_assets={assets} {standing} revenue={revenue}/12");
    }

    public static ReviewSample SampleOf(ReviewTerms terms, params IEnumerable<Enterprise> enterprises)
    {
        var rows = Engine.ScoreAll(enterprises).ToLookup(row => row.Enterprise);
        var reviewed =
            from enterprise in enterprises.OrderBy(enterprise => enterprise.Code, StringComparer.Ordinal)
            select new ReviewedEnterprise(
                enterprise.Code, Name: null, enterprise.Sector, enterprise.Ledger.Region, Group: null, Closed: false,
                [.. rows[enterprise.Code]]);
        return new ReviewSample(Engine, terms, [.. reviewed]);
    }

    public static Review ReviewOf(ReviewSample sample)
    {
        var ratios = new ReviewRatios(sample.Terms.Ratios);
        foreach (var row in sample.Rows())
            ratios.Add(row, KeptFigures.Of(row.Member!));
        return Review.Of(sample, ratios);
    }

    /// <summary>Of every size, in a few sectors and regions, with some years missing.</summary>
    public static Enterprise[] Drawn(Random random)
    {
        string?[] sectors = ["01.11", "10.71", "10.11", "46.90", "retail", null];
        string?[] regions = ["North", "South", "East", null];
        return [.. Enumerable.Range(0, random.Next(20, 300)).Select(DrawOne)];

        Enterprise DrawOne(int number)
        {
            var region = regions[random.Next(regions.Length)];
            var scale = (long)Math.Pow(10, 6.5 + (3 * random.NextDouble()));
            var statements = Years.Where(_ => random.Next(5) > 0).Select(year =>
                Year(year.Year, 10 * scale / 8 * 8, scale * random.Next(0, 30), isFailing: random.Next(4) == 0) with { Region = region });
            return Firm($"E{number}", [.. statements]) with { Sector = sectors[random.Next(sectors.Length)] };
        }
    }
}

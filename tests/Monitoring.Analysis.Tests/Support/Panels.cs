using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;

namespace Monitoring.Analysis.Tests.Support;

/// <summary>Seeded enterprises with yearly statements for 2022 to 2024, each item some way from its usual amount.</summary>
internal static class Panels
{
    private static readonly Amounts Usual = Amounts.Parse(Books.Full);
    private static readonly Amounts LineSums = Amounts.Parse(Books.LineSums);

    /// <param name="sectors">Given out in turn.</param>
    public static Enterprise[] Of(int count, string[] sectors, int seed = 1)
    {
        var random = new Random(seed);
        Amounts Drawn() => Populations.Build(item => Usual[item] * random.Next(30, 171), _ => 12).OverlaidWith(LineSums);
        Statement Year(int year, string sector) => new(new(year, 4), Drawn())
        {
            Currency = Books.Currency,
            Sector = sector,
        };
        return
        [
            .. Enumerable.Range(0, count)
                .Select(
                    i => Books.Firm($"E{i:000}", [.. Enumerable.Range(2022, 3).Select(year => Year(year, sectors[i % sectors.Length]))])),
        ];
    }
}

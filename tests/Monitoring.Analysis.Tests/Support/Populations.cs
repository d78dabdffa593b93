using CsCheck;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;

namespace Monitoring.Analysis.Tests.Support;

/// <summary>Random enterprises of one sector, with single-quarter flows from 2022Q1 on.</summary>
internal static class Populations
{
    private static readonly Item[] Items = [.. Item.All];
    private static readonly Amounts Usual = Amounts.Parse(Books.Full);

    private static readonly Gen<decimal?> Extreme = Gen.OneOf<decimal?>(
        null, null, 0, 0, 1, -1, 1000, -1000, 1e-28m, -1e-28m, 1e-9m, 7e-10m, AmountsBuilder.Limit, -AmountsBuilder.Limit, 1m / 3);

    /// <summary>Every item given, from a small loss to twice its usual amount.</summary>
    public static Gen<Enterprise[]> Plausible { get; } = Of(
        Gen.Int[-20, 200].Array[Items.Length].Select(percents => Build(
            item => Usual[item] * (item.IsRequired && item != Item.Equity ? Math.Abs(percents[item.Index]) + 1 : percents[item.Index]),
            _ => 3)),
        step: 1);

    /// <summary>Gaps, zeros, the least and greatest amounts, and spans that do not fit together. Admission is not asked.</summary>
    public static Gen<Enterprise[]> Odd { get; } = Gen.Int[1, 4].SelectMany(step => Of(
        Extreme.Array[Items.Length].Select(
            Gen.Int[1, 4].Array[Items.Length], (values, spans) => Build(item => values[item.Index], item => 3 * spans[item.Index])),
        step));

    public static Amounts Build(Func<Item, decimal?> amountOf, Func<Item, int> monthsOf)
    {
        var builder = new AmountsBuilder();
        foreach (var item in Items)
        {
            if (amountOf(item) is { } amount)
                builder.Set(item, amount, monthsOf(item));
        }

        return builder.Build();
    }

    public static Enterprise[] Rewritten(this Enterprise[] population, Func<Ledger, Statement, Amounts> rewrite) =>
        Array.ConvertAll(population, enterprise => Books.Firm(
            enterprise.Code, [.. enterprise.Ledger.Statements.Select(old => old with { Amounts = rewrite(enterprise.Ledger, old) })]));

    private static Gen<Enterprise[]> Of(Gen<Amounts> amounts, int step) => amounts.Array[1, 9].Array[12, 24].Select(histories => histories
        .Select((history, i) => Books.Firm(
            $"E{i}",
            [.. history.Select((each, n) => new Statement(new Quarter(2022, 1) + (n * step), each) { Currency = Books.Currency })]))
        .ToArray());
}

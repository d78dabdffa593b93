using Monitoring.Analysis.Figures;
using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Scoring;

namespace Monitoring.Analysis.Structure;

/// <param name="Surplus">Assets less funds, and for the fourth pair funds less assets: it holds at 0 or more.</param>
public sealed record LiquidityRow(string Assets, decimal? AssetsAmount, string Funds, decimal? FundsAmount, decimal? Surplus, bool? Holds);

/// <summary>One comparison of a source of funds with a use.</summary>
/// <param name="Source">Its formula.</param>
/// <param name="Grade">The grade whose diagonal the cell is on.</param>
/// <param name="Weight">Its share of that grade's degree.</param>
public sealed record StabilityCell(
    string Id, string Name, string Source, decimal? SourceAmount, string Use, decimal? UseAmount, decimal? Surplus,
    bool? Holds, string Grade, double Weight);

/// <summary>The liquidity and stability tables of the aggregated balance. Null is unknown.</summary>
/// <param name="Stability">The 3×3 matrix, by use and then by source. Its middle row is the three-component model.</param>
/// <param name="Degrees">By grade: the weighted share of its cells that hold.</param>
/// <param name="Methods">The verdicts that the tables give.</param>
public sealed record BalanceTables(
    IReadOnlyList<LiquidityRow> Liquidity, IReadOnlyList<IReadOnlyList<StabilityCell>> Stability,
    IReadOnlyDictionary<string, double?> Degrees, IReadOnlyDictionary<string, Mark> Methods)
{
    private static readonly string[] MethodIds = ["balance_liquidity", "stability_3", "stability_9"];

    private static readonly (Derived Assets, Derived Funds)[] Pairs =
        [(Derived.A1, Derived.P1), (Derived.A2, Derived.P2), (Derived.A3, Derived.P3), (Derived.A4, Derived.P4)];

    internal static BalanceTables Of(Engine engine, Enterprise enterprise, Quarter period)
    {
        // These three methods take nothing from a cohort, so one of a single member will do.
        var alone = engine.Prepare(enterprise, period);
        var results = engine.Explain(enterprise, period, engine.Calibrate(alone.Key, [alone])).Methods;
        var (figures, matrix) = (engine.TimelineOf(enterprise)[period].Figures, results["stability_9"]);
        return new(
            [.. Pairs.Zip(results["balance_liquidity"].Parts, (pair, part) => Row(pair.Assets, pair.Funds, part))],
            Array.ConvertAll(Stability9.Matrix, row => Array.ConvertAll(row, Cell)),
            matrix.Groups.ToDictionary(group => group.Id, group => group.Index),
            MethodIds.ToDictionary(id => id, id => Mark.Of(results[id])));

        LiquidityRow Row(Derived assets, Derived funds, Part part) => new(
            assets.Id, figures[assets], funds.Id, figures[funds], (figures[assets] - figures[funds]) * (assets == Derived.A4 ? -1 : 1),
            Holds(part));

        StabilityCell Cell(Cover cover)
        {
            var (part, source, use) =
                (matrix.Parts.Single(part => part.Id == cover.Id), cover.Source.ValueIn(figures), cover.Use.ValueIn(figures));
            return new(
                cover.Id, cover.Name, cover.Source.ToString(), source, cover.Use.ToString(), use, source - use, Holds(part), part.Group!,
                part.Weight!.Value / matrix.Parts.Where(other => other.Group == part.Group).Sum(other => other.Weight!.Value));
        }
    }

    private static bool? Holds(Part part) => part.Points is { } points ? points > 0 : null;
}

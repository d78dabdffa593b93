using Monitoring.Analysis.Figures;
using Monitoring.Analysis.Ratios;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;

namespace Monitoring.Analysis.Structure;

/// <summary>One figure in two quarters. Shares and the relative change are fractions: 0.05 is 5%. Null is unknown.</summary>
/// <param name="Flow">True if it covers twelve months, and its share is of revenue; else its share is of total assets.</param>
/// <param name="Annualised">Whether either amount was scaled up from a shorter span.</param>
/// <param name="RelativeChange">The change over the magnitude of the earlier amount.</param>
public sealed record StructureLine(
    string Id, string Name, bool Flow, bool Annualised, decimal? Amount, double? Share, decimal? AmountBefore, double? ShareBefore,
    decimal? Change, double? RelativeChange, double? ShareChange)
{
    /// <summary>Whether <see cref="Amount"/> was scaled up from a shorter span.</summary>
    public bool AmountAnnualised { get; init; }

    /// <summary>Whether <see cref="AmountBefore"/> was.</summary>
    public bool AmountBeforeAnnualised { get; init; }
}

/// <summary>Lozovyk's analysis of one enterprise's statement. It needs no peers.</summary>
/// <param name="Against">The earlier quarter; null if there is none.</param>
/// <param name="Lines">Vertical and horizontal analysis: every item, then every derived figure, A1 to P4 among them.</param>
/// <param name="TablesBefore">Those of the earlier quarter.</param>
public sealed record StatementAnalysis(
    string Enterprise, Quarter Period, Quarter? Against, string? Currency, IReadOnlyList<StructureLine> Lines, BalanceTables Tables,
    BalanceTables? TablesBefore)
{
    /// <summary>The earlier quarters that have a statement or comparatives, latest first.</summary>
    public static IReadOnlyList<Quarter> Comparable(Ledger ledger, Quarter period) =>
    [
        .. ledger.Statements.SelectMany(statement => statement.Comparatives.Select(column => column.Period).Append(statement.Period))
            .Where(other => other < period).Distinct().OrderDescending(),
    ];

    /// <param name="period">One for which the enterprise has a statement.</param>
    /// <param name="against">One of <see cref="Comparable"/>. Unless set: a year before, or failing that the latest of them.</param>
    public static StatementAnalysis Of(Engine engine, Enterprise enterprise, Quarter period, Quarter? against = null)
    {
        var earlier = Comparable(enterprise.Ledger, period);
        against ??= earlier.Contains(period.YearBefore) ? period.YearBefore : earlier.Count > 0 ? earlier[0] : null;
        var timeline = engine.TimelineOf(enterprise);
        var (now, before) = (timeline[period].Figures, against is { } other ? timeline[other].Figures : null);
        Figure[] figures = [.. Item.All, .. Derived.All];
        return new(
            enterprise.Code, period, against, enterprise.Ledger.Currency, Array.ConvertAll(figures, figure => Line(figure, now, before)),
            BalanceTables.Of(engine, enterprise, period), against is { } then ? BalanceTables.Of(engine, enterprise, then) : null);
    }

    private static StructureLine Line(Figure figure, FigureSet now, FigureSet? before)
    {
        var (amount, earlier, share, earlierShare) = (now[figure], before?[figure], Share(figure, now), Share(figure, before));
        var (isScaled, wasScaled) = (now.IsAnnualised(figure), before?.IsAnnualised(figure) == true);
        return new(
            figure.Id, figure.Name, figure.IsFlow, isScaled || wasScaled, amount, share, earlier,
            earlierShare, amount - earlier, (Numbers.Growth(amount, earlier) - 1).FiniteOrNull(), share - earlierShare)
        {
            AmountAnnualised = isScaled,
            AmountBeforeAnnualised = wasScaled,
        };
    }

    private static double? Share(Figure figure, FigureSet? figures) => figures is null || figure is Item { IsMoney: false }
        ? null
        : Ratio.Divide(figures[figure].OrUnknown(), figures[figure.IsFlow ? Item.Revenue : Item.TotalAssets].OrUnknown()).FiniteOrNull();
}

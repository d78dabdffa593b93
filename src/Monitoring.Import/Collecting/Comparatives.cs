using Monitoring.Analysis.Statements;

namespace Monitoring.Import.Collecting;

internal static class Comparatives
{
    /// <summary>One column for each quarter, oldest first, as a statement must have them.</summary>
    public static Comparative[] Merge(IEnumerable<Comparative> columns) =>
    [
        .. columns.Where(column => column.Amounts.Count > 0).GroupBy(column => column.Period.Index).OrderBy(quarter => quarter.Key)
            .Select(quarter => quarter.Aggregate((all, next) => all with { Amounts = all.Amounts.OverlaidWith(next.Amounts) })),
    ];
}

using Monitoring.Analysis.Figures;
using Monitoring.Analysis.Statements;

namespace Monitoring.Analysis.Groups;

/// <summary>The parts that add up to one of a group's amounts. Null is unknown.</summary>
/// <param name="Members">Each consolidated member's part, by its code.</param>
/// <param name="Eliminations">What each kind of dealing between two members adds, which is mostly below 0.</param>
public sealed record AmountBreakdown(IReadOnlyDictionary<string, decimal?> Members, IReadOnlyDictionary<Dealing, decimal> Eliminations)
{
    /// <param name="sheet">One that has no gaps.</param>
    /// <param name="id">That of an item, of a figure that is a sum of items, or of one of the minorities' amounts.</param>
    /// <exception cref="ArgumentException">There is no such figure.</exception>
    public static AmountBreakdown Of(GroupWorksheet sheet, string id) => id switch
    {
        Consolidation.MinorityEquityId => new(sheet.MinorityEquityByMember(), new Dictionary<Dealing, decimal>()),
        Consolidation.MinorityProfitId => new(sheet.MinorityProfitByMember(), new Dictionary<Dealing, decimal>()),
        _ => Of(sheet, Figure.Find(id) ?? throw new ArgumentException($"'{id}' is not a figure.", nameof(id))),
    };

    private static AmountBreakdown Of(GroupWorksheet sheet, Figure figure)
    {
        var members = sheet.Consolidated.ToDictionary(
            position => position.Member.Code, position => ValueOf(figure, item => position.Member[sheet.Period]![item]));

        var eliminations = new Dictionary<Dealing, decimal>();
        foreach (var entry in sheet.Eliminations)
        {
            // An elimination may cancel out, as sales do in the gross profit.
            if (ValueOf(figure, item => entry.Reduces(item) ? entry.Amount : 0) is { } taken and not 0)
                eliminations[entry.Dealing] = eliminations.GetValueOrDefault(entry.Dealing) - taken;
        }

        return new AmountBreakdown(members, eliminations);
    }

    private static decimal? ValueOf(Figure figure, Func<Item, decimal?> amountOf)
    {
        var builder = new AmountsBuilder();
        foreach (var item in figure.Inputs)
        {
            if (amountOf(item) is { } amount)
                builder.Set(item, amount, spanMonths: 12);
        }

        // Twelve-month amounts need no other quarter, so any will do.
        var amounts = builder.Build();
        return new FigureSet(default, amounts, _ => amounts)[figure];
    }
}

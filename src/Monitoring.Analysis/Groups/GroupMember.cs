using Monitoring.Analysis.Checks;
using Monitoring.Analysis.Currencies;
using Monitoring.Analysis.Ratings;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;

namespace Monitoring.Analysis.Groups;

/// <summary>
/// All that consolidation needs of one enterprise. It is immutable and holds no ledger, so a group's other members can be kept
/// while one of them files.
/// </summary>
public sealed class GroupMember
{
    private readonly Dictionary<Quarter, MemberStatement> statements = [];

    /// <param name="engine">It gives the exchange rates and the rating.</param>
    public GroupMember(Enterprise enterprise, Engine engine)
    {
        var timeline = engine.TimelineOf(enterprise);
        Code = enterprise.Code;
        Currency = timeline.Currency;
        Periods = [.. enterprise.Ledger.Statements.Select(statement => statement.Period)];
        foreach (var period in Periods)
            statements[period] = new MemberStatement(timeline[period], engine);
    }

    public string Code { get; }

    public string? Name { get; init; }

    public bool IsClosed { get; init; }

    /// <summary>That of its statements.</summary>
    public string Currency { get; }

    /// <summary>Those for which it has a statement, oldest first.</summary>
    public IReadOnlyList<Quarter> Periods { get; }

    public MemberStatement? this[Quarter period] => statements.GetValueOrDefault(period);

    /// <summary>A closed member still belongs up to its last statement, so that closing it changes no quarter that it filed for.</summary>
    internal bool BelongsIn(Quarter period, Ownership ownership)
    {
        var hasBegun = ownership.FirstQuarter is { } first ? first <= period : Periods.Count > 0 && Periods[0] <= period;
        if (ownership.LastQuarter is { } last)
            return hasBegun && period <= last;
        return hasBegun && (!IsClosed || (Periods.Count > 0 && period <= Periods[^1]));
    }
}

/// <summary>One member's figures for one quarter, in the home currency: closing balances and twelve-month flows.</summary>
public sealed class MemberStatement
{
    /// <summary>Cross rates have endless digits. Amounts are cut to this many, so that they add up the same in any order.</summary>
    internal const int Decimals = 8;

    private readonly decimal[] amounts = new decimal[Item.All.Length];
    private readonly ulong known;
    private readonly ulong annualised;

    internal MemberStatement(Subject subject, Engine engine)
    {
        Rates = engine.Rates.For(subject.Timeline.Currency, subject.Period);
        var risk = new double[RiskFigures.Length];
        var flags = engine.FlagsOf(subject.Timeline);
        RiskFigures.Keep(subject, engine.Rating, Rates, flags.KindsUnder(subject.Period), risk);
        Risk = new RiskFigures(risk, 0, engine.Rating);
        Flags = Risk.Flags.IsEmpty ? [] : flags.Under(subject.Period);
        if (Rates is not { Closing: { } closing, Average: { } average })
            return;

        foreach (var item in Item.All)
        {
            // A flow that no true year has below 0 would hide in the group's sum, so it counts as unknown.
            if (subject.Figures[item] is not { } amount || subject.Figures.IsContradictory(item))
                continue;

            var rate = item.IsFlow ? average : closing;
            if (AmountsBuilder.Scale(item, amount, rate) is not { } translated)
            {
                IsTooLarge = true;
                continue;
            }

            amounts[item.Index] = Math.Round(translated, Decimals);
            known |= Bit(item);
            if (subject.Figures.IsAnnualised(item))
                annualised |= Bit(item);
        }
    }

    public QuarterRates Rates { get; }

    /// <summary>Its own rating and money at risk.</summary>
    public RiskFigures Risk { get; }

    /// <summary>The open flags of the statements that these figures rest on.</summary>
    public IReadOnlyList<Flag> Flags { get; }

    /// <summary>If not, all its amounts are unknown.</summary>
    public bool HasRates => Rates is { Closing: not null, Average: not null };

    /// <summary>Whether an amount passes <see cref="AmountsBuilder.Limit"/> once it is translated.</summary>
    internal bool IsTooLarge { get; }

    /// <param name="item">One of <see cref="Item.All"/>.</param>
    public decimal? this[Item item] => (known & Bit(item)) == 0 ? null : amounts[item.Index];

    internal bool IsAnnualised(Item item) => (annualised & Bit(item)) != 0;

    private static ulong Bit(Item item) => 1UL << item.Index;
}

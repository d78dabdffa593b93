using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Monitoring.Analysis.Figures;
using Monitoring.Analysis.Statements;

namespace Monitoring.Analysis.Ratios;

/// <summary>What a ratio is when its denominator is 0 or less.</summary>
public enum Degenerate
{
    Unknown,

    /// <summary>+∞ if the numerator is positive: there is nothing to cover.</summary>
    Cover,

    /// <summary>−∞ if the numerator is negative: a loss on negative equity is the worst return, never a positive one.</summary>
    Loss,
    High,
    Low,
}

public sealed partial class Ratio
{
    private readonly Term[] numerator;
    private readonly Term[] denominator;

    private Ratio(string? number, string id, string name, Unit unit, Term[] numerator, Term[] denominator, Degenerate degenerate)
    {
        (Number, Id, Name, this.numerator, this.denominator, Degenerate) = (number, id, name, numerator, denominator, degenerate);
        Unit = unit;
        Index = Declared.Count;
        Declared.Add(this);
        ById.Add(id, this);
    }

    public static IReadOnlyList<Ratio> All => Declared;

    /// <summary><see cref="All"/>, for code that runs for each statement.</summary>
    internal static ReadOnlySpan<Ratio> InOrder => CollectionsMarshal.AsSpan(Declared);

    /// <summary>Its place in <see cref="All"/>. Only read models, which are rebuilt when the list changes, may store it.</summary>
    public int Index { get; }

    /// <summary>Koriahina's number, such as 3.2, whose first digit is the group. Null if she does not use the ratio.</summary>
    public string? Number { get; }

    public string Id { get; }

    public string Name { get; }

    public Unit Unit { get; }

    public Degenerate Degenerate { get; }

    public bool LowerIsBetter { get; private init; }

    public bool DependsOnCurrency { get; private init; }

    public string Formula => $"{Product(numerator)} / {(denominator.Length > 1 ? $"({Product(denominator)})" : Product(denominator))}";

    public IEnumerable<Term> Terms => numerator.Concat(denominator);

    /// <summary>The two sides, if each is one amount of money. Null for a ratio of heads, of days or of products.</summary>
    internal (Term Numerator, Term Denominator)? MoneySides =>
        DependsOnCurrency || Unit == Unit.Days ? null : (numerator.Single(), denominator.Single());

    /// <summary>The flows that leave it unknown when they are <see cref="FigureSet.IsContradictory"/>.</summary>
    private Item[] SoundFlows { get; init; } = [];

    public static Ratio? Find(string id) => ById.GetValueOrDefault(id ?? "");

    public static double Divide(double top, double bottom, Degenerate degenerate = Degenerate.Unknown)
    {
        if (!top.IsKnown() || !bottom.IsKnown())
            return Numbers.Unknown;
        if (bottom >= 1 || bottom.IsAbove(0))
            return top / bottom;
        return degenerate switch
        {
            Degenerate.High => double.PositiveInfinity,
            Degenerate.Low => double.NegativeInfinity,
            Degenerate.Cover when top.IsAbove(0) => double.PositiveInfinity,
            Degenerate.Loss when top.IsBelow(0) => double.NegativeInfinity,
            _ => Numbers.Unknown,
        };
    }

    public override string ToString() => Id;

    internal double ValueIn(FigureSet figures) => SoundFlows.Length == 0 || ContradictoryFlowIn(figures) is null
        ? Divide(Multiply(numerator, figures), Multiply(denominator, figures), Degenerate)
        : Numbers.Unknown;

    internal double NumeratorIn(FigureSet figures) => Multiply(numerator, figures);

    /// <summary>Unknown if either side of the ratio is.</summary>
    internal double DenominatorIn(FigureSet figures) =>
        Multiply(numerator, figures).IsKnown() && ContradictoryFlowIn(figures) is null ? Multiply(denominator, figures) : Numbers.Unknown;

    /// <summary>Why the value is not a number.</summary>
    internal Reason ReasonIn(FigureSet figures)
    {
        if (Reason.Missing(figures, Terms) is { } missing)
            return missing;
        if (ContradictoryFlowIn(figures) is { } flow)
            return Reason.Contradictory(flow.Id);
        return Reason.NotPositive(denominator is [var only] ? only.ToString() : Product(denominator));
    }

    private Item? ContradictoryFlowIn(FigureSet figures)
    {
        foreach (var flow in SoundFlows)
        {
            if (figures.IsContradictory(flow))
                return flow;
        }

        return null;
    }

    private static string Product(Term[] factors) => string.Join(" * ", factors.Select(factor => factor.AsOperand()));

    // In doubles: a product of two amounts can pass the range of a decimal.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Multiply(Term[] factors, FigureSet figures)
    {
        var product = factors[0].NumberIn(figures);
        for (var i = 1; i < factors.Length; i++)
            product *= factors[i].NumberIn(figures);
        return product;
    }
}

using System.Globalization;
using System.Runtime.CompilerServices;
using Monitoring.Analysis.Statements;

namespace Monitoring.Analysis.Figures;

/// <summary>
/// An exact sum of amounts. A formula declared with terms can be computed, printed and asked what it lacks, so the three cannot disagree.
/// </summary>
/// <param name="onlyAdds">Whether it multiplies nothing, and so is whole when its figures are.</param>
public abstract class Term(bool onlyAdds)
{
    private readonly bool onlyAdds = onlyAdds;

    /// <summary>The place of the figure that this term is, or -1.</summary>
    private readonly int figure = -1;

    /// <summary>The term with its brackets opened. Null for a kind of term that another assembly declares.</summary>
    private readonly Addend[]? addends;

    /// <summary>The most decimal places that its factors add to an amount.</summary>
    private readonly int places;

    private protected Term(int figure) : this(onlyAdds: true)
    {
        this.figure = figure;
        addends = [new Addend(figure, 1)];
    }

    private Term(Term left, Term right, bool subtract) : this(left.onlyAdds && right.onlyAdds)
    {
        places = Math.Max(left.places, right.places);
        if (left.addends is not null && right.addends is not null)
            addends = [.. left.addends, .. Times(subtract ? -1 : 1, right.addends)];
    }

    private Term(decimal factor, Term term) : this(onlyAdds: false)
    {
        places = term.places + factor.Scale;

        // A product of two factors would be rounded once more than an exact sum allows.
        if (term.onlyAdds && term.addends is not null)
            addends = Times((double)factor, term.addends);
    }

    /// <summary>The reported items that the term is made of.</summary>
    public abstract IEnumerable<Item> Inputs { get; }

    /// <summary>The amount, or null if any input is unknown.</summary>
    public abstract decimal? ValueIn(FigureSet figures);

    /// <summary>The formula as an operand of a product or quotient.</summary>
    public virtual string AsOperand() => ToString();

    public abstract override string ToString();

    public IEnumerable<Item> MissingIn(FigureSet figures) => Inputs.Where(item => figures[item] is null).Distinct();

    public static Term operator +(Term left, Term right) => new Sum(left, right, subtract: false);

    public static Term operator -(Term left, Term right) => new Sum(left, right, subtract: true);

    public static Term operator *(decimal factor, Term term) => new Multiple(factor, term);

    /// <summary>One amount less another, which may be of another quarter. It is exact before it becomes a double.</summary>
    internal static double Difference(Term left, FigureSet leftFigures, Term right, FigureSet rightFigures)
    {
        var sum = new ExactSum(Math.Max(left.places + leftFigures.Places, right.places + rightFigures.Places));
        var isExact = left.TryAdd(1, leftFigures, ref sum) && right.TryAdd(-1, rightFigures, ref sum);
        return isExact ? sum.Value : (left.ValueIn(leftFigures) - right.ValueIn(rightFigures)).OrUnknown();
    }

    /// <summary>The amount as a double, or unknown.</summary>
    internal double NumberIn(FigureSet figures) => figure >= 0 ? figures.NumberAt(figure) : SumIn(figures);

    private static Addend[] Times(double factor, Addend[] addends)
    {
        var products = new Addend[addends.Length];
        for (var i = 0; i < products.Length; i++)
            products[i] = addends[i] with { Factor = addends[i].Factor * factor };
        return products;
    }

    private double SumIn(FigureSet figures)
    {
        if (onlyAdds && figures.AddAsDoubles && addends is not null)
        {
            var total = 0.0;
            foreach (var addend in addends)
                total += addend.Factor * figures.NumberAt(addend.Figure);
            return total;
        }

        var sum = new ExactSum(places + figures.Places);
        return TryAdd(1, figures, ref sum) ? sum.Value : ValueIn(figures).OrUnknown();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryAdd(double sign, FigureSet figures, ref ExactSum sum)
    {
        if (addends is null)
            return false;
        foreach (var addend in addends)
            sum.Add(sign * addend.Factor * figures.NumberAt(addend.Figure));
        return sum.IsExact;
    }

    private sealed class Sum(Term left, Term right, bool subtract) : Term(left, right, subtract)
    {
        private readonly Term left = left;
        private readonly Term right = right;
        private readonly bool subtract = subtract;

        public override IEnumerable<Item> Inputs => left.Inputs.Concat(right.Inputs);

        public override decimal? ValueIn(FigureSet figures) =>
            subtract ? left.ValueIn(figures) - right.ValueIn(figures) : left.ValueIn(figures) + right.ValueIn(figures);

        public override string AsOperand() => $"({this})";

        public override string ToString() => subtract ? $"{left} - {right.AsOperand()}" : $"{left} + {right}";
    }

    private sealed class Multiple(decimal factor, Term term) : Term(factor, term)
    {
        private readonly decimal factor = factor;
        private readonly Term term = term;

        public override IEnumerable<Item> Inputs => term.Inputs;

        public override decimal? ValueIn(FigureSet figures) => factor * term.ValueIn(figures);

        public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{factor} * {term.AsOperand()}");
    }
}

using System.Globalization;
using Monitoring.Analysis.Statements;

namespace Monitoring.Analysis.Figures;

/// <summary>
/// An exact sum of amounts. A formula declared with terms can be computed, printed and asked what it lacks, so the three cannot disagree.
/// </summary>
/// <param name="onlyAdds">Whether it multiplies nothing, and so is whole when its figures are.</param>
public abstract class Term(bool onlyAdds)
{
    private readonly bool onlyAdds = onlyAdds;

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

    /// <summary>Whether doubles give the same as decimals, which are many times slower.</summary>
    internal bool IsExactIn(FigureSet figures) => onlyAdds && figures.AreWhole;

    /// <summary>The amount as a double, or unknown.</summary>
    internal virtual double NumberIn(FigureSet figures) => ValueIn(figures).OrUnknown();

    private sealed class Sum(Term left, Term right, bool subtract) : Term(left.onlyAdds && right.onlyAdds)
    {
        public override IEnumerable<Item> Inputs => left.Inputs.Concat(right.Inputs);

        public override decimal? ValueIn(FigureSet figures) =>
            subtract ? left.ValueIn(figures) - right.ValueIn(figures) : left.ValueIn(figures) + right.ValueIn(figures);

        public override string AsOperand() => $"({this})";

        public override string ToString() => subtract ? $"{left} - {right.AsOperand()}" : $"{left} + {right}";

        internal override double NumberIn(FigureSet figures) => !IsExactIn(figures) ? base.NumberIn(figures)
            : subtract ? left.NumberIn(figures) - right.NumberIn(figures)
            : left.NumberIn(figures) + right.NumberIn(figures);
    }

    private sealed class Multiple(decimal factor, Term term) : Term(onlyAdds: false)
    {
        public override IEnumerable<Item> Inputs => term.Inputs;

        public override decimal? ValueIn(FigureSet figures) => factor * term.ValueIn(figures);

        public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{factor} * {term.AsOperand()}");
    }
}

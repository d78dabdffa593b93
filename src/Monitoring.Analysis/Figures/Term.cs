using System.Globalization;
using Monitoring.Analysis.Statements;

namespace Monitoring.Analysis.Figures;

/// <summary>
/// An exact sum of amounts. A formula declared with terms can be computed, printed and asked what it lacks, so the three cannot disagree.
/// </summary>
public abstract class Term
{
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

    private sealed class Sum(Term left, Term right, bool subtract) : Term
    {
        public override IEnumerable<Item> Inputs => left.Inputs.Concat(right.Inputs);

        public override decimal? ValueIn(FigureSet figures) =>
            subtract ? left.ValueIn(figures) - right.ValueIn(figures) : left.ValueIn(figures) + right.ValueIn(figures);

        public override string AsOperand() => $"({this})";

        public override string ToString() => subtract ? $"{left} - {right.AsOperand()}" : $"{left} + {right}";
    }

    private sealed class Multiple(decimal factor, Term term) : Term
    {
        public override IEnumerable<Item> Inputs => term.Inputs;

        public override decimal? ValueIn(FigureSet figures) => factor * term.ValueIn(figures);

        public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{factor} * {term.AsOperand()}");
    }
}

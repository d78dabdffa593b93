using Monitoring.Analysis.Figures;
using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Ratios;
using Monitoring.Analysis.Scoring;
using static Monitoring.Analysis.Methods.BasisValue;

namespace Monitoring.Analysis.Custom;

/// <summary>Scores by a <see cref="CustomDefinition"/>. Like a discriminant model, it needs every term.</summary>
internal sealed class CustomMethod(CustomDefinition definition)
    : OwnMethod(definition.Id, definition.Name, definition.Source ?? "Defined in policy", GradesOf(definition))
{
    private readonly Addend[] addends = [.. definition.Terms.Select(term => new Addend(term, definition.Direction))];

    public override bool IsNegated => definition.Direction == Direction.LowerIsBetter;

    protected override Verdict Assess(Subject subject, Explanation? why)
    {
        var (sum, sign) = (definition.Constant, SignOf(definition));
        foreach (var (index, addend) in addends.Index())
        {
            var (term, value) = (addend.Term, addend.ValueIn(subject));
            var limited = Math.Clamp(value, term.Min ?? double.NegativeInfinity, term.Max ?? double.PositiveInfinity);
            var points = double.IsFinite(limited) ? term.Weight * Logged(limited, term.Log) : Numbers.Unknown;
            sum += points;
            if (why is null)
                continue;

            var reason = !double.IsFinite(value) ? addend.ReasonIn(subject) : points.IsKnown() ? null : Reason.NotPositive(addend.Name);
            why.Add($"x{index + 1}", addend.Name, value, sign * points, reason, null, NoPeers("coefficient", term.Weight));
            why.Uses(subject, addend.Terms);
            why.Reason ??= points.IsKnown() ? null : reason;
        }

        var result = Logged(sum, definition.Log);
        if (why is not null)
        {
            why.AddBasis(NoPeers("constant", definition.Constant), NoPeers("value", result));
            why.Reason ??= result.IsKnown() ? null : Reason.NotPositive("The sum under the logarithm");
        }

        return Graded((sign * result) + 0.0);
    }

    private static int SignOf(CustomDefinition definition) => definition.Direction == Direction.LowerIsBetter ? -1 : 1;

    private static Grade[] GradesOf(CustomDefinition definition) =>
    [
        .. definition.Grades.Select(grade => grade.Bound is { } bound
            ? new Grade(grade.Id, grade.Level).From((SignOf(definition) * bound) + 0.0)
            : new Grade(grade.Id, grade.Level)),
    ];

    private static double Logged(double value, Logarithm log) => log switch
    {
        Logarithm.None => value,
        _ when !value.IsAbove(0) => Numbers.Unknown,
        Logarithm.Ln => Math.Log(value),
        _ => Math.Log10(value),
    };

    private sealed class Addend(CustomTerm term, Direction direction)
    {
        private readonly Ratio? ratio = term.Ratio is null ? null : Ratio.Find(term.Ratio);
        private readonly Term? top = term.Numerator is null ? null : FigureSum.Parse(term.Numerator);
        private readonly Term? bottom = term.Denominator is null ? null : FigureSum.Parse(term.Denominator);

        public CustomTerm Term => term;

        public string Name => ratio?.Name ?? (bottom is null ? $"{top}" : $"{top!.AsOperand()} / {bottom.AsOperand()}");

        public IEnumerable<Term> Terms => ratio?.Terms ?? (bottom is null ? [top!] : [top!, bottom]);

        /// <summary>An extreme is unbounded here, and the term's limits then make it a number.</summary>
        public double ValueIn(Subject subject)
        {
            if (IsIncomparable(subject))
                return Numbers.Unknown;
            if (ExtremeIn(subject.Figures) is { } extreme)
                return term.IsMax(extreme, direction) ? double.PositiveInfinity : double.NegativeInfinity;
            if (ratio is not null)
                return subject[ratio];
            return Ratio.Divide(top!.NumberIn(subject.Figures), bottom?.NumberIn(subject.Figures) ?? 1);
        }

        public Reason? ReasonIn(Subject subject) => ratio is not null ? subject.ReasonFor(ratio)
            : IsIncomparable(subject) ? Reason.OtherCurrency
            : Reason.Missing(subject.Figures, Terms) ?? Reason.NotPositive($"{bottom}");

        private static bool IsMoney(Term? side) => side?.Inputs.Any(item => item.IsMoney) == true;

        // Only money over money is free of the currency.
        private bool IsIncomparable(Subject subject) =>
            !subject.Timeline.InHomeCurrency && (ratio?.DependsOnCurrency ?? IsMoney(top) != IsMoney(bottom));

        private Extreme? ExtremeIn(FigureSet figures)
        {
            if (term is { NegativeDenominator: null, ZeroDenominator: null })
                return null;
            return DenominatorIn(figures).Rounded() switch
            {
                < 0 => term.NegativeDenominator,
                0 => term.ZeroDenominator,
                _ => null,
            };
        }

        /// <summary>Unknown if either side is, since a figure that was not reported is no worst case.</summary>
        private double DenominatorIn(FigureSet figures)
        {
            if (ratio is not null)
                return ratio.DenominatorIn(figures);
            return top!.NumberIn(figures).IsKnown() ? bottom?.NumberIn(figures) ?? 1 : Numbers.Unknown;
        }
    }
}

using System.Text.RegularExpressions;
using Monitoring.Analysis.Documents;
using Monitoring.Analysis.Figures;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Ratios;

namespace Monitoring.Analysis.Custom;

/// <summary>What a tenant's methods must be like. Those that pass cannot make the engine throw or overflow.</summary>
internal static partial class CustomChecks
{
    private const int MostMethods = 20, MostTerms = 50, MostGrades = 30;
    private const double Largest = 1e15;

    public static void Check(IReadOnlyList<CustomDefinition> methods, FieldChecks checks)
    {
        checks.Require(
            methods.Count <= MostMethods, "methods",
            UserMessage.Of("too-many-methods", $"can hold at most {MostMethods} methods."));
        var taken = ReservedIds.All.ToHashSet();
        foreach (var (index, method) in methods.Index())
        {
            var field = $"methods[{index}]";
            checks.Require(
                MethodId().IsMatch(method.Id) && !method.Id.EndsWith("_grade", StringComparison.Ordinal), $"{field}.id",
                UserMessage.Of(
                    "bad-method-id", "must be 1 to 40 of a-z, 0-9 and _, start with a letter, and not end in _grade."));
            checks.Require(
                taken.Add(method.Id), $"{field}.id",
                UserMessage.Of("method-id-taken", "is taken by another method, a ratio or a column."));
            checks.Label($"{field}.name", method.Name);
            if (method.Source is not null)
                checks.Label($"{field}.source", method.Source);
            checks.Range($"{field}.constant", method.Constant, -Largest, Largest);
            checks.Require(
                method.Terms.Count is >= 1 and <= MostTerms, $"{field}.terms",
                UserMessage.Of("bad-term-count", $"must hold 1 to {MostTerms} terms."));
            foreach (var (place, term) in method.Terms.Index())
            {
                var own = $"{field}.terms[{place}]";
                CheckTerm(own, term, checks);
                CheckExtreme($"{own}.negative_denominator", term.NegativeDenominator, term, method.Direction, checks);
                CheckExtreme($"{own}.zero_denominator", term.ZeroDenominator, term, method.Direction, checks);
            }

            CheckGrades($"{field}.grades", method, checks);
        }
    }

    private static void CheckTerm(string field, CustomTerm term, FieldChecks checks)
    {
        checks.Range($"{field}.weight", term.Weight, -Largest, Largest);
        checks.Range($"{field}.min", term.Min ?? 0, -Largest, Largest);
        checks.Range($"{field}.max", term.Max ?? 0, -Largest, Largest);
        checks.Require(!(term.Min > term.Max), $"{field}.max", UserMessage.Of("max-below-min", "cannot be below min."));
        checks.Require(
            term is { Ratio: not null, Numerator: null, Denominator: null } or { Ratio: null, Numerator: not null },
            field,
            UserMessage.Of("ratio-or-numerator", "must have either a ratio, or a numerator with or without a denominator."));
        if (term.Ratio is not null)
        {
            var fault = Figure.Find(term.Ratio) is null
                ? UserMessage.Of("not-a-ratio", "is not the id of a ratio.")
                : UserMessage.Of("figure-not-a-ratio", "is not the id of a ratio. It is a figure: give it as the numerator.");
            checks.Require(Ratio.Find(term.Ratio) is not null, $"{field}.ratio", fault);
        }

        foreach (var (side, text) in new[] { ("numerator", term.Numerator), ("denominator", term.Denominator) })
        {
            checks.Require(
                text is null || FigureSum.Parse(text) is not null, $"{field}.{side}",
                UserMessage.Of(
                    "bad-figure-sum",
                    $"must be up to {FigureSum.MostFigures} ids of figures joined by + or -, "
                    + $"such as net_profit + depreciation."));
        }
    }

    private static void CheckExtreme(string field, Extreme? extreme, CustomTerm term, Direction direction, FieldChecks checks)
    {
        if (extreme is not { } chosen)
            return;
        checks.Require(
            term.Ratio is not null || term.Denominator is not null, field,
            UserMessage.Of("term-has-no-denominator", "needs a term that has a ratio or a denominator."));
        if (term.IsMax(chosen, direction))
            checks.Require(term.Max is not null, field, UserMessage.Of("extreme-needs-max", "needs the term's max, which it then takes."));
        else
            checks.Require(term.Min is not null, field, UserMessage.Of("extreme-needs-min", "needs the term's min, which it then takes."));
    }

    private static void CheckGrades(string field, CustomDefinition method, FieldChecks checks)
    {
        var grades = method.Grades;
        checks.Require(
            grades.Count is 0 or (>= 2 and <= MostGrades), field,
            UserMessage.Of("bad-grade-count", $"must hold 2 to {MostGrades} grades, or none."));
        var (seen, falls) = (new HashSet<string>(), method.Direction == Direction.HigherIsBetter);
        foreach (var (index, grade) in grades.Index())
        {
            var (own, isLast) = ($"{field}[{index}]", index == grades.Count - 1);
            checks.Require(
                GradeId().IsMatch(grade.Id), $"{own}.id",
                UserMessage.Of("bad-grade-id", "must be 1 to 40 letters, digits, + and -, and start with no sign."));
            checks.Require(
                seen.Add(grade.Id), $"{own}.id", UserMessage.Of("grade-repeated", "repeats an earlier grade."));
            checks.Require(
                grade.Bound is null == isLast, $"{own}.bound",
                isLast
                    ? UserMessage.Of("last-grade-has-bound", "must be left out: the last grade takes the rest.")
                    : UserMessage.Of("must-be-given", "must be given."));
            checks.Range($"{own}.bound", grade.Bound ?? 0, -Largest, Largest);
            if (index == 0)
                continue;

            var better = grades[index - 1];
            checks.Require(
                grade.Level >= better.Level, $"{own}.level",
                UserMessage.Of("level-out-of-order", "cannot be better than the one before: list the best grade first."));
            checks.Require(
                !(falls ? grade.Bound >= better.Bound : grade.Bound <= better.Bound), $"{own}.bound",
                falls
                    ? UserMessage.Of("bound-must-fall", "must be below the one before: list the best grade first.")
                    : UserMessage.Of("bound-must-rise", "must be above the one before: list the best grade first."));
        }
    }

    [GeneratedRegex(@"^[a-z][a-z0-9_]{0,39}\z")]
    private static partial Regex MethodId();

    [GeneratedRegex(@"^[\p{L}0-9][\p{L}0-9+-]{0,39}\z")]
    private static partial Regex GradeId();
}

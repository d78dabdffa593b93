using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;
using static Monitoring.Analysis.Methods.BasisValue;

namespace Monitoring.Analysis.Official;

/// <summary>
/// The class that a Ukrainian bank computes from a borrower's statements. The bank then adjusts it for arrears and more, so this one
/// is indicative.
/// </summary>
internal sealed class BorrowerClass() : OwnMethod(
    "nbu_351", "Borrower's class for banks", "National Bank of Ukraine, regulation 351",
    [.. Enumerable.Range(1, Classes).Select(GradeOf)])
{
    private const int Classes = 9;

    private static readonly Dictionary<string, Unit> IndicatorUnits = BorrowerSector.All
        .SelectMany(sector => sector.FullForms.Terms.Concat(sector.SmallForms.Terms))
        .Select(term => term.Indicator)
        .Distinct()
        .ToDictionary(indicator => indicator.Id, indicator => indicator.Unit);

    private static readonly Reason NoFormLines = new(
        "no-form-lines",
        "It needs the lines of the Ukrainian statutory forms of 2013 or later. If the statement came from those, import it again.");

    private static readonly Reason NoIncomeForm = new("no-income-form", "It needs the lines of Form 2, the income statement.");
    private static readonly Reason NoKved = new("no-kved", "It needs a sector that is a KVED code of 2010 or later.");

    internal override Unit UnitOf(string id) => IndicatorUnits.GetValueOrDefault(id, Unit.Number);

    protected override Verdict Assess(Subject subject, Explanation? why)
    {
        // Each kind of form always gives one of these sums, if only as 0.
        var hasBalance = subject.Figures.NumberOf(Item.BillsIssued).IsKnown();
        var isFull = subject.Figures.NumberOf(Item.InsuranceClaims).IsKnown();
        var isSmall = subject.Figures.NumberOf(Item.MicroOtherResult).IsKnown();
        if (!hasBalance)
            return Unclassed(NoFormLines, why);
        if (!isFull && !isSmall)
            return Unclassed(subject.Figures[Item.Revenue] is null ? NoIncomeForm : NoFormLines, why);
        if (subject.Timeline.Section is not { } section)
            return Unclassed(NoKved, why);

        var sector = BorrowerSector.Of(section);
        var model = isSmall ? sector.SmallForms : sector.FullForms;
        var z = model.Constant;
        foreach (var term in model.Terms)
            z += PointsOf(term, subject, why);
        if (!z.IsKnown())
            return Verdict.None;

        var number = model.ClassOf(z);
        if (why is not null)
        {
            why.AddBasis(NoPeers("class", number), NoPeers("z", z), NoPeers("constant", model.Constant));
            why.AddBasis(NoPeers("default_from", sector.LeastDefault[number - 1]), NoPeers("default_to", sector.MostDefault[number - 1]));
            var forms = isSmall ? "small" : "full";
            why.Advice.Add(new Advice("borrower-model", $"The model is that of the {forms} forms, for {sector.Name}.", forms, sector.Id));
            why.Notes.Add("indicative-class");
        }

        return Graded(ScoreOf(number));
    }

    private static double ScoreOf(int number) => (Classes - number) / (Classes - 1.0);

    private static Grade GradeOf(int number)
    {
        var level = number switch
        {
            <= 5 => Level.Ok,
            <= 7 => Level.Watch,
            _ => Level.Crisis,
        };
        var grade = new Grade($"class-{number}", level);
        return number == Classes ? grade : grade.From(ScoreOf(number));
    }

    private static Verdict Unclassed(Reason reason, Explanation? why)
    {
        why?.Reason = reason;
        return Verdict.None;
    }

    private static double PointsOf(BorrowerTerm term, Subject subject, Explanation? why)
    {
        var indicator = term.Indicator;
        var numerator = indicator.Numerator.In(subject.Figures);
        var denominator = indicator.Denominator.In(subject.Figures);
        var isKnown = numerator.IsKnown() && denominator.IsKnown();
        var bin = isKnown ? term.BinOf(numerator, denominator) : null;
        var binValue = bin is { } found ? term.BinValues[found] : 0;
        var points = isKnown ? term.Weight * binValue : Numbers.Unknown;
        if (why is null)
            return points;

        var hasValue = bin is not null && denominator.Rounded() != 0;
        Reason? reason = null;
        if (!isKnown)
            reason = why.Reason = new Reason("lines-not-given", $"The statement lacks lines of {indicator.Lines}.", indicator.Lines);
        else if (!hasValue)
            reason = new Reason("no-denominator", "Its denominator is 0 or less, so the act fixes its points.");

        why.Add(
            indicator.Id, indicator.Name, hasValue ? numerator / denominator * indicator.Multiplier : Numbers.Unknown, points, reason, null,
            NoPeers("numerator", numerator), NoPeers("denominator", denominator),
            NoPeers("bin_from", CutAt(bin - 1)), NoPeers("bin_to", CutAt(bin)),
            NoPeers("bin_value", isKnown ? binValue : Numbers.Unknown), NoPeers("coefficient", term.Weight));
        why.Parts[^1] = why.Parts[^1] with { Lines = indicator.Lines };
        why.Uses(subject, indicator.Numerator.Term, indicator.Denominator.Term);
        return points;

        double CutAt(int? place) => place >= 0 && place < term.Cuts.Length ? (term.Cuts[place.Value] / 100).Rounded() : Numbers.Unknown;
    }
}

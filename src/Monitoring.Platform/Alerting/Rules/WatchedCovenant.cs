using Monitoring.Analysis;
using Monitoring.Analysis.Covenants;
using Monitoring.Analysis.Rules;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Covenants;

namespace Monitoring.Platform.Alerting.Rules;

/// <summary>How the alert on a covenant ends.</summary>
/// <param name="Test">The test that ends it, if one does.</param>
internal sealed record CovenantEnding(Ending Ending, CovenantResult? Test = null);

/// <summary>
/// One covenant as one rule sees it. Each covenant has its own alert, so that a second breach is not lost in the first. The scan and
/// a rule's trial share it.
/// </summary>
internal sealed class WatchedCovenant
{
    private readonly Rule rule;

    /// <summary>Those of the quarters that have a statement, oldest first.</summary>
    private readonly List<CovenantResult> tests;

    public WatchedCovenant(Rule rule, TestedCovenant tested)
    {
        this.rule = rule;
        Tested = tested;
        tests = [.. tested.Tests.Where(test => tested.Statements.Filed.Contains(test.Period))];
        Readings = new Readings(tests.ConvertAll(ReadingOf));
    }

    public TestedCovenant Tested { get; }

    public Readings Readings { get; }

    public string AlertKey => Alert.KeyOfCovenant(rule.Id, Tested.Covenant.Id);

    /// <summary>Whether an alert must be raised, if none is open.</summary>
    public bool Holds => !Tested.HasEnded && Readings.HasHeldFor(rule.Quarters);

    public static IEnumerable<WatchedCovenant> CoveredBy(Rule rule, IEnumerable<TestedCovenant> covenants, Engine engine)
    {
        bool IsCovered(TestedCovenant tested) => tested.Statements.Enterprise is { } enterprise
            ? rule.Covers(enterprise)
            : tested.Statements.IsWatched && rule.CoversGroup(tested.Covenant.Borrower.Id, engine);

        return covenants.Where(IsCovered).Select(tested => new WatchedCovenant(rule, tested));
    }

    /// <summary>A covenant has no peers to make it flap, so the rule's margin plays no part.</summary>
    public Reading ReadingOf(CovenantResult test)
    {
        var signal = test.State == rule.Condition.State ? Signal.Holds : Signal.Clear;
        return new(test.Period, test.State == CovenantState.Untestable ? Signal.Unknown : signal, test.Number, (double)Tested.Terms.Bound);
    }

    /// <summary>The latest test that says how an open alert stands. Quarters that are untestable or not tested say nothing.</summary>
    public CovenantResult? TestFor(Alert open)
    {
        var since = LastQuarterOf(open) ?? open.Period;
        return tests.FindLast(test => test.Period >= since && test.State != CovenantState.Untestable);
    }

    /// <summary>Null if the alert stays open.</summary>
    public CovenantEnding? EndingOf(Alert open)
    {
        if (open.Evidence.Condition.State != rule.Condition.State)
            return new(Ending.RuleChanged);

        // The alert's evidence would name a bound that no longer exists. If the new one is passed too, it gets its own alert.
        if (!open.Evidence.Covenant!.Terms.HasTheBoundOf(Tested.Terms))
            return new(Ending.CovenantChanged);

        var test = TestFor(open);
        if (test is not null && test.State != rule.Condition.State)
            return new(EndingBy(test.State), test);
        if (test is null && LastQuarterOf(open) is null)
            return new(Tested.Terms.IsTestedIn(open.HeldIn) ? Ending.Withdrawn : Ending.CovenantChanged);
        return Tested.HasEnded ? new(Ending.CovenantEnded) : null;
    }

    /// <summary>The evidence of the latest test.</summary>
    public Evidence ToEvidence()
    {
        var test = tests[^1];
        var terms = Tested.Terms;
        return new(rule.Condition, Readings.HeldSince, test.Value, test.ValueState, (double)terms.Bound)
        {
            Measure = terms.MeasureName,
            Currency = terms.Currency,
            Flags = Tested.Statements.FlagsUnder(test.Period),
            Covenant = CovenantEvidence.Of(Tested.Covenant, test),
        };
    }

    private static Ending EndingBy(CovenantState state) => state switch
    {
        CovenantState.Waived => Ending.Waived,
        CovenantState.Breached => Ending.Breached,
        _ => Ending.Recovered,
    };

    /// <summary>The latest quarter in which the alert held that is still tested, and still has a statement or a part of one.</summary>
    private Quarter? LastQuarterOf(Alert open) => Tested.Statements.Begun
        .Where(period => period >= open.Period && period <= open.HeldIn && Tested.Terms.IsTestedIn(period))
        .Max(period => (Quarter?)period);
}

using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Covenants;
using Monitoring.Analysis.Currencies;
using Monitoring.Analysis.Figures;
using Monitoring.Analysis.Ratings;
using Monitoring.Analysis.Rules;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;

namespace Monitoring.Analysis.Scenarios;

/// <summary>A covenant as a scenario tests it.</summary>
/// <param name="IsWaivedIn">Whether a waiver covers a quarter.</param>
public sealed record CovenantToTest(string Id, string Name, string? Lender, CovenantTerms Terms, Func<Quarter, bool> IsWaivedIn)
{
    /// <summary>A yearly covenant counts in any quarter, since one of its tests falls within every twelve months.</summary>
    internal bool Covers(Quarter period) => (Terms with { Frequency = Frequency.Quarterly }).IsTestedIn(period);

    internal CovenantTest Test(Subject subject, ExchangeRates rates)
    {
        var test = Terms.Test(subject, rates);
        return IsWaivedIn(subject.Period) ? test.UnderWaiver() : test;
    }
}

/// <summary>The statement that a scenario starts from, of an enterprise or a group.</summary>
/// <param name="Currency">That of its figures.</param>
public sealed record StressSubject(
    string Code, string? Name, string? Sector, string Currency, Quarter Period, KeptFigures Figures, RiskFigures Risk)
{
    /// <summary>All of its own. Only those that cover <see cref="Horizon"/> are tested.</summary>
    public IReadOnlyList<CovenantToTest> Covenants { get; init; } = [];

    /// <summary>The quarter in which the scenario's year ends.</summary>
    public Quarter Horizon => Period + 4;

    public IReadOnlyList<Item> Lacking => Stress.Lacking(Figures);

    internal IEnumerable<CovenantToTest> CovenantsAtHorizon => Covenants.Where(covenant => covenant.Covers(Horizon));

    /// <param name="period">One for which the enterprise has a statement.</param>
    public static StressSubject Of(Engine engine, Enterprise enterprise, string? name, Quarter period)
    {
        var member = engine.Prepare(enterprise, period);

        // A country's subjects are all held at once, so each keeps only its own part of the member's values.
        var values = member.Values[Member.RiskFiguresAt..(KeptFigures.PlaceInMember + KeptFigures.Length)];
        var risk = new RiskFigures(values, 0, engine.Rating);
        var figures = new KeptFigures(values.AsMemory(RiskFigures.Length));
        var currency = enterprise.Ledger.Currency ?? engine.HomeCurrency;
        return new StressSubject(enterprise.Code, name, enterprise.Sector, currency, period, figures, risk);
    }

    /// <summary>One for each covenant that covers the horizon.</summary>
    public IReadOnlyList<CovenantTest> TestCovenants(StressedYear year, Engine engine)
    {
        if (!CovenantsAtHorizon.Any())
            return [];

        var subject = year.AsSubject(engine, Horizon, Currency);
        return [.. CovenantsAtHorizon.Select(covenant => covenant.Test(subject, engine.Rates))];
    }
}

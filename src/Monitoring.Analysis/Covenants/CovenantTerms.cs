using System.Text.Json.Serialization;
using Monitoring.Analysis.Currencies;
using Monitoring.Analysis.Figures;
using Monitoring.Analysis.Ratios;
using Monitoring.Analysis.Rules;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;

namespace Monitoring.Analysis.Covenants;

/// <summary>What a covenant demands, and in which quarters. <see cref="CovenantCheck.Fault"/> says whether it can be tested.</summary>
/// <param name="Measure">The id of a ratio, an item or a derived figure.</param>
/// <param name="Max">The most that the measure may be. Exactly one of this and <paramref name="Min"/> is set.</param>
/// <param name="Min">The least that the measure may be.</param>
public sealed record CovenantTerms(string Measure, decimal? Max = null, decimal? Min = null)
{
    public const double UsualNear = 0.15;

    /// <summary>The currency of the bound on an amount of money. If it is null, the bound is in the statement's currency.</summary>
    public string? Currency { get; init; }

    /// <summary>A covenant that is met with less headroom than this is near.</summary>
    public double Near { get; init; } = UsualNear;

    /// <summary>The first quarter that it covers. If it is null, all past quarters are covered.</summary>
    public Quarter? From { get; init; }

    /// <summary>The last quarter that it covers. If it is null, the covenant has no end.</summary>
    public Quarter? To { get; init; }

    public Frequency Frequency { get; init; } = Frequency.Quarterly;

    /// <summary>The quarter of the year, from 1 to 4, in which a yearly covenant is tested.</summary>
    public int YearEnd { get; init; } = 4;

    [JsonIgnore]
    public decimal Bound => Max ?? Min ?? throw new InvalidOperationException("The covenant has neither a max nor a min.");

    /// <summary>The measure's name in English, or its id if this release does not know it.</summary>
    [JsonIgnore]
    public string MeasureName => Ratio.Find(Measure)?.Name ?? Figure.Find(Measure)?.Name ?? Measure;

    /// <summary>Whether the measure is an amount of money, whose bound is in a currency.</summary>
    [JsonIgnore]
    public bool IsOnMoney => Figure.Find(Measure)?.Unit == Unit.Money;

    /// <summary>The reported items that the measure is made of.</summary>
    [JsonIgnore]
    public IEnumerable<Item> Inputs => Ratio.Find(Measure)?.Terms.SelectMany(term => term.Inputs) ?? Figure.Find(Measure)?.Inputs ?? [];

    /// <summary>Whether the other terms set the same bound on the same measure, in whichever quarters.</summary>
    public bool HasTheBoundOf(CovenantTerms other) =>
        Measure == other.Measure && Max == other.Max && Min == other.Min && Currency == other.Currency;

    public bool IsTestedIn(Quarter period)
    {
        if (period < From || period > To)
            return false;
        return Frequency == Frequency.Quarterly || period.Number == YearEnd;
    }

    /// <summary>Tests the subject's quarter, whether or not <see cref="IsTestedIn"/> it. It knows nothing of waivers.</summary>
    /// <param name="subject">An enterprise's, a group's or a stressed statement.</param>
    /// <param name="rates">They are used only for a bound in another currency than the statement's.</param>
    public CovenantTest Test(Subject subject, ExchangeRates rates) => new CovenantTester(this, subject, rates).Test();
}

using System.Collections.ObjectModel;
using Monitoring.Analysis.Custom;
using Monitoring.Analysis.Ratings;
using Monitoring.Analysis.Reviews;
using Monitoring.Analysis.Warning;

namespace Monitoring.Analysis.Policies;

/// <summary>Every choice that the methods leave to their user. The defaults are those of docs/methods.md.</summary>
public sealed record Policy
{
    public static Policy Default { get; } = new();

    /// <summary>The version of the JSON that holds it.</summary>
    public int Format { get; init; } = PolicyJson.Format;

    public CohortBy CohortBy { get; init; } = CohortBy.Division;

    /// <summary>How many finite values of a ratio a cohort statistic needs.</summary>
    public int MinPeers { get; init; } = 10;

    /// <summary>How many quarters older than a statement a benchmark's cohort may be.</summary>
    public int BenchmarkAge { get; init; } = 8;

    /// <summary>By year. A year that is not listed has <see cref="YearRates.Assumed"/>.</summary>
    public IReadOnlyDictionary<int, YearRates> Rates { get; init; } = ReadOnlyDictionary<int, YearRates>.Empty;

    public LifeCyclePolicy LifeCycle { get; init; } = new();

    public FinancialPotentialPolicy FinancialPotential { get; init; } = new();

    public BankruptcyWarningPolicy BankruptcyWarning { get; init; } = new();

    public DynamicNormativePolicy DynamicNormative { get; init; } = new();

    public StabilityPolicy Stability { get; init; } = new();

    public BenDovbniaPolicy BenDovbnia { get; init; } = new();

    /// <summary>The tenant's own methods.</summary>
    public IReadOnlyList<CustomDefinition> Methods { get; init; } = [];

    public EarlyWarningPolicy EarlyWarning { get; init; } = new();

    public RatingPolicy Rating { get; init; } = new();

    /// <summary>True to compare an enterprise with those of its own size in its sector, where there are at least min_peers.</summary>
    public bool CohortBySize { get; init; }

    public SizePolicy Sizes { get; init; } = new();

    public PublicationPolicy Publication { get; init; } = new();

    /// <summary>
    /// With one, there is an <c>early_warning</c> method. It has a file and an event of its own: nobody edits it by hand.
    /// </summary>
    internal WarningModel? Model { get; init; }

    public Policy WithModel(WarningModel? model) => this with { Model = model };

    /// <summary>These settings, with the model that <paramref name="other"/> has.</summary>
    public Policy WithModelOf(Policy other) => this with { Model = other.Model };
}

/// <summary>How much of a NACE or KVED code names the cohort.</summary>
public enum CohortBy
{
    Class,
    Division,
    Section,
    All,
}

/// <summary>As fractions: 0.05 is 5%.</summary>
public sealed record YearRates(double Inflation, double DepositRate)
{
    public static YearRates Assumed { get; } = new(0.05, 0.10);
}

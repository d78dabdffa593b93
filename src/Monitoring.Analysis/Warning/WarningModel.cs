using System.Text.Json.Serialization;
using Monitoring.Analysis.Backtests;

namespace Monitoring.Analysis.Warning;

/// <summary>
/// A fitted model, as its file holds it. The log-odds of failure, at the sample's share of failures, are
/// <paramref name="Intercept"/> + <paramref name="Slope"/> × the sum of the inputs' effects through their curves and the trees.
/// </summary>
/// <param name="BaseRate">The share of the population that fails within the horizon; null if only the sample's is known.</param>
public sealed record WarningModel(
    int Format, double? BaseRate, FitReport Fit, double Intercept, double Slope, IReadOnlyList<ModelInput> Inputs,
    IReadOnlyList<ModelTree> Trees)
{
    /// <summary>Null in a model of the first release, and where the sample had neither market values nor sizes among peers.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public FallbackModel? Fallback { get; init; }
}

/// <summary>
/// The same fit without market values and sizes among peers. It scores an enterprise that lacks those, for which the model itself
/// would find little evidence either way, since they took over much of what the statements say.
/// </summary>
public sealed record FallbackModel(double Intercept, double Slope, IReadOnlyList<ModelInput> Inputs);

/// <param name="Known">The share of the sample for which it was known.</param>
/// <param name="Knots">Evenly spaced quantiles of the sample, which turn a value into a place from 0 to 1.</param>
/// <param name="Curve">Its effect at evenly spaced places from 0 to 1.</param>
public sealed record ModelInput(string Id, double Known, double[] Knots, double[] Curve);

/// <summary>A decision tree, node by node from the root. A child of -1 is the first leaf, -2 the second, and so on.</summary>
/// <param name="Inputs">Positions in the model's list.</param>
/// <param name="Splits">A place up to this goes low.</param>
/// <param name="LowShares">The share of the sample that went low. An unknown input goes both ways, in those shares.</param>
public sealed record ModelTree(int[] Inputs, double[] Splits, double[] LowShares, int[] Low, int[] High, double[] Leaves);

/// <summary>What a model was fitted on, and how it did on rows that it had not seen.</summary>
/// <param name="From">The period of the earliest observation.</param>
/// <param name="To">That of the latest.</param>
/// <param name="CrossValidated">Every enterprise scored by a model that was fitted without it.</param>
/// <param name="LaterYears">Null if the sample cannot be split by time with enough failures on each side.</param>
/// <param name="Drivers">The inputs that count most, with each one's share of all the effects.</param>
public sealed record FitReport(
    int Seed, int HorizonMonths, int Failures, int Survivors, Quarter From, Quarter To, int Folds, Accuracy CrossValidated,
    LaterYears? LaterYears, IReadOnlyList<Driver> Drivers)
{
    /// <summary>As <see cref="CrossValidated"/>, for the <see cref="WarningModel.Fallback"/>, if there is one.</summary>
    public Accuracy? Fallback { get; init; }

    /// <summary>Those in which the sample reported. Empty in a model of the first release.</summary>
    public IReadOnlyList<string> Currencies { get; init; } = [];

    /// <summary>The letters of the NACE sections in the sample. Empty if fewer than half of it had a NACE code.</summary>
    public IReadOnlyList<string> Sections { get; init; } = [];

    /// <summary>The share of the sample that failed.</summary>
    public double SampleRate => Failures / ((double)Failures + Survivors);

    /// <summary>Above 0.5 is not enough: the interval leaves out the luck of the fit, and random outcomes can clear it.</summary>
    public bool BeatsGuessing => (CrossValidated.AucLow ?? CrossValidated.Auc) > 0.55;
}

/// <summary>A model fitted on the observations before a quarter, and tried on the rest.</summary>
public sealed record LaterYears(Quarter From, Accuracy Accuracy);

public sealed record Driver(string Id, string Name, double Share);

/// <summary>How the fitted model's probabilities are stated and graded.</summary>
public sealed record EarlyWarningPolicy
{
    /// <summary>The share of such enterprises that fail within the horizon. It overrides the model's, with no new fit.</summary>
    public double? BaseRate { get; init; }

    /// <summary>Odds of failure above this many times the base odds are <c>elevated</c>.</summary>
    public double WatchOdds { get; init; } = 1;

    /// <summary>Odds of failure above this many times the base odds are <c>high-risk</c>.</summary>
    public double CrisisOdds { get; init; } = 3;
}

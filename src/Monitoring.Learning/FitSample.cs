using Monitoring.Analysis.Backtests;
using Monitoring.Analysis.Warning;

namespace Monitoring.Learning;

/// <summary>A <see cref="TrainingSet"/> as the fit holds it.</summary>
/// <param name="Examples">In the order of their enterprises' codes.</param>
public sealed record FitSample(IReadOnlyList<FitExample> Examples, ObservationCounts Counts, int HorizonMonths, double CrisisOdds)
{
    public static FitSample Of(TrainingSet set) =>
        new([.. set.Examples.Select(example => new FitExample(example))], set.Counts, set.HorizonMonths, set.CrisisOdds);
}

/// <summary>How a fit is run. None of it affects the model.</summary>
/// <param name="Threads">Each holds a copy of the examples' inputs.</param>
/// <param name="Report">Is told the share that is done.</param>
public sealed record FitRun(int Threads, Action<double> Report, CancellationToken Cancellation);

using Monitoring.Analysis.Backtests;
using Monitoring.Analysis.Scoring;

namespace Monitoring.Analysis.Warning;

/// <param name="Period">Only to validate by time: it is no input.</param>
/// <param name="Inputs">One for each of <see cref="WarningInput.All"/>.</param>
public sealed record Example(bool Failed, Quarter Period, InputValue[] Inputs)
{
    /// <summary>With <see cref="Sector"/>, it only describes the sample, so that an enterprise unlike it can be recognised.</summary>
    public string? Currency { get; init; }

    public string? Sector { get; init; }

    /// <param name="reading">The engine from <see cref="TrainingSet.ReadingEngineOf"/> under which it was observed.</param>
    public static Example Of(Observation observation, Engine reading)
    {
        var row = observation.Row;
        return new Example(observation.Failed, row.Period, reading.InputsOf(row.Member!, row.Cohort.Norms))
        {
            Currency = observation.Currency,
            Sector = observation.Sector,
        };
    }
}

/// <summary>What a model is fitted on: the observations of a backtest, one for each enterprise, in the order of their codes.</summary>
public sealed record TrainingSet(IReadOnlyList<Example> Examples, ObservationCounts Counts, int HorizonMonths, double CrisisOdds)
{
    private static readonly WarningModel Unfitted = new(
        ModelJson.Format, null, new(0, 0, 1, 1, default, default, 0, Accuracy.Of([]), null, []), 0, 0, [], []);

    /// <inheritdoc cref="Observations.Of"/>
    public static TrainingSet Of(
        Engine engine, IReadOnlyList<Enterprise> enterprises, IReadOnlyDictionary<string, DateOnly> failures, int horizonMonths)
    {
        var reading = ReadingEngineOf(engine);
        var observations = Observations.Of(reading, enterprises, failures, horizonMonths);
        var examples = observations.All.Select(observation => Example.Of(observation, reading));
        return new([.. examples], observations.Counts, horizonMonths, engine.Policy.EarlyWarning.CrisisOdds);
    }

    /// <summary>Computes inputs by the very code that will feed the model, so that fitting and scoring cannot see different ones.</summary>
    public static Engine ReadingEngineOf(Engine engine)
    {
        // A tenant's own method with the fitted method's id would displace it, and with it the inputs.
        var others = engine.Policy.Methods.Where(method => method.Id != EarlyWarning.MethodId).ToList();
        return new Engine(engine.Policy with { Model = Unfitted, Methods = others }, engine.HomeCurrency, engine.Benchmarks);
    }
}

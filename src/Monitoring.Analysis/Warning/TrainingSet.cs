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
        // A tenant's own method with the fitted method's id would displace it, and with it the inputs.
        var others = engine.Policy.Methods.Where(method => method.Id != EarlyWarning.MethodId).ToList();

        // The very code that will feed the model, so that fitting and scoring cannot see different inputs.
        var reading = new Engine(engine.Policy with { Model = Unfitted, Methods = others }, engine.HomeCurrency, engine.Benchmarks);
        var observations = Observations.Of(reading, enterprises, failures, horizonMonths);
        return new([.. observations.All.Select(ExampleOf)], observations.Counts, horizonMonths, engine.Policy.EarlyWarning.CrisisOdds);

        Example ExampleOf(Observation each) => new(each.Failed, each.Row.Period, reading.InputsOf(each.Row.Member!, each.Row.Cohort.Norms))
        {
            Currency = each.Currency,
            Sector = each.Sector,
        };
    }
}

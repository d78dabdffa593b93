using Monitoring.Analysis;
using Monitoring.Analysis.Warning;

namespace Monitoring.Learning;

/// <summary>An <see cref="Example"/> with only the inputs that a new model may use, in a seventh of the memory.</summary>
public sealed class FitExample
{
    /// <summary>By an input's place in <see cref="WarningInput.All"/>, where its numbers start.</summary>
    private static readonly int[] Starts = new int[WarningInput.All.Count];

    private static readonly int Length = LayOut();

    private readonly double[] numbers = new double[Length];

    public FitExample(Example example)
    {
        Failed = example.Failed;
        Period = example.Period;
        Currency = example.Currency;
        Sector = example.Sector;
        foreach (var input in MonotoneInput.All)
        {
            var value = example.Inputs[input.Index];
            var start = Starts[input.Index];
            numbers[start] = value.Value;
            if (!input.IsRankedAmongPeers)
                continue;
            numbers[start + 1] = value.AmongPeers;
            numbers[start + 2] = value.Trust;
        }
    }

    internal bool Failed { get; }

    internal Quarter Period { get; }

    internal string? Currency { get; }

    internal string? Sector { get; }

    internal InputValue ValueOf(MonotoneInput input)
    {
        var start = Starts[input.Index];
        return input.IsRankedAmongPeers ? new(numbers[start], numbers[start + 1], numbers[start + 2]) : new(numbers[start]);
    }

    /// <inheritdoc cref="Predictor.Margin"/>
    internal double MarginBy(Predictor predictor, Span<double> effects)
    {
        Span<InputValue> inputs = stackalloc InputValue[Starts.Length];
        foreach (var input in MonotoneInput.All)
            inputs[input.Index] = ValueOf(input);
        return predictor.Margin(inputs, effects);
    }

    private static int LayOut()
    {
        var length = 0;
        foreach (var input in MonotoneInput.All)
        {
            Starts[input.Index] = length;
            length += input.IsRankedAmongPeers ? 3 : 1;
        }

        return length;
    }
}

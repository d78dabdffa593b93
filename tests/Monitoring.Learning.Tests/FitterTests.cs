using Monitoring.Analysis;
using Monitoring.Analysis.Backtests;
using Monitoring.Analysis.Warning;

namespace Monitoring.Learning.Tests;

public sealed class FitterTests
{
    /// <summary>The one input that differs between failures and survivors.</summary>
    private const string Signal = "rating";

    /// <summary>The examples have only a few inputs, which keeps the fits quick.</summary>
    private static readonly string[] KnownInputs = ["autonomy", "dependence", Signal, "quick_ratio", "revenue_growth", "asset_turnover"];

    [Fact]
    public void A_seed_always_gives_the_same_model_and_another_seed_gives_another()
    {
        var examples = Examples(failures: 40, survivors: 80);

        var first = ModelJson.Write(Fit(examples, seed: 1).Model!);

        Assert.Equal(first, ModelJson.Write(Fit(examples, seed: 1).Model!));
        Assert.NotEqual(Fit(examples, seed: 2).Model!.Slope, ModelJson.ReadStored(first).Slope);
    }

    [Fact]
    public void A_planted_signal_is_found_and_holds_in_later_years()
    {
        var report = Fit(Examples(failures: 100, survivors: 200)).Model!.Fit;

        Assert.True(report.BeatsGuessing);
        Assert.InRange(report.CrossValidated.Auc!.Value, 0.85, 1);
        Assert.InRange(report.LaterYears!.Accuracy.Auc!.Value, 0.85, 1);
        Assert.Equal(Signal, report.Drivers[0].Id);
    }

    [Fact]
    public void Shuffled_outcomes_give_a_model_that_is_no_better_than_guessing()
    {
        var examples = Examples(failures: 100, survivors: 200);
        var outcomes = Array.ConvertAll(examples, example => example.Failed);
        new Random(3).Shuffle(outcomes);

        var report = Fit([.. examples.Zip(outcomes, (example, failed) => example with { Failed = failed })]).Model!.Fit;

        Assert.False(report.BeatsGuessing);
        Assert.InRange(report.CrossValidated.Auc!.Value, 0.35, 0.65);
    }

    [Fact]
    public void A_sample_in_which_the_better_rated_fail_never_teaches_that_a_worse_rating_is_safer()
    {
        var examples = Examples(failures: 100, survivors: 100).Select(example => example with { Failed = !example.Failed });

        var rating = Fit([.. examples]).Model!.Inputs.Single(input => input.Id == Signal);

        Assert.All(rating.Curve, effect => Assert.Equal(0, effect));
    }

    [Theory]
    [InlineData(29, 100, "few-failures")]
    [InlineData(100, 29, "few-survivors")]
    public void Too_few_failures_or_survivors_are_refused_with_their_number(int failures, int survivors, string code)
    {
        var fitted = Fit(Examples(failures, survivors));

        Assert.Null(fitted.Model);
        Assert.Equal(code, fitted.Refusal!.Code);
        Assert.Equal(["30", "29"], fitted.Refusal.UserMessage!.Arguments.Select(argument => argument.Text));
    }

    [Fact]
    public void Examples_that_do_not_differ_are_refused()
    {
        var examples = Examples(failures: 30, survivors: 30);

        var fitted = Fit([.. examples.Select(example => example with { Inputs = examples[0].Inputs })]);

        Assert.Null(fitted.Model);
        Assert.Equal("no-inputs", fitted.Refusal!.Code);
    }

    private static Fitted Fit(Example[] examples, int seed = 1)
    {
        var failures = examples.Count(example => example.Failed);
        var counts = new ObservationCounts(failures, examples.Length - failures, 0, 0);
        var set = new TrainingSet(examples, counts, Observations.UsualHorizon, CrisisOdds: 2);
        return Fitter.Fit(set, seed, baseRate: null, TestContext.Current.CancellationToken);
    }

    /// <summary>Uniform noise over five years, except that a failure's <see cref="Signal"/> is lower by 0.6.</summary>
    private static Example[] Examples(int failures, int survivors)
    {
        var random = new Random(7);
        var examples = new Example[failures + survivors];
        for (var row = 0; row < examples.Length; row++)
        {
            var failed = row < failures;
            var inputs = new InputValue[WarningInput.All.Count];
            Array.Fill(inputs, new InputValue(Numbers.Unknown));
            foreach (var input in KnownInputs)
            {
                var shift = failed && input == Signal ? -0.6 : 0;
                inputs[WarningInput.IndexOf(input)] = new InputValue(random.NextDouble() + shift);
            }

            examples[row] = new Example(failed, new Quarter(2020 + (row % 5), 4), inputs);
        }

        return examples;
    }
}

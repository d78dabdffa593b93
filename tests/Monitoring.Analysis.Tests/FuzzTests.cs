using System.Text;
using Monitoring.Analysis.Benchmarks;
using Monitoring.Analysis.Documents;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;
using Monitoring.Analysis.Tests.Benchmarks;
using Monitoring.Analysis.Tests.Support;
using Monitoring.Analysis.Tests.Warning;
using Monitoring.Analysis.Warning;

namespace Monitoring.Analysis.Tests;

/// <summary>A damaged document is refused in a few words, or else it can be stored and scored with.</summary>
public sealed class FuzzTests
{
    private const string OwnMethod = """
        {"methods": [{"id": "own", "name": "Our own", "constant": 2, "log": "ln",
          "terms": [{"weight": 1, "ratio": "net_margin", "min": 0.01, "max": 3},
                    {"weight": 0.5, "numerator": "cash + receivables", "denominator": "total_assets - equity", "log": "log10"}],
          "grades": [{"id": "safe", "level": "ok", "bound": 2.9}, {"id": "distress", "level": "crisis"}]}]}
        """;

    private static readonly Enterprise[] Cohort = Panels.Of(12, ["10.71"]);

    [Fact]
    public Task Policies() => FuzzPolicy(PolicyJson.Write(Policy.Default));

    [Fact]
    public Task Policies_with_a_method_of_their_own() => FuzzPolicy(OwnMethod);

    [Fact]
    public Task Benchmarks()
    {
        var sound = BenchmarkTests.Exported with { Cohorts = [BenchmarkTests.Exported.Cohorts[^1]] };
        return Fuzz(BenchmarkJson.Write(sound), BenchmarkJson.Read, benchmark =>
        {
            var stored = BenchmarkJson.ReadStored(BenchmarkJson.Write(benchmark));
            Assert.NotEmpty(BenchmarkTests.Against([stored], Cohort[..1]).Methods);
        });
    }

    [Fact]
    public Task Models() => Fuzz(
        EarlyWarningTests.File, ModelJson.Read, model => Score(Policy.Default.WithModel(ModelJson.ReadStored(ModelJson.Write(model)))));

    [Fact]
    public Task Stored_amounts() => Fuzzer.Run("cash=30.5 equity=-7 later=1/3 revenue=2000/12", text =>
    {
        try
        {
            var amounts = Amounts.ParseStored(text);
            Assert.Equal(amounts, Amounts.ParseStored(amounts.ToString()));
        }
        catch (FormatException error)
        {
            Assert.InRange(error.Message.Length, 1, 200);
        }
    }, seeds: 2_000);

    [Fact]
    public Task Quarters() => Fuzzer.Run("2024Q1", text =>
    {
        if (Quarter.TryParse(text, out var quarter))
            Assert.Equal(quarter, Quarter.Parse(Quarter.Containing(quarter.LastDay).ToString()));
    }, seeds: 2_000);

    [Fact]
    public void A_message_never_repeats_a_huge_value()
    {
        var huge = new string('x', 100_000);

        var finding = new Finding(Severity.Refused, "invalid", UserMessage.Of("unknown-thing", $"'{huge}' is not known."), huge, huge);

        Assert.All([finding.Message, finding.Field, finding.Value], text => Assert.InRange(text!.Length, 1, LongText.MaxLength + 20));
    }

    private static Task FuzzPolicy(string sound) =>
        Fuzz(sound, PolicyJson.Read, policy => Score(PolicyJson.ReadStored(PolicyJson.Write(policy))));

    private static void Score(Policy policy) => Assert.DoesNotContain(
        Books.Assess(Cohort, policy).Methods.Values, method => method.Score is { } score && double.IsNaN(score));

    private static Task Fuzz<T>(string sound, Func<byte[], Checked<T>> read, Action<T> use)
        where T : class
    {
        var file = Encoding.UTF8.GetBytes(sound);
        Assert.False(read(file).IsRefused);
        return Fuzzer.Run(file, damaged =>
        {
            var result = read(damaged);
            Assert.All(result.Findings, finding => Assert.InRange(finding.Message.Length, 1, 5_000));
            if (result.IsRefused)
                Assert.NotEmpty(result.Findings);
            else
                use(result.Value);
        });
    }
}

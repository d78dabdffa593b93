using System.Text.Json;
using Monitoring.Analysis.Documents;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Statements;

namespace Monitoring.Analysis.Benchmarks;

/// <summary>A benchmark as files and events hold it. Norms go by name, so a file outlives any change in the list of ratios.</summary>
public static class BenchmarkJson
{
    public const int Format = 1;

    /// <summary>Beyond any real ratio, and small enough that no difference of two overflows.</summary>
    private const double Largest = 1e100;

    private static readonly Dictionary<string, ILookup<string, string>> NormsByMethod =
        Method.AllFor(Policy.Default).ToDictionary(method => method.Id, method => method.NormNames.ToLookup(SubjectOf));

    public static Checked<Benchmark> Read(byte[] file) => JsonDocuments.Parse(file, Read);

    public static Checked<Benchmark> Read(JsonElement json) => JsonDocuments.Read<Benchmark>(json, Format, Check);

    /// <inheritdoc cref="PolicyJson.ReadStored"/>
    public static Benchmark ReadStored(string json) => JsonSerializer.Deserialize<Benchmark>(json, JsonDocuments.Options)!;

    public static string Write(Benchmark benchmark) => JsonSerializer.Serialize(benchmark, JsonDocuments.Options);

    /// <summary>What a norm is of: <c>autonomy</c> for <c>autonomy.lo</c>.</summary>
    internal static string SubjectOf(string norm) => norm[..Math.Max(0, norm.LastIndexOf('.'))];

    private static void Check(Benchmark benchmark, FieldChecks checks)
    {
        checks.Label("name", benchmark.Name);
        checks.Require(
            Labels.IsCurrency(benchmark.Currency), "currency",
            UserMessage.Of("must-be-a-currency", "must be a three-letter code such as UAH."));
        checks.Require(
            benchmark.Cohorts.Count > 0, "cohorts", UserMessage.Of("cohorts-needed", "must hold at least one cohort."));
        var seen = new HashSet<(string, Quarter)>();
        foreach (var (index, cohort) in benchmark.Cohorts.Index())
        {
            var field = $"cohorts[{index}]";
            checks.Label($"{field}.cohort", cohort.Cohort);
            checks.Require(
                seen.Add((cohort.Cohort.ToLowerInvariant(), cohort.Period)), field,
                UserMessage.Of("cohort-repeated", "repeats an earlier cohort and period."));
            checks.Require(
                cohort.Peers >= Benchmark.MinMembers, $"{field}.peers",
                UserMessage.Of("too-few-members", $"must be {Benchmark.MinMembers} or more."));

            // Methods and norms that this release does not know are a later one's, and are passed over.
            foreach (var (method, norms) in cohort.Norms)
            {
                foreach (var names in NormsByMethod.GetValueOrDefault(method) ?? Enumerable.Empty<IGrouping<string, string>>())
                    CheckNorms($"{field}.norms.{method}", names, norms, cohort.Peers, checks);
            }
        }
    }

    private static void CheckNorms(
        string field, IGrouping<string, string> names, IReadOnlyDictionary<string, double> norms, int peers, FieldChecks checks)
    {
        var count = $"{names.Key}.n";
        var isDrawn = names.Any(name => name != count && norms.ContainsKey(name));
        foreach (var name in names)
        {
            if (norms.TryGetValue(name, out var value))
                checks.Range($"{field}.{name}", value, name == count ? 0 : -Largest, name == count ? peers : Largest);
            else
                checks.Require(
                    !isDrawn, $"{field}.{name}",
                    UserMessage.Of("norm-missing", $"must be given with the other norms of {names.Key}."));
        }

        double Norm(string name) => norms.GetValueOrDefault($"{names.Key}.{name}", Numbers.Unknown);
        checks.Require(
            !Norm("hi").IsAtMost(Norm("lo")), $"{field}.{names.Key}.hi",
            UserMessage.Of("must-be-above-lo", "must be above lo."));
        checks.Require(
            !Norm("q3").IsBelow(Norm("q1")), $"{field}.{names.Key}.q3",
            UserMessage.Of("cannot-be-below-q1", "cannot be below q1."));
        checks.Require(
            !Norm("centre").IsBelow(Norm("lo")) && !Norm("centre").IsAbove(Norm("hi")), $"{field}.{names.Key}.centre",
            UserMessage.Of("must-be-from-lo-to-hi", "must be from lo to hi."));
    }
}

using System.Text.Json;
using Monitoring.Analysis.Documents;
using Monitoring.Analysis.Messages;

namespace Monitoring.Analysis.Warning;

/// <summary>A model as files and events hold it. One that passes the checks cannot make the engine throw, hang or overflow.</summary>
public static class ModelJson
{
    public const int Format = 1;

    /// <summary>Scores are compared at 9 decimals, and a rarer failure would leave too few of them to grade by.</summary>
    public const double LeastBaseRate = 0.0001, MostBaseRate = 0.99;

    private const int MostTrees = 2000, MostNodes = 63, MostKnots = 257;
    private const double Largest = 1000;

    public static Checked<WarningModel> Read(byte[] file) => JsonDocuments.Parse(file, Read);

    public static Checked<WarningModel> Read(JsonElement json) =>
        json.ValueKind == JsonValueKind.Object && !json.TryGetProperty("trees", out _)
            ? new(null, [new(
                Statements.Severity.Refused, "unreadable",
                UserMessage.Of("not-a-model", "It is not a model. Make one with 'monitoring fit'."))])
            : JsonDocuments.Read<WarningModel>(json, Format, Check);

    /// <inheritdoc cref="Policies.PolicyJson.ReadStored"/>
    public static WarningModel ReadStored(string json) => JsonSerializer.Deserialize<WarningModel>(json, JsonDocuments.Options)!;

    public static string Write(WarningModel model) => JsonSerializer.Serialize(model, JsonDocuments.Options);

    internal static void Check(EarlyWarningPolicy policy, FieldChecks checks)
    {
        CheckBaseRate("early_warning.base_rate", policy.BaseRate, checks);
        checks.Range("early_warning.watch_odds", policy.WatchOdds, 0.01, Largest);
        checks.Range("early_warning.crisis_odds", policy.CrisisOdds, 0.01, Largest);
        checks.Require(
            policy.CrisisOdds > policy.WatchOdds, "early_warning.crisis_odds",
            UserMessage.Of("must-be-above-watch-odds", "must be above watch_odds."));
    }

    private static void CheckBaseRate(string field, double? rate, FieldChecks checks) =>
        checks.Range(
            field, rate ?? LeastBaseRate, LeastBaseRate, MostBaseRate,
            UserMessage.Of("base-rate-is-a-fraction", "It is a fraction: 0.02 is 2%."));

    private static void Check(WarningModel model, FieldChecks checks)
    {
        CheckBaseRate("base_rate", model.BaseRate, checks);
        checks.Range("fit.failures", model.Fit.Failures, 1, 1e9);
        checks.Range("fit.survivors", model.Fit.Survivors, 1, 1e9);
        CheckCurves("", model.Intercept, model.Slope, model.Inputs, checks);
        if (model.Fallback is { } fallback)
            CheckCurves("fallback.", fallback.Intercept, fallback.Slope, fallback.Inputs, checks);

        checks.Require(
            model.Trees.Count <= MostTrees, "trees",
            UserMessage.Of("too-many-trees", $"can hold at most {MostTrees} trees."));
        foreach (var (index, tree) in model.Trees.Index())
            checks.Require(
                IsTree(tree, model.Inputs.Count), $"trees[{index}]",
                UserMessage.Of("tree-damaged", "is damaged: its nodes do not make a tree."));
    }

    private static void CheckCurves(string prefix, double intercept, double slope, IReadOnlyList<ModelInput> inputs, FieldChecks checks)
    {
        checks.Range($"{prefix}intercept", intercept, -Largest, Largest);
        checks.Range($"{prefix}slope", slope, 0, Largest);
        checks.Require(
            inputs.Count > 0, $"{prefix}inputs", UserMessage.Of("inputs-needed", "must hold at least one input."));
        var seen = new HashSet<string>();
        foreach (var (index, input) in inputs.Index())
        {
            var field = $"{prefix}inputs[{index}]";
            checks.Require(
                WarningInput.IndexOf(input.Id) >= 0, $"{field}.id",
                UserMessage.Of("unknown-input", "is not an input that this release knows."));
            checks.Require(
                seen.Add(input.Id), $"{field}.id", UserMessage.Of("input-repeated", "repeats an earlier input."));
            checks.Range($"{field}.known", input.Known, 0.0001, 1);
            checks.Require(
                input.Knots.Length is 0 or (>= 2 and <= MostKnots) && input.Knots.SequenceEqual(input.Knots.Order())
                && Within(input.Knots, -2 * InputValue.End, 2 * InputValue.End),
                $"{field}.knots",
                UserMessage.Of("bad-knots", $"must be 2 to {MostKnots} rising numbers, or none."));
            checks.Require(
                input.Curve.Length is >= 2 and <= MostKnots && Within(input.Curve, -Largest, Largest), $"{field}.curve",
                UserMessage.Of("bad-curve", $"must be 2 to {MostKnots} numbers within ±{Largest}."));
        }
    }

    private static bool Within(double[] values, double least, double most) =>
        Array.TrueForAll(values, value => value >= least && value <= most);

    private static bool IsTree(ModelTree tree, int inputs)
    {
        var nodes = tree.Inputs.Length;
        int[] lengths = [tree.Splits.Length, tree.LowShares.Length, tree.Low.Length, tree.High.Length, tree.Leaves.Length - 1];
        return nodes is >= 1 and <= MostNodes && Array.TrueForAll(lengths, length => length == nodes)
            && Array.TrueForAll(tree.Inputs, input => input >= 0 && input < inputs)
            && Within(tree.LowShares, 0, 1) && Within(tree.Leaves, -Largest, Largest)
            && tree.Low.Index().Concat(tree.High.Index()).All(child => child.Item < 0 || child.Item > child.Index)
            && tree.Low.Concat(tree.High).Append(0).Order().SequenceEqual(Enumerable.Range(-nodes - 1, (2 * nodes) + 1));
    }
}

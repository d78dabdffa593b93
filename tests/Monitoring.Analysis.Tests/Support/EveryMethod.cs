using Monitoring.Analysis.Backtests;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Warning;

namespace Monitoring.Analysis.Tests.Support;

/// <summary>Assessments by every built-in method, a tenant's own, and a model that uses every input.</summary>
internal static class EveryMethod
{
    private static readonly WarningModel Model = new(
        ModelJson.Format, null, new(0, 12, 40, 160, default, default, 0, Accuracy.Of([]), null, []), 0, 1,
        [.. WarningInput.All.Select(input => new ModelInput(input.Id, 1, [0, 1], [1, -1]))], []);

    public static readonly Policy Policy = PolicyJson.ReadStored("""
        {"methods": [{"id": "own", "name": "Our own", "terms": [{"weight": 1, "ratio": "net_margin"}, {"weight": 1, "numerator": "cash"}]}]}
        """).WithModel(Model);

    public static IReadOnlyList<Assessment> Assessments { get; } = AssessAll(Panels.Of(12, ["10"]));

    private static Assessment[] AssessAll(Enterprise[] cohort) =>
        [.. Enumerable.Range(0, cohort.Length).Select(which => Books.Assess(cohort, Policy, which))];
}

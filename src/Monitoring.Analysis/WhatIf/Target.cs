using Monitoring.Analysis.Scoring;

namespace Monitoring.Analysis.WhatIf;

/// <summary>An indicator of <c>bankruptcy_warning</c> that falls short of full points, and what would earn them.</summary>
/// <param name="Gain">What full points would add to the score, with every other indicator as it is.</param>
/// <param name="Bound">The value that earns them. Null where it would tell the reader a peer's figure.</param>
/// <param name="MustExceed">True if the bound itself is not enough.</param>
/// <param name="RatioBound">For the growth of a ratio: the value that the ratio itself must exceed, which is that of a year before.</param>
public sealed record Target(
    string Id, string Name, string? Group, double? Value, ValueState State, double Points, double Gain, double? Bound, bool MustExceed,
    double? RatioBound)
{
    public const string Method = "bankruptcy_warning";

    /// <summary>The greatest gain first. Empty if the method gives no score.</summary>
    public static IReadOnlyList<Target> For(Assessment assessment) => For(assessment, Of);

    /// <summary>The same for those who may not read peers: an indicator that is measured against a peer's value has no bounds.</summary>
    /// <param name="assessment">One that still has its peers' values.</param>
    public static IReadOnlyList<Target> WithoutPeerValues(Assessment assessment) =>
        For(assessment, part => part.HasPeerValues ? Of(part) with { Bound = null, RatioBound = null } : Of(part));

    private static IReadOnlyList<Target> For(Assessment assessment, Func<Part, Target> targetOf)
    {
        if (assessment.Methods[Method] is not { Score: not null, IsCustom: false } result)
            return [];

        var targets = result.Parts.Where(part => part.Points?.IsBelow(1) == true).Select(targetOf);
        return [.. targets.OrderByDescending(target => target.Gain.Rounded())];
    }

    private static Target Of(Part part)
    {
        var (bound, mustExceed) = part.Id switch
        {
            _ when part.Basis.TryGetValue("norm", out var norm) => (norm, false),
            "own_funds_provision" => (0.1, true),
            "inflows_to_outflows" => (1.2, false),
            "operating_margin" => ((100 * part.Basis["industry_margin"]).IsAbove(0) ? 2 * part.Basis["industry_margin"] : 0.1, true),
            "return_on_equity" => (Math.Max(0, Math.Max(part.Basis["inflation"], part.Basis["deposit_rate"])), true),
            "net_margin" => (0.2, true),

            // The rest are rates of growth.
            _ => (1.0, true),
        };
        return new(
            part.Id, part.Name, part.Group, part.Value, part.State, part.Points!.Value, part.Weight!.Value * (1 - part.Points.Value), bound,
            mustExceed, part.Basis.TryGetValue("year_before", out var before) ? before : null);
    }
}

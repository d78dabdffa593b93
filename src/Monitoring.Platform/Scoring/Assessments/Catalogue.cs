using Monitoring.Analysis.Figures;
using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Ratios;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Scoring.Assessments;

/// <param name="Flow">True if it covers a span, false if it stands at the period's end.</param>
public sealed record ItemEntry(string Id, string Name, bool Flow, bool Required);

public sealed record DerivedEntry(string Id, string Name, string Formula);

public sealed record RatioEntry(string Id, string Name, string? Number, string Formula, bool LowerIsBetter);

/// <param name="Grades">Best first.</param>
public sealed record MethodEntry(string Id, string Name, string Source, bool UsesPeers, IReadOnlyList<Grade> Grades);

/// <summary>What every id in a statement or an assessment means.</summary>
public sealed record Catalogue(
    IReadOnlyList<ItemEntry> Items, IReadOnlyList<DerivedEntry> Derived, IReadOnlyList<RatioEntry> Ratios,
    IReadOnlyList<MethodEntry> Methods)
{
    public static async Task<Catalogue> GetAsync(
        Requires<Can.Read> access, ScoreReader scores, CancellationToken cancellation)
    {
        var caller = access.Check();
        var engine = await scores.LatestEngineAsync(caller.Tenant, cancellation);
        return new(
            [.. Item.All.ToArray().Select(item => new ItemEntry(item.Id, item.Name, item.IsFlow, item.IsRequired))],
            [.. Analysis.Figures.Derived.All.Select(Describe)],
            [.. Ratio.All.Select(ratio => new RatioEntry(ratio.Id, ratio.Name, ratio.Number, ratio.Formula, ratio.LowerIsBetter))],
            [.. engine.Methods.Select(
                method => new MethodEntry(method.Id, method.Name, method.Source, method.NormNames.Count > 0, method.Grades))]);
    }

    private static DerivedEntry Describe(Derived figure) => new(figure.Id, figure.Name, figure.Formula.ToString());
}

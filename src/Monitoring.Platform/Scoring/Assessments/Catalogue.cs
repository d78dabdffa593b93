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
public sealed record MethodEntry(string Id, string Name, string Source, bool UsesPeers, IReadOnlyList<Grade> Grades)
{
    /// <summary>Whether the tenant's policy defines it. Its id may then be that of a built-in method, which it replaces.</summary>
    public bool Custom { get; init; }

    /// <summary>Whether a lower value of its formula is better. Its score is then that value with the sign changed.</summary>
    public bool Negated { get; init; }

    /// <summary>A score as the method's own formula gives it.</summary>
    public double? ValueOf(double? score) => Negated ? -score : score;
}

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
        var items = Item.All.ToArray().Select(Describe);
        var derived = Analysis.Figures.Derived.All.Select(Describe);
        var ratios = Ratio.All.Select(Describe);
        var methods = engine.Methods.Select(Describe);
        return new Catalogue([.. items], [.. derived], [.. ratios], [.. methods]);
    }

    private static ItemEntry Describe(Item item) => new(item.Id, item.Name, item.IsFlow, item.IsRequired);

    private static DerivedEntry Describe(Derived figure) => new(figure.Id, figure.Name, figure.Formula.ToString());

    private static RatioEntry Describe(Ratio ratio) =>
        new(ratio.Id, ratio.Name, ratio.Number, ratio.Formula, ratio.LowerIsBetter);

    private static MethodEntry Describe(Method method) =>
        new(method.Id, method.Name, method.Source, UsesPeers: method.NormNames.Count > 0, method.Grades)
        {
            Custom = method.IsCustom,
            Negated = method.IsNegated,
        };
}

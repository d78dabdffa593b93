using System.Text.RegularExpressions;
using Monitoring.Analysis.Figures;
using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Ratios;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Scoring.Assessments;

namespace Monitoring.Web.Text;

/// <summary>What the engine's ids are called. An id that a tenant made up is shown as it is.</summary>
public static partial class Names
{
    private static readonly Dictionary<string, string> BuiltInMethods =
        new Engine(Policy.Default, "XXX").Methods.ToDictionary(method => method.Id, method => method.Name);

    /// <summary>Of a figure, a ratio or a part of a method. A method's id may be a tenant's, so it needs <see cref="OfMethod"/>.</summary>
    public static string Of(string id, string? english = null)
    {
        var name = english ?? Figure.Find(id)?.Name ?? Ratio.Find(id)?.Name ?? (id == "outflow_growth" ? "Growth of outflows" : id);
        if (!IsUkrainian)
            return name.Contains('_', StringComparison.Ordinal) || name.Contains(" / ", StringComparison.Ordinal) ? Formula(name) : name;
        return Ukrainian(id) ?? (Ratio.All.FirstOrDefault(ratio => ratio.Name == name) is { } same ? Terms[same.Id] : Formula(name));
    }

    public static string Of(MethodEntry method) => method.Custom ? method.Name : OfMethod(method.Id, method.Name);

    /// <summary>
    /// For those who hold only a method's id and English name, as a stored alert does. A tenant's own method may have a built-in
    /// method's id, so the name is translated only if it is the built-in one too.
    /// </summary>
    public static string OfMethod(string id, string english)
    {
        var isBuiltIn = id == "early_warning" || BuiltInMethods.GetValueOrDefault(id) == english;
        return IsUkrainian && isBuiltIn ? Terms.GetValueOrDefault(id, english) : english;
    }

    /// <summary>The name of a person or key. Only those that the platform itself gives are translated.</summary>
    public static string Who(string name) => name switch
    {
        "The operator" => T("The operator"),
        "First admin" => T("First admin"),
        "Daily fetching" => T("Daily fetching"),
        "The scan" => T("The scan"),
        _ => name,
    };

    public static string Method(this Catalogue catalogue, string id) =>
        catalogue.Methods.FirstOrDefault(method => method.Id == id) is { } found ? Of(found) : id;

    /// <inheritdoc cref="MethodEntry.Negated"/>
    public static bool IsNegated(this Catalogue catalogue, string? id) => catalogue.Methods.Any(method => method.Id == id && method.Negated);

    public static IEnumerable<(string, string)> MethodOptions(this Catalogue catalogue) =>
        catalogue.Methods.RatingFirst().Select(method => (method.Id, Of(method)));

    public static string Source(MethodEntry method)
    {
        if (IsUkrainian && !method.Custom && Terms.TryGetValue($"{method.Id}.source", out var source))
            return source;
        return method.Source == "Defined in policy" ? T("Defined in policy") : method.Source;
    }

    /// <summary>A1 to P4, as the papers write them.</summary>
    public static string? Symbol(string id)
    {
        if (id is not ['a' or 'p', >= '1' and <= '4'])
            return null;
        if (!IsUkrainian)
            return id.ToUpperInvariant();
        return id[0] == 'a' ? $"А{id[1]}" : $"П{id[1]}";
    }

    /// <summary>With names in place of ids.</summary>
    public static string Formula(string formula) => Id().Replace(formula, id => Symbol(id.Value)
            ?? (Figure.Find(id.Value) is not null || id.Value == "outflow_growth" ? Of(id.Value) : id.Value))
        .Replace(" * ", " × ", StringComparison.Ordinal).Replace(" - ", " − ", StringComparison.Ordinal);

    public static IEnumerable<Figure> FiguresIn(string formula) =>
        Id().Matches(formula).Select(id => Figure.Find(id.Value)).OfType<Figure>().Distinct();

    public static string Level(Level? level) => level switch
    {
        Analysis.Methods.Level.Crisis => T("Crisis"),
        Analysis.Methods.Level.Watch => T("Watch"),
        Analysis.Methods.Level.Ok => T("Sound"),
        _ => T("No grade"),
    };

    /// <summary>A shape for each level, so that colour never carries it alone.</summary>
    public static string Sign(Level? level) => level switch
    {
        Analysis.Methods.Level.Crisis => "▼",
        Analysis.Methods.Level.Watch => "◆",
        Analysis.Methods.Level.Ok => "●",
        _ => "○",
    };

    public static string Css(Level? level) => level?.ToString().ToLowerInvariant() ?? "ungraded";

    /// <summary>Says why an enterprise is not watched. Null if it is.</summary>
    public static string? Status(EnterpriseView enterprise) => enterprise switch
    {
        { Closed: true } => T("Closed|one"),
        { Peer: true } => T("Peer"),
        _ => null,
    };

    public static string Role(Role role) => role switch
    {
        Platform.Core.Access.Role.Admin => T("Admin"),
        Platform.Core.Access.Role.Analyst => T("Analyst"),
        Platform.Core.Access.Role.Viewer => T("Viewer"),
        Platform.Core.Access.Role.Submitter => T("Submitter"),
        _ => T("Operator"),
    };

    public static string Grade(string? id) => id switch
    {
        null => T("No grade"),
        "absolute" => T("Absolute"),
        "pre-absolute" => T("Pre-absolute"),
        "stable" => T("Stable"),
        "normal" => T("Normal"),
        "unstable" => T("Unstable"),
        "unsatisfactory" => T("Unsatisfactory"),
        "pre-crisis" => T("Pre-crisis"),
        "crisis" => T("Crisis|grade"),
        "critical" => T("Critical"),
        "maturity" => T("Maturity"),
        "intermediate" => T("Intermediate"),
        "early" => T("Early stage"),
        "decline" => T("Decline"),
        "on-track" => T("On track"),
        "drifting" => T("Drifting"),
        "adverse" => T("Adverse"),
        "partial" => T("Partly liquid"),
        "illiquid" => T("Illiquid"),
        "safe" => T("Safe"),
        "grey" => T("Grey zone"),
        "distress" => T("Distress"),
        "meets-norms" => T("Meets norms"),
        "below-norms" => T("Below norms"),
        "low-risk" => T("Low risk"),
        "elevated" => T("Elevated risk"),
        "high-risk" => T("High risk"),
        "clear" => T("No duty triggered"),
        "triggered" => T("Duty triggered"),
        ['c', 'l', 'a', 's', 's', '-', >= '1' and <= '9'] => T("Class {0}", id[^1]),
        _ => id,
    };

    public static string Group(string id) => id switch
    {
        "liquidity" => T("Liquidity"),
        "independence" => T("Financial independence"),
        "cash_flow" => T("Cash flow"),
        "activity" => T("Business activity"),
        "profitability" => T("Profitability"),
        "stability" => T("Financial stability"),
        "solvency" => T("Solvency"),
        "asset_quality" => T("Asset quality"),
        "life_cycle" => T("Overall index"),
        _ => Grade(id),
    };

    /// <summary>What a value was measured against.</summary>
    public static string Basis(string id) => id switch
    {
        "points" => T("Points"),
        "points_year_before" => T("Points a year before"),
        "chance_of_failure" => T("Chance of failure"),
        "most_points" => T("Full points"),
        "full_from" => T("For full points"),
        "norm" => T("Norm"),
        "now" => T("Now"),
        "year_before" => T("A year before"),
        "industry_margin" => T("Sector's margin"),
        "inflation" => T("Inflation"),
        "deposit_rate" => T("Deposit rate"),
        "lo" => T("Cohort's low"),
        "hi" => T("Cohort's high"),
        "centre" => T("Typical value"),
        "optimum" => T("Optimum"),
        "mark" => T("Importance, of 10"),
        "best" => T("Its own best"),
        "coefficient" => T("Coefficient"),
        "source" => T("Funds"),
        "use" => T("To be covered"),
        "reference_rank" => T("Reference rank"),
        "actual_rank" => T("Actual rank"),
        "inversions" => T("Inversions"),
        "spearman" => T("Spearman's coefficient"),
        "kendall" => T("Kendall's coefficient"),
        "threshold" => T("Threshold"),
        "lower_bound" => T("Lower bound of the stage"),
        "upper_bound" => T("Upper bound of the stage"),
        "revenue_growth" => T("Growth of revenue"),
        "constant" => T("Constant"),
        "value" => T("Value"),
        "class" => T("Class"),
        "z" => T("Integral indicator Z"),
        "default_from" => T("Probability of default, from"),
        "default_to" => T("Probability of default, to"),
        "numerator" => T("Numerator"),
        "denominator" => T("Denominator"),
        "bin_from" => T("Its range starts at"),
        "bin_to" => T("Its range ends before"),
        "bin_value" => T("The act's value for that range"),
        "least_equity" => T("Least equity that passes"),
        "interest_cover" or "interest_cover_before" or "debt_to_equity_before" => RatioOfBasis(id),
        "place" => T("Place among others, 0 to 1"),
        "probability" => T("Probability of failure"),
        "odds_multiple" => T("Times the usual odds"),
        "base_rate" => T("Base rate"),
        "horizon_months" => T("Horizon, months"),
        _ => id,
    };

    private static string RatioOfBasis(string id) =>
        id.EndsWith("_before", StringComparison.Ordinal) ? T("{0}, a year before", Of(id[..^"_before".Length])) : Of(id);

    /// <summary>Ids such as <c>revenue_growth</c> are named after their stem.</summary>
    private static string? Ukrainian(string id)
    {
        if (Terms.TryGetValue(id, out var term))
            return term;
        var match = Suffixed().Match(id);
        if (!match.Success || Ukrainian(match.Groups[1].Value) is not { } stem)
            return null;
        return match.Groups[2].Value switch
        {
            "growth" => T("{0}: growth", stem),
            "change" => T("{0}: a year's change", stem),
            "size" => T("{0} among peers", stem),
            _ => T("{0}, a year before", stem),
        };
    }

    [GeneratedRegex(@"\b[a-z][a-z0-9_]*\b")]
    private static partial Regex Id();

    [GeneratedRegex("^(.*?)_(growth|change|size|year_before|before)$")]
    private static partial Regex Suffixed();
}

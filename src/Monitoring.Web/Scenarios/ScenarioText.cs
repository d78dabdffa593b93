using Monitoring.Analysis;
using Monitoring.Analysis.Scenarios;
using Monitoring.Platform.Scoring.Scenarios;
using Monitoring.Web.Text;

namespace Monitoring.Web.Scenarios;

/// <summary>Scenarios and their terms in the reader's language.</summary>
public static class ScenarioText
{
    public static string Name(ScenarioView view) => view.ReadyMade ? ReadyName(view.Id) : view.Scenario.Name ?? view.Id;

    public static string Name(ScenarioTerm term) => Names.Of($"scenario_{term.Id}", term.Name);

    public static string FieldLabel(ScenarioTerm term) => term switch
    {
        { Id: "interest" } => T("{0}, percentage points", Name(term)),
        { IsFraction: true } => $"{Name(term)}, %",
        _ => Name(term),
    };

    public static string Grade(string id) => id == StressSummary.NoAssets ? T("No assets left") : id;

    /// <summary>Such as "Quantity sold −15%; Further days to be paid +15".</summary>
    public static string ShocksOf(Shocks shocks)
    {
        var set = ScenarioTerm.All.Where(term => term.IsShock && term.ValueIn(shocks) != 0).ToList();
        return set.Count == 0 ? T("No shock: a year of the same results") : Listed(set, term => term.ValueIn(shocks));
    }

    public static string AssumptionsOf(Shocks shocks) =>
        Listed(ScenarioTerm.All.Where(term => !term.IsShock), term => term.ValueIn(shocks));

    /// <summary>Only the terms that a sector or an enterprise has of its own.</summary>
    public static string TermsOf(ScenarioTerms terms) =>
        Listed(ScenarioTerm.All.Where(term => term.SetIn(terms) is not null), term => term.SetIn(terms)!.Value);

    private static string Listed(IEnumerable<ScenarioTerm> terms, Func<ScenarioTerm, double> valueOf) =>
        string.Join("; ", terms.Select(term => $"{Name(term)}\u00A0{Value(term, valueOf(term))}"));

    private static string Value(ScenarioTerm term, double value)
    {
        var number = Show.Typed(Math.Abs(term.IsFraction ? 100 * value : value).Rounded());
        var sign = value switch
        {
            < 0 => "−",
            > 0 when term.IsShock => "+",
            _ => "",
        };
        return term.Id switch
        {
            "interest" => T("{0} percentage points", sign + number),
            _ when term.IsFraction => $"{sign}{number}%",
            _ => sign + number,
        };
    }

    public static string ReadyName(string id) => id switch
    {
        "recession" => T("Recession"),
        "devaluation" => T("Devaluation"),
        "rate-rise" => T("Rise in rates"),
        "energy-shock" => T("Energy price shock"),
        "late-payers" => T("Late payers"),
        _ => T("Baseline"),
    };
}
